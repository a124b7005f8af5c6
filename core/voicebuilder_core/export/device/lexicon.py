"""The English dictionary, compressed for look-ups in place. The runtime's lexicon.c reads it.

Words are sorted, in blocks. Each gives how many letters it shares with the one before and then its
other letters, and likewise its sounds. A symbol's Huffman code depends on the symbol before it.
"""

import heapq
import re
import struct
from collections.abc import Container, Mapping
from itertools import pairwise

import numpy as np

from voicebuilder_core.arrays import Indices
from voicebuilder_core.export.device.sections import join_list
from voicebuilder_core.export.device.symbols import from_arpabet
from voicebuilder_core.text.english import cmu_dictionary, resources

LONGEST_WORD = 29  # VB_WORD_BYTES, less the closing 0

_BLOCK_WORDS = 32
# The kinds of symbol. Each has codes of its own.
_SHARED_LETTERS, _LETTER, _SHARED_SOUNDS, _SOUND = range(4)
_KINDS = 4
_SYMBOLS = 128
_HEADER = struct.Struct("<2I")  # the words in a block, and where the blocks start
_LEAF = 0x80
_LAST_WORD = b"~"  # ends a search for a word beyond the dictionary's last
_SPOKEN_WHOLE = re.compile("[a-z]+(?:'[a-z]+)*")


def dictionary(words: Container[str] | None = None) -> dict[str, bytes]:
    """The first pronunciation of each of `words`, or of all that the rules can ask for."""
    first: dict[str, bytes] = {}
    for word, symbols in cmu_dictionary.entries():
        is_new = word not in first and (words is None or word in words)
        if is_new and len(word) <= LONGEST_WORD and _SPOKEN_WHOLE.fullmatch(word):
            first[word] = from_arpabet(symbols)
    own = resources.table("pronunciations")
    return first | {word: from_arpabet(forms[0].split()) for word, forms in own.items()}


def pack(entries: Mapping[str, bytes]) -> bytes:
    ordered = [*sorted((word.encode(), own) for word, own in entries.items()), (_LAST_WORD, b"")]
    blocks = [
        _block(ordered[at : at + _BLOCK_WORDS]) for at in range(0, len(ordered), _BLOCK_WORDS)
    ]
    kinds, contexts, symbols = (
        np.frombuffer(b"".join(row), np.uint8).astype(np.int32) for row in zip(*blocks, strict=True)
    )
    keys = (kinds * _SYMBOLS + contexts) * _SYMBOLS + symbols
    counts = np.bincount(keys, minlength=_KINDS * _SYMBOLS**2).reshape(-1, _SYMBOLS)
    codes, lengths = np.zeros_like(counts), np.zeros_like(counts)
    index, trees = np.zeros(len(counts), "<u2"), b""
    for row in np.flatnonzero(counts.any(axis=1)):
        index[row] = len(trees) // 2
        trees += _huffman(counts[row], codes[row], lengths[row])
    edges = np.cumsum([0, *(len(block[0]) for block in blocks)])
    records = _bit_strings(codes.ravel()[keys], lengths.ravel()[keys], edges)
    header = _HEADER.pack(_BLOCK_WORDS, _HEADER.size + index.nbytes + len(trees))
    return header + index.tobytes() + trees + join_list(records)


def _block(entries: list[tuple[bytes, bytes]]) -> tuple[bytearray, bytearray, bytearray]:
    """For each symbol: its kind, its context, and itself."""
    kinds, contexts, symbols = bytearray(), bytearray(), bytearray()
    parts = ((_SHARED_LETTERS, _LETTER), (_SHARED_SOUNDS, _SOUND))
    for before, entry in pairwise([(b"", b""), *entries]):
        # Shared letters are coded by the last word's length, and shared sounds by shared letters.
        context = len(before[0])
        for (count_kind, kind), old, new in zip(parts, before, entry, strict=True):
            shared = _shared(old, new)
            rest = new[shared:] + b"\0"
            each_ones_predecessor = (b"\0" + new)[shared:]
            kinds += bytes([count_kind] + [kind] * len(rest))
            contexts += bytes([context]) + each_ones_predecessor
            symbols += bytes([shared]) + rest
            context = shared
    return kinds, contexts, symbols


def _shared(old: bytes, new: bytes) -> int:
    length = min(len(old), len(new))
    while old[:length] != new[:length]:
        length -= 1
    return length


def _huffman(counts: Indices, codes: Indices, lengths: Indices) -> bytes:
    """The tree, as two children for each node. Fills in the codes, first bit lowest."""
    heap = [(count, _LEAF | symbol) for symbol, count in enumerate(counts.tolist()) if count]
    heap = sorted(heap * 2 if len(heap) == 1 else heap)
    nodes = [(0, 0)] * (len(heap) - 1)
    for number in reversed(range(len(nodes))):
        (first, left), (second, right) = heapq.heappop(heap), heapq.heappop(heap)
        nodes[number] = (left, right)
        heapq.heappush(heap, (first + second, number))
    pending = [(0, 0, 0)]
    while pending:
        node, code, length = pending.pop()
        if node & _LEAF:
            codes[node - _LEAF], lengths[node - _LEAF] = code, length
        else:
            pending += [(nodes[node][bit], code | bit << length, length + 1) for bit in (0, 1)]
    return bytes(child for node in nodes for child in node)


def _bit_strings(codes: Indices, lengths: Indices, edges: Indices) -> list[bytes]:
    """The codes between each pair of edges, padded to whole bytes."""
    starts = np.concatenate([[0], np.cumsum(lengths)])
    places = np.arange(starts[-1], dtype=np.int32) - np.repeat(
        starts[:-1].astype(np.int32), lengths
    )
    bits = (np.repeat(codes, lengths) >> places & 1).astype(np.uint8)
    return [
        np.packbits(bits[start:end], bitorder="little").tobytes()
        for start, end in pairwise(starts[edges].tolist())
    ]
