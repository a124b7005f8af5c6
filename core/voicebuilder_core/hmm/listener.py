"""A plain recogniser of one speaker's phones, which knows each beside each of its neighbours."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy.special import softmax

from voicebuilder_core.arrays import Array, Frames, Indices, Mask, Vector
from voicebuilder_core.hmm.gaussians import add_rows
from voicebuilder_core.hmm.outlines import StateSums, outlines
from voicebuilder_core.hmm.utterances import Aligned, is_speech
from voicebuilder_core.storage.records import require
from voicebuilder_core.text.contexts import COLUMNS, LARGEST, column
from voicebuilder_core.text.phones import PhoneSet

_PLACES = np.linspace(0, 1, 5)  # through a phone, at which it is looked at
_FEWEST_EXAMPLES = 3
_PHONE = column("phone")
_PAIRS_OF_A_PHONE = 2 * (LARGEST + 2)


@dataclass(frozen=True)
class Listener:
    """pairs: each a phone with its neighbour on one side, as `_pairs` numbers them, in order.

    recorded: (pairs,), those that it would know without the lessons.
    shapes: (pairs, width), the phone's mean shape there. whitening: of a frame's outline.
    sentences: the contexts of those that a voice is asked to say to it.
    examples: for each phone, by its name, a recorded word that has it.
    """

    pairs: Indices
    recorded: Mask
    shapes: Array
    whitening: Array
    sentences: tuple[Indices, ...]
    examples: Mapping[str, str]

    def __post_init__(self) -> None:
        width = len(self.whitening)
        require(self.pairs.ndim == 1 and self.pairs.dtype.kind == "i", "the pairs are malformed")
        require(self.whitening.shape == (width, width), "the listener's whitening is not square")
        wanted = (len(self.pairs), len(_PLACES) * width)
        require(self.shapes.shape == wanted, "the listener's shapes do not fit its pairs")
        marks = self.recorded.shape == self.pairs.shape and self.recorded.dtype == bool
        require(marks, "the listener's pairs are not each marked as recorded or not")
        require(self.sentences, "the listener has no sentences")
        for contexts in self.sentences:
            fits = contexts.ndim == 2 and len(contexts) and contexts.shape[1] == len(COLUMNS)
            require(fits and contexts.dtype.kind == "i", "a listener's sentence is malformed")
            require(-1 <= contexts.min() <= contexts.max() <= LARGEST, "a context is out of range")

    @cached_property
    def _exact_shapes(self) -> Array:
        return self.shapes.astype(np.float32)

    def chances(self, contexts: Indices, edges: Indices, mel_cepstrum: Frames) -> Vector:
        """For each phone but the pauses, the chance that it is heard as itself, in its place.

        A phone is in its place as far as it sounds more like itself beside its own neighbours
        than beside others, as the geometric mean of both sides. Much of what tells a consonant
        lies in the phones next to it.
        """
        speech = is_speech(contexts)
        if not len(self.pairs):
            return np.zeros(speech.sum())
        said, known = _shapes(mel_cepstrum, edges, self.whitening)[speech], self._exact_shapes
        fit = said @ known.T - 0.5 * np.square(known).sum(axis=1)
        same_phone = contexts[speech, _PHONE, None] == self.pairs // _PAIRS_OF_A_PHONE
        chances = (softmax(fit, axis=1) * same_phone).sum(axis=1)
        for side, own in enumerate(_pairs(contexts[speech]).T):
            is_own, rivals = own[:, None] == self.pairs, same_phone & (self.pairs % 2 == side)
            own_fit = np.where(is_own, fit, -np.inf).max(axis=1, keepdims=True)
            losses = (rivals & (fit > own_fit)).sum(axis=1) * is_own.any(axis=1)
            chances *= np.sqrt(1 - losses / np.maximum(rivals.sum(axis=1) - 1, 1))
        return chances

    def knows(self, contexts: Indices, *, only_recorded: bool = False) -> Mask:
        """For each phone but the pauses: whether it has heard it beside either neighbour."""
        pairs = self.pairs[self.recorded] if only_recorded else self.pairs
        return np.isin(_pairs(contexts[is_speech(contexts)]), pairs).sum(axis=1) > 0


def train_listener(
    recordings: Sequence[Aligned],
    taught: Sequence[Aligned],
    phone_set: PhoneSet,
    sentences: Sequence[Indices],
) -> Listener:
    """It learns the phones from `taught` speech too, but their scatter from `recordings` alone."""
    whitening = StateSums(recordings, len(phone_set.names)).whitening.astype(np.float32)
    speech = [*recordings, *taught]
    pairs, counts = _counted_pairs(speech)
    sums = np.zeros((len(pairs), len(_PLACES) * len(whitening)))
    for one in speech:
        contexts = one.alignment.contexts
        shapes = _shapes(one.features.mel_cepstrum, one.alignment.phone_edges, whitening)
        for side in _pairs(contexts[is_speech(contexts)]).T:
            add_rows(sums, np.searchsorted(pairs, side), shapes[is_speech(contexts)])
    kept = counts >= _FEWEST_EXAMPLES
    means = (sums[kept] / counts[kept, None]).astype(np.float16)
    own_pairs, own_counts = _counted_pairs(recordings)
    recorded = np.isin(pairs[kept], own_pairs[own_counts >= _FEWEST_EXAMPLES])
    examples = _examples(recordings, phone_set)
    return Listener(pairs[kept], recorded, means, whitening, tuple(sentences), examples)


def _counted_pairs(speech: Sequence[Aligned]) -> tuple[Indices, Indices]:
    contexts = np.concatenate([one.alignment.contexts for one in speech])
    return np.unique(_pairs(contexts[is_speech(contexts)]), return_counts=True)


def _examples(recordings: Sequence[Aligned], phone_set: PhoneSet) -> dict[str, str]:
    """The shortest word for each phone."""
    examples: dict[str, str] = {}
    for one in recordings:
        alignment = one.alignment
        for phone, word in zip(alignment.contexts[:, _PHONE], alignment.word_of_phone, strict=True):
            if word >= 0 and (text := alignment.words[word]):
                name = phone_set.names[phone]
                examples[name] = min(examples.get(name, text), text, key=len)
    return examples


def _pairs(contexts: Indices) -> Indices:
    """(phones, 2): a number for each phone after its neighbour, and one for it before the next."""
    own, neighbours = contexts[:, _PHONE, None].astype(int), contexts[:, [_PHONE - 1, _PHONE + 1]]
    return _PAIRS_OF_A_PHONE * own + 2 * (neighbours + 1) + (0, 1)


def _shapes(mel_cepstrum: Frames, edges: Indices, whitening: Array) -> Frames:
    """(phones, width): the whitened outlines at `_PLACES`, side by side."""
    frames = np.rint(edges[:-1, None] + np.diff(edges)[:, None] * _PLACES - 0.5).astype(int)
    places = outlines(mel_cepstrum).take(frames, axis=0, mode="clip") @ whitening
    return places.reshape(len(frames), -1)
