"""The speaker's own phrases, such as names and greetings, which a voice plays as recorded."""

import re
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import pairwise

import numpy as np

from voicebuilder_core.acoustics.features import Features, FrameFormat
from voicebuilder_core.acoustics.vocoder import HIGHEST_F0_HZ
from voicebuilder_core.arrays import Array, Indices
from voicebuilder_core.hmm.utterances import STATES, is_speech
from voicebuilder_core.methods.plan import PlannedWord, RecordedSentence, SentencePlan
from voicebuilder_core.storage.records import require
from voicebuilder_core.text.contexts import COLUMNS, LARGEST, column
from voicebuilder_core.text.languages import FrontEnd
from voicebuilder_core.text.sentence import Sentence

FULL_SCALE = 32767
LONGEST_TEXT = 1000  # characters

_CLOSING = re.compile(r"[\s.,;:!?…。！？।؟]*[\"'”’»)]*$")
_LARGEST_COEFFICIENT = 1000.0


@dataclass(frozen=True)
class Phrase:
    """One sentence, with a short pause at either end.

    contexts, state_durations, words: as in a `SentencePlan`. features: its frames, for the plots.
    samples: 16-bit, a hop for each frame, at the voice's rate and level.
    """

    text: str
    contexts: Indices
    state_durations: Indices
    words: tuple[PlannedWord, ...]
    features: Features
    samples: Array

    def __post_init__(self) -> None:
        contexts, durations = self.contexts, self.state_durations
        require(0 < len(self.text) <= LONGEST_TEXT, "a phrase's text is empty or too long")
        require(self.samples.ndim == 1 and self.samples.dtype == np.int16, "a phrase is not 16-bit")
        shaped = contexts.ndim == 2 and len(contexts) > 2 and contexts.shape[1] == len(COLUMNS)
        require(shaped and contexts.dtype.kind == "i", "a phrase's phones are malformed")
        require(-1 <= contexts.min() <= contexts.max() <= LARGEST, "a context is out of range")
        require(not is_speech(contexts)[[0, -1]].any(), "a phrase lacks a pause at an end")
        shaped = durations.shape == (len(contexts), STATES) and durations.dtype.kind == "i"
        require(shaped, "a phrase's durations do not fit its phones")
        require(0 < durations.min() <= durations.max() < len(self.samples), "a state is endless")
        end = 1
        for first, stop in (word.phones for word in self.words):
            require(end <= first < stop < len(contexts), "a phrase's words are out of order")
            end = stop
        require(self.words, "a phrase has no words")

    def fits(self, frame_format: FrameFormat, phones: int) -> bool:
        """Whether a voice with these frames and this many phones can play it."""
        frames, own = int(self.state_durations.sum()), self.features
        tracks = (own.mel_cepstrum, own.log_f0, own.aperiodicity_db)
        shapes = [(frames, frame_format.order + 1), (frames,), (frames, frame_format.bands)]
        said = self.contexts[:, column("phone")]
        return bool(
            len(self.samples) == frames * frame_format.hop
            and [track.shape for track in tracks] == shapes
            and all(t.dtype.kind == "f" and np.abs(t).max() < _LARGEST_COEFFICIENT for t in tracks)
            and 0 <= own.log_f0.min() <= own.log_f0.max() <= np.log(HIGHEST_F0_HZ)
            and 0 <= said.min() <= said.max() < phones
        )

    def in_place_of(self, draft: SentencePlan) -> RecordedSentence:
        """With the draft's places in the text, its marks, and its pauses before and after."""
        hop = len(self.samples) // len(self.features)
        durations = self.state_durations.astype(np.int64)
        wanted = np.diff(draft.paced_edges)[[0, -1]].round().astype(np.int64)
        before, after = np.maximum(wanted - durations[[0, -1]].sum(axis=1), 0).tolist()
        durations[[0, -1], STATES // 2] += (before, after)
        frames = np.arange(-before, len(self.features) + after).clip(0, len(self.features) - 1)
        own = self.features
        features = Features(
            own.mel_cepstrum[frames], own.log_f0[frames], own.aperiodicity_db[frames]
        )
        samples = np.pad(self.samples / np.float32(FULL_SCALE), (before * hop, after * hop))
        words = self._words_of(draft)
        starts = {old.phones[0]: new.phones[0] for old, new in zip(draft.words, words, strict=True)}
        marks = tuple((name, starts.get(at, words[-1].phones[1])) for name, at in draft.marks)
        plan = SentencePlan(self.contexts, durations, words, marks=marks)
        return RecordedSentence(plan, features, samples)

    def _words_of(self, draft: SentencePlan) -> tuple[PlannedWord, ...]:
        """The draft's words, on these phones. "BBC" and "bbc" need not make as many words."""
        if len(draft.words) == len(self.words):
            places = [word.phones for word in self.words]
        else:
            first, stop = self.words[0].phones[0], self.words[-1].phones[1]
            edges = np.linspace(first, stop, len(draft.words) + 1).astype(int).tolist()
            places = list(pairwise(edges))
        return tuple(replace(w, phones=place) for w, place in zip(draft.words, places, strict=True))


class PhraseBook:
    """Finds the phrase that a sentence is, whatever its letter case and closing punctuation."""

    def __init__(self, phrases: Sequence[Phrase], reader: FrontEnd) -> None:
        self._reader = reader
        self._by_words: dict[tuple[str, ...], list[tuple[str, Phrase]]] = defaultdict(list)
        for phrase in phrases:
            bare = _CLOSING.sub("", phrase.text)
            # Case can change the reading, as of "US" and "us", and so can a full stop, as of "Dr."
            for text in dict.fromkeys(
                (phrase.text, bare, bare.lower(), bare.title(), bare.upper())
            ):
                self._by_words[_words(reader.read(text))].append((text, phrase))

    def find(self, sentence: Sentence) -> Phrase | None:
        """Of "Really?" and "Really.", the one that closes as the sentence does, if either."""
        found = [
            phrase
            for text, phrase in self._by_words.get(_words(sentence), ())
            if len(sentence.words) <= phrase.words[-1].phones[1] - phrase.words[0].phones[0]
            and self._sounds_like(text, sentence)
        ]
        closing = sentence.words[-1].punctuation[-1:] if found else ""
        alike = [phrase for phrase in found if closing and phrase.text.endswith(closing)]
        return next(reversed(alike or found), None)

    def _sounds_like(self, text: str, sentence: Sentence) -> bool:
        """Not if markup gives a word other phones."""
        readings = map(self._reader.read, (text, text + sentence.words[-1].punctuation))
        return any(_phones(reading) == _phones(sentence) for reading in readings)


def _words(sentence: Sentence) -> tuple[str, ...]:
    return tuple(word.text for word in sentence.words)


def _phones(sentence: Sentence) -> list[tuple[str, ...]]:
    return [word.phones for word in sentence.words]
