"""Label files to speak, read as a build reads those of a corpus."""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

import numpy as np

from voicebuilder_core.corpus.readers.annotations import Annotation, BadLabels
from voicebuilder_core.corpus.readers.lab_files import parse_lab
from voicebuilder_core.errors import TextError
from voicebuilder_core.storage.text_files import read_text_file
from voicebuilder_core.text import label_sentences
from voicebuilder_core.text.general import inventory, ipa, japanese
from voicebuilder_core.text.general.syllables import Sound
from voicebuilder_core.text.hts_labels import ContextLabels, foreign_labels, read_labels
from voicebuilder_core.voice.hts.labels import answered_labels
from voicebuilder_core.voice.voice import Voice

_MOST_UNKNOWN = 0.2  # of the phones: a small corpus lacks a few, for which others stand in


def labels_to_speak(voice: Voice, path: Path) -> ContextLabels:
    """Bare phones, or full-context labels in the HTS demo's layout or in Open JTalk's."""
    text, phone_set = read_text_file(path), voice.phone_set
    if voice.model().acoustic.patterns:
        return answered_labels(voice, text, place=str(path))
    if voice.reads_english and "/A:" in text:
        return read_labels(path, phone_set)
    annotation = _annotation(text, path)
    labels, edges = [phone.context for phone in annotation.phones], list[float]()
    if annotation.timed:
        times = [*(phone.start for phone in annotation.phones), annotation.phones[-1].end]
        edges = np.maximum.accumulate(times).tolist()
    sounds = _sounds(voice, [phone.text for phone in annotation.phones], path)
    phones = [sound.phone for sound in sounds]
    if all(map(japanese.is_label, labels)):
        sentence = japanese.sentence(phones, labels)
    elif annotation.has_contexts and (full := _if_known(labels, phones, edges, voice)):
        return full
    else:
        sounds = [label_sentences.stressed(sound, phone_set) for sound in sounds]
        sentence = label_sentences.from_sounds(sounds, phone_set)
    return label_sentences.timed_labels(sentence, phone_set, phones, edges)


def _annotation(text: str, path: Path) -> Annotation:
    try:
        annotation = parse_lab(text)
    except BadLabels as error:
        raise TextError(error.about(str(path))) from None
    if not annotation.phones:
        raise TextError(
            f"{path}: holds no labels. Give a file with one label for each phone, and a pause, "
            '"pau", at its start.'
        )
    return annotation


def _sounds(voice: Voice, names: Sequence[str], path: Path) -> list[Sound]:
    phone_set = voice.phone_set
    known = dict(zip(phone_set.safe_names, phone_set.names, strict=True))
    known |= {name: name for name in phone_set.names}
    tonal = any(tone.isdecimal() for tone in phone_set.tones)

    def sound(name: str) -> Sound:
        if voice.reads_english:
            return label_sentences.english_sound(name)
        if name in known:
            return Sound(known[name])
        return label_sentences.label_sound(name, tonal=tonal)

    sounds = [*map(sound, names)]
    unknown = [number for number, one in enumerate(sounds) if one.phone not in phone_set.indices]
    if len(unknown) > _MOST_UNKNOWN * len(names) or (unknown and voice.reads_english):
        raise TextError(
            f'{path}, label {unknown[0] + 1}: the voice "{voice.name}" has no phone '
            f'"{names[unknown[0]]}". Use: {" ".join(phone_set.names)}.'
        )
    classes = japanese.classes if phone_set.tones == japanese.TONES else ipa.classes
    nearest = inventory.StandIns(phone_set).nearest
    for number in unknown:
        one = sounds[number]
        sounds[number] = replace(one, phone=nearest(one.phone, classes(one.phone)))
    return sounds


def _if_known(
    labels: Sequence[str], phones: Sequence[str], edges: Sequence[float], voice: Voice
) -> ContextLabels | None:
    """Of labels in any other layout a build uses only the phones."""
    try:
        return foreign_labels(labels, phones, edges, voice.phone_set)
    except TextError:
        return None
