"""Fit the tagger to tagged sentences, with PyTorch."""

import random
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence

import numpy as np
import torch
from torch import nn

from voicebuilder_core.arrays import Array, Indices, Vector
from voicebuilder_core.text.english.homograph_training.corpus import Tagged
from voicebuilder_core.text.english.tagger import (
    CAPITAL,
    CASES,
    EDGE,
    ENDINGS,
    MARKS,
    NO_CASE,
    PARTS,
    Tagger,
    line_of,
    stand_in,
)

_WIDTH, _CELLS, _HIDDEN = 40, 96, 128
_TEACHER_WIDTH = 128  # principal components of the teacher's word vectors
_FREE_VECTORS = 3000  # the commonest words may move away from the teacher's vectors
_EPOCHS = 1
_BATCH_TOKENS = 1500
_LEARNING_RATE = 6e-3
_CASELESS_SHARE = 0.3  # of sentences, shown as if all in one case
_UNPUNCTUATED_SHARE = 0.08
_UNKNOWN_SHARE = 0.02  # of rarer words, shown as if outside the vocabulary
_CLOSED_CLASS_WEIGHT = 0.3  # homographs are nouns, verbs and adjectives
_BY_WORD_WEIGHT = 0.5
_UNTAGGED = -100
_SPECIAL = (EDGE, *MARKS, *map(stand_in, ENDINGS))


class _Network(nn.Module):
    """`Tagger`, with word vectors that are mostly a projection of the teacher's."""

    def __init__(self, known: Array) -> None:
        super().__init__()
        self.known = torch.tensor(known, dtype=torch.float32)
        self.projection = nn.Linear(known.shape[1], _WIDTH, bias=False)
        self.free = nn.Embedding(_FREE_VECTORS + 1, _WIDTH, padding_idx=_FREE_VECTORS)
        self.cases = nn.Embedding(len(CASES), _WIDTH)
        self.lstm = nn.LSTM(_WIDTH, _CELLS, bidirectional=True)
        self.place = nn.Linear(2 * _CELLS, _HIDDEN, bias=False)
        self.case_biases = nn.Embedding(len(CASES), _HIDDEN)
        self.word = nn.Linear(_WIDTH, _HIDDEN, bias=False)
        self.parts = nn.ModuleList(nn.Linear(_HIDDEN, len(PARTS)) for _ in range(2))
        for table in (self.free, self.cases, self.case_biases):
            table.weight.data *= 0.1

    def vectors(self, rows: torch.Tensor) -> torch.Tensor:
        return self.projection(self.known[rows]) + self.free(rows.clamp(max=_FREE_VECTORS))

    def forward(self, rows: torch.Tensor, cases: torch.Tensor) -> list[torch.Tensor]:
        """From (tokens, sentences) to scores by place and by word, without the two edges."""
        words = self.vectors(rows)
        states = self.lstm(words + self.cases(cases))[0]
        around = torch.cat([states[:-2, :, :_CELLS], states[2:, :, _CELLS:]], dim=-1)
        hidden = self.place(around) + self.case_biases(cases[1:-1])
        with_word = hidden + self.word(words[1:-1])
        return [self.parts[0](hidden.relu()), self.parts[1](with_word.relu())]


