"""Labels of any language, read by an imported voice exactly as hts_engine reads them.

The voice's patterns are matched against each label as it stands. The answers go into the context
after its usual columns, where `AcousticModel.leaves` looks for them.
"""

import re
from collections.abc import Iterable, Sequence

import numpy as np

from voicebuilder_core.arrays import Indices
from voicebuilder_core.corpus.readers.annotations import BadLabels, Interval
from voicebuilder_core.corpus.readers.lab_files import parse_lab
from voicebuilder_core.errors import TextError
from voicebuilder_core.text.contexts import ABSENT, COLUMNS, column
from voicebuilder_core.text.hts_labels import ContextLabels
from voicebuilder_core.voice.hts.patterns import answers
from voicebuilder_core.voice.hts.translation import ALLOPHONES, UNKNOWN_PHONE
from voicebuilder_core.voice.voice import Voice

_SECTION = re.compile("/[A-Z]:")
_LABEL = re.compile(r"-[^\s+-]+\+[^\s/]+/A:")
_OPENING_CHARACTERS = 1000
_MOST_UNKNOWN = 0.5  # a small voice may ask about few phones


def takes_as_labels(voice: Voice, text: str | Iterable[str]) -> bool:
    """An imported voice that reads text also knows labels when it is given them whole."""
    is_labels = isinstance(text, str) and _LABEL.search(text, 0, _OPENING_CHARACTERS)
    return voice.labels_only or bool(is_labels and voice.model().acoustic.patterns)


def answered_labels(voice: Voice, text: str, *, place: str) -> ContextLabels:
    """text: a label file's. place: what messages call it."""
    try:
        annotation = parse_lab(text)
    except BadLabels as error:
        raise TextError(error.about(place)) from None
    if not annotation.has_contexts:
        raise TextError(
            f'{place}: these are not HTS full-context labels. Give the voice "{voice.name}" one '
            "line for each phone, as Open JTalk or Festival writes them: sil^a-r+a=y/A:…"
        )
    phones = annotation.phones
    _check_sections(voice, phones, place)
    contexts = label_contexts(voice, [phone.context for phone in phones])
    contexts[:, column("phone")] = _phone_numbers(voice, phones, place)
    if not annotation.timed:
        return ContextLabels(contexts)
    edges = np.maximum.accumulate([*(phone.start for phone in phones), phones[-1].end])
    return ContextLabels(contexts, 1000 * edges)


def label_contexts(voice: Voice, labels: Sequence[str]) -> Indices:
    """(labels, len(COLUMNS) + questions), with the usual columns ABSENT."""
    given = answers(voice.model().acoustic.patterns, labels)
    return np.hstack([np.full((len(labels), len(COLUMNS)), ABSENT), given], dtype=np.int16)


def _check_sections(voice: Voice, phones: Sequence[Interval], place: str) -> None:
    """hts_engine would say nothing of it, and babble."""
    patterns = voice.model().acoustic.patterns
    asked = sorted(set(_SECTION.findall(" ".join(map(" ".join, patterns)))))
    for number, phone in enumerate(phones, 1):
        if missing := [section for section in asked if section not in phone.context]:
            raise TextError(
                f"{place}, label {number}: it has no {missing[0]} part, which the voice "
                f'"{voice.name}" asks about. Give whole labels, made for the voice\'s language.'
            )


def _phone_numbers(voice: Voice, phones: Sequence[Interval], place: str) -> list[int]:
    phone_set = voice.phone_set
    known = {name: number for number, name in enumerate(phone_set.safe_names)} | dict(
        phone_set.indices
    )
    known = {name: known[usual] for name, usual in ALLOPHONES.items() if usual in known} | known
    unknown = [(n, phone.text) for n, phone in enumerate(phones, 1) if phone.text not in known]
    if unknown and (UNKNOWN_PHONE not in known or len(unknown) > _MOST_UNKNOWN * len(phones)):
        raise TextError(
            f'{place}, label {unknown[0][0]}: the voice "{voice.name}" has no phone '
            f'"{unknown[0][1]}". Give labels made for the voice\'s language.'
        )
    return [known.get(phone.text, known.get(UNKNOWN_PHONE, 0)) for phone in phones]
