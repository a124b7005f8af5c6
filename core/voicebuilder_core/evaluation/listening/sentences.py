"""Sentences to judge a voice on."""

import importlib.resources
from collections.abc import Iterable, Sequence

from voicebuilder_core.errors import TextError
from voicebuilder_core.execution.progress import SILENT, Task
from voicebuilder_core.project.last_build import Build
from voicebuilder_core.text.languages import is_english
from voicebuilder_core.voice.voice import Voice

LONGEST_CHARACTERS = 300


def new_sentences(voice: Voice, build: Build | None) -> list[str]:
    """Sentences that the voice did not learn from; none if there are none for its language.

    Unit selection would play a sentence of its corpus back whole, and win unfairly.
    """
    if is_english(voice.language):
        path = importlib.resources.files("voicebuilder_resources") / "listening" / "en.txt"
        found = path.read_text(encoding="utf-8").splitlines()
    else:
        found = [build.recordings[name].text for name in build.split.test] if build else []
    short = [" ".join(text.split()) for text in found if 0 < len(text) <= LONGEST_CHARACTERS]
    known = set(learnt_from(short, build))
    return [text for text in dict.fromkeys(short) if text not in known]


def learnt_from(sentences: Iterable[str], build: Build | None) -> list[str]:
    """Those that are among the build's training or validation recordings."""
    names = (*build.split.training, *build.split.validation) if build else ()
    known = {_letters(build.recordings[name].text) for name in names if build}
    return [text for text in sentences if _letters(text) in known]


def speakable_lines(text: str, voices: Sequence[Voice], *, task: Task = SILENT) -> list[str]:
    """The different lines of `text`. Every voice must have something to say for each."""
    sentences: dict[str, str] = {}
    for number, line in enumerate(text.split("\n"), 1):
        task.check()
        if not (sentence := " ".join(line.split())):
            continue
        if len(sentence) > LONGEST_CHARACTERS:
            raise TextError(
                f"Line {number} is too long to keep in mind, at {len(sentence):,} characters. "
                f"Put one sentence of at most {LONGEST_CHARACTERS} on each line."
            )
        for voice in voices:
            if not any(one.words for one in voice.front_end.sentences(sentence)):
                raise TextError(
                    f'Line {number} has nothing that the voice "{voice.name}" can say. '
                    "Change or delete it."
                )
        sentences.setdefault(sentence.casefold(), sentence)
    if not sentences:
        raise TextError("There are no sentences. Type or paste some, one on each line.")
    return list(sentences.values())


def _letters(text: str) -> str:
    return "".join(filter(str.isalnum, text.casefold()))