def fit(sentences: Sequence[Tagged], meanings: Mapping[str, Vector]) -> Tagger:
    """`meanings` has the teacher's vector, of length 1, for each word of the vocabulary."""
    torch.manual_seed(0)
    rng = np.random.default_rng(0)
    examples = [_example(sentence, rng) for sentence in sentences]
    counts = Counter(token for tokens, _, _ in examples for token in tokens)
    vocabulary = [*_SPECIAL, *sorted(meanings, key=lambda word: -counts[word])]
    known = np.zeros((len(vocabulary), _TEACHER_WIDTH))
    known[len(_SPECIAL) :] = _components([meanings[word] for word in vocabulary[len(_SPECIAL) :]])
    entries = {word: row for row, word in enumerate(vocabulary)}
    stand_ins = np.array([entries[stand_in(word)] for word in vocabulary])
    batches = list(_batches(examples, entries))

    network = _Network(known)
    optimiser = torch.optim.AdamW(network.parameters(), fused=True)
    steps = _EPOCHS * len(batches)
    schedule = torch.optim.lr_scheduler.OneCycleLR(optimiser, _LEARNING_RATE, steps, pct_start=0.05)
    is_open = np.arange(len(PARTS)) < PARTS.index("auxiliary")
    weights = torch.tensor(np.where(is_open, 1, _CLOSED_CLASS_WEIGHT), dtype=torch.float32)
    loss = nn.CrossEntropyLoss(weights, ignore_index=_UNTAGGED)
    for _ in range(_EPOCHS):
        for index in rng.permutation(len(batches)):
            rows, cases, parts = batches[index]
            unknown = (rows > _FREE_VECTORS // 10) & (rng.random(rows.shape) < _UNKNOWN_SHARE)
            caseless = rng.random(rows.shape[1]) < _CASELESS_SHARE
            scores = network(
                torch.tensor(np.where(unknown, stand_ins[rows], rows)),
                torch.tensor(np.where(caseless, NO_CASE, cases)),
            )
            wanted = torch.tensor(parts[1:-1]).flatten()
            by_place, by_word = (loss(own.flatten(0, 1), wanted) for own in scores)
            optimiser.zero_grad()
            (by_place + _BY_WORD_WEIGHT * by_word).backward()
            nn.utils.clip_grad_norm_(network.parameters(), 1)
            optimiser.step()
            schedule.step()
    seen = np.bincount([part for _, _, parts in examples for part in parts if part != _UNTAGGED])
    return _stored(network, vocabulary, seen / seen.sum())


_Example = tuple[list[str], list[int], list[int]]  # per token: itself, its case and its part


def _example(sentence: Tagged, rng: np.random.Generator) -> _Example:
    """Any word with a telling capital counts as a name, as "Polish" should."""
    is_bare = rng.random() < _UNPUNCTUATED_SHARE
    line = line_of(sentence.words, [""] * len(sentence.words) if is_bare else sentence.punctuation)
    parts = [_UNTAGGED] * len(line.tokens)
    for place, part in zip(line.places, sentence.parts, strict=True):
        is_name = part == "adjective" and line.cases[place] == CAPITAL
        parts[place] = PARTS.index("name" if is_name else part)
    return line.tokens, line.cases, parts


def _components(vectors: Sequence[Vector]) -> Array:
    """Principal components, each with a variance of 1."""
    centred = np.array(vectors) - np.mean(vectors, axis=0)
    variances, directions = np.linalg.eigh(np.cov(centred.T))
    return (centred @ directions / np.sqrt(variances))[:, -_TEACHER_WIDTH:]


def _batches(examples: list[_Example], entries: Mapping[str, int]) -> Iterator[Indices]:
    """(3, tokens, sentences): rows, cases and parts of sentences of one length."""
    random.Random(0).shuffle(examples)
    by_length: dict[int, list[list[list[int]]]] = {}
    for tokens, cases, parts in examples:
        rows = [entries[token if token in entries else stand_in(token)] for token in tokens]
        by_length.setdefault(len(tokens), []).append([rows, cases, parts])
    for length, group in by_length.items():
        if count := length * len(group) // _BATCH_TOKENS:
            yield from np.array_split(np.array(group).transpose(1, 2, 0), count, axis=2)


def _stored(network: _Network, vocabulary: Sequence[str], part_shares: Vector) -> Tagger:
    weights = {name: value.numpy() for name, value in network.state_dict().items()}
    vectors = network.vectors(torch.arange(len(vocabulary))).detach().numpy()
    steps = np.abs(vectors).max(axis=0) / np.iinfo(np.int8).max

    def half(*names: str) -> Array:
        return np.stack([weights[name].T for name in names]).astype(np.float16)

    def gates(name: str) -> Array:
        """PyTorch's order is input, forget, cell, output."""
        parts = np.split(half(f"lstm.{name}_l0", f"lstm.{name}_l0_reverse"), 4, axis=-1)
        return np.concatenate([parts[index] for index in (0, 1, 3, 2)], axis=-1)

    return Tagger(
        vocabulary=" ".join(vocabulary),
        vectors=np.rint(vectors / steps).astype(np.int8),
        vector_steps=steps,
        case_vectors=weights["cases.weight"],
        input_weights=gates("weight_ih"),
        state_weights=gates("weight_hh"),
        gate_biases=gates("bias_ih") + gates("bias_hh"),
        place_weights=half("place.weight")[0],
        case_biases=weights["case_biases.weight"],
        word_weights=half("word.weight")[0],
        part_weights=half("parts.0.weight", "parts.1.weight"),
        part_biases=half("parts.0.bias", "parts.1.bias"),
        part_shares=part_shares,
    )
