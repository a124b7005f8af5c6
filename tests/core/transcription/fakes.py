"""A recogniser that needs no model, and recordings for it."""

import itertools

from tests.core.corpus.recordings import speech, write
from voicebuilder_core import Progress
from voicebuilder_core.transcription.listing import list_recordings
from voicebuilder_core.transcription.recogniser import RATE, HeardWord, Hearing
from voicebuilder_core.transcription.transcribing import transcribe


def hearing(text, probability=0.99, **options):
    """Its last word has `probability`."""
    *sure, last = text.split()
    words = [*(HeardWord(f" {word}", 1.0) for word in sure), HeardWord(f" {last}", probability)]
    return Hearing(tuple(words), **options)


class FakeRecogniser:
    """It knows a clip by its length: `answers` are by tenths of a second."""

    languages = ("de", "en", "zh")

    def __init__(self, answers=None, *, spoken="en"):
        self.answers, self.spoken, self.asked = answers or {}, spoken, []

    def identify(self, samples):
        return {code: 0.9 if code == self.spoken else 0.05 for code in self.languages}

    def hear(self, samples, language, task):
        tenths = round(10 * len(samples) / RATE)
        self.asked.append((tenths, language))
        answer = self.answers.get(tenths, hearing("Some words are said."))
        return answer() if callable(answer) else answer


class Messages(Progress):
    def __init__(self):
        self.said = []

    def message(self, text):
        self.said.append(text)


def record(folder, *names):
    """The first lasts 1.0 s, the next 1.1 s, and so on."""
    for tenths, name in zip(itertools.count(10), names):
        write(folder / name, speech(tenths / 10, seed=tenths))
    return folder


def transcribed(folder, path, recogniser, *, language=None, progress=None):
    progress = progress or Progress()
    texts = list_recordings(folder, path, progress=progress)
    transcribe(texts, recogniser, language=language, progress=progress)
    return texts
