"""A stream's trees and quantised Gaussians, as a section of `voice.bin`.

Each value (a dimension in a window) has a scale of its own. Means lie on an even grid. Precisions
lie on an even grid of their float32 bit patterns, which is close to a logarithmic one.
"""

import math
import struct
from typing import NamedTuple

import numpy as np

from voicebuilder_core.arrays import Array, Indices, Vector
from voicebuilder_core.hmm.acoustic_model import StreamModel
from voicebuilder_core.hmm.forest import LEAF, Forest
from voicebuilder_core.hmm.gaussians import Gaussians

MOST_NODES = 0xFFFF
VOICED = 0.5  # the weight above which an F0 leaf is voiced

_HEADER = struct.Struct("<6H")  # windows, dimensions, two numbers of bits, trees, nodes
_VOICED_LEAF, _PLAIN_LEAF = 0xFFFE, 0xFFFF
_NODE = np.dtype([("question", "<u2"), ("next", "<u2")])
_SCALE = np.dtype([("low", "<f4"), ("step", "<f4"), ("first", "<u4"), ("stride", "<u4")])
_PADDING = 4  # the runtime reads 32 bits at a time
_PRECISION_SPREAD = 300.0  # to either side of the median: 32-bit elimination bears no more


class Bits(NamedTuple):
    mean: int
    precision: int


def leaf_bytes(stream: StreamModel, bits: Bits) -> float:
    """What one more split costs."""
    return stream.gaussians.means[0].size * sum(bits) / 8 + 2 * _NODE.itemsize


def stream_bytes(stream: StreamModel, bits: Bits, *, leaves: int) -> int:
    """The section's size once the trees are pruned to so many leaves."""
    trees, values = len(stream.forest.roots), stream.gaussians.means[0].size
    fixed = _HEADER.size + 2 * trees + _SCALE.itemsize * values + _PADDING
    nodes = 2 * leaves - trees
    return fixed + _NODE.itemsize * nodes + math.ceil(leaves * values * sum(bits) / 8)


def pack_stream(
    stream: StreamModel, bits: Bits, *, questions: Indices, centre: Vector, has_voicing: bool
) -> bytes:
    """questions: each one's number on the device. centre: is taken from the static means."""
    forest, gaussians = stream.forest, stream.gaussians.astype(float)
    voiced = (gaussians.presence > VOICED) & has_voicing
    nodes, inner = np.zeros(len(forest.no), _NODE), forest.question != LEAF
    nodes["question"][inner] = questions[forest.question[inner]]
    nodes["next"][inner] = forest.no[inner]
    nodes["question"][~inner] = np.where(voiced, _VOICED_LEAF, _PLAIN_LEAF)
    nodes["next"][~inner] = np.arange(len(gaussians))

    gaussians.means[:, 0] -= centre
    heard = voiced if voiced.any() else np.ones(len(voiced), bool)
    scales = np.zeros(gaussians.means[0].size, _SCALE)
    codes = _mean_codes(_by_value(gaussians.means), heard, bits.mean, scales)
    precisions = _by_value(1 / gaussians.variances)
    codes |= _precision_codes(precisions, heard, bits.precision, scales) << bits.mean
    digits = (codes[..., None] >> np.arange(sum(bits), dtype=np.uint32) & 1).astype(np.uint8)
    parts = (forest.roots.astype("<u2"), nodes, scales, np.packbits(digits, bitorder="little"))
    header = _HEADER.pack(*gaussians.means.shape[1:], *bits, len(forest.roots), len(nodes))
    return header + b"".join(part.tobytes() for part in parts) + bytes(_PADDING)


def unpack_stream(data: bytes, *, centre: Vector) -> StreamModel:
    windows, dimensions, mean_bits, precision_bits, trees, count = _HEADER.unpack_from(data)
    roots = np.frombuffer(data, "<u2", trees, _HEADER.size)
    nodes_start = _HEADER.size + roots.nbytes
    nodes = np.frombuffer(data, _NODE, count, nodes_start)
    scales_start = nodes_start + nodes.nbytes
    scales = np.frombuffer(data, _SCALE, windows * dimensions, scales_start)
    is_leaf = nodes["question"] >= _VOICED_LEAF
    question = np.where(is_leaf, LEAF, nodes["question"].astype(np.int64))
    forest = Forest(roots.astype(np.int64), question, nodes["next"].astype(np.int64) * ~is_leaf)

    shape = (len(forest.leaf_nodes), len(scales), mean_bits + precision_bits)
    packed = np.frombuffer(data, np.uint8, offset=scales_start + scales.nbytes)
    digits = np.unpackbits(packed, count=int(np.prod(shape)), bitorder="little").reshape(shape)
    codes = digits @ (1 << np.arange(shape[2], dtype=np.uint32))
    means = scales["low"] + (codes & (1 << mean_bits) - 1) * scales["step"].astype(float)
    patterns = scales["first"] + (codes >> mean_bits) * scales["stride"]
    precisions = patterns.astype(np.uint32).view(np.float32).astype(float)
    means, precisions = (
        np.ascontiguousarray(x.reshape(-1, dimensions, windows).swapaxes(1, 2))
        for x in (means, precisions)
    )
    means[:, 0] += centre
    voiced = nodes["question"][is_leaf] == _VOICED_LEAF
    return StreamModel(forest, Gaussians(means, 1 / precisions, voiced.astype(float)))


def _by_value(values: Array) -> Array:
    """(leaves, dimensions * windows): the runtime reads a dimension's windows together."""
    return values.swapaxes(1, 2).reshape(len(values), -1)


def _mean_codes(means: Array, heard: Array, bits: int, scales: Array) -> Indices:
    """Where the range holds 0, so does the grid, and a steady state does not drift."""
    low, high, top = means[heard].min(axis=0), means[heard].max(axis=0), (1 << bits) - 1
    step = np.maximum(high - low, 1e-12) / top
    low = np.where((low < 0) & (high > 0), np.rint(low / step) * step, low)
    scales["low"], scales["step"] = low, step
    return np.clip(np.rint((means - low) / step), 0, top).astype(np.uint32)


def _precision_codes(precisions: Array, heard: Array, bits: int, scales: Array) -> Indices:
    usual = np.median(precisions[heard], axis=0)
    bounded = np.clip(precisions, usual / _PRECISION_SPREAD, usual * _PRECISION_SPREAD)
    patterns = bounded.astype(np.float32, order="C").view(np.uint32).astype(np.int64)
    first, top = patterns[heard].min(axis=0), (1 << bits) - 1
    stride = np.maximum((patterns[heard].max(axis=0) - first) // max(top, 1), 1)
    scales["first"], scales["stride"] = first, stride
    return np.clip(np.rint((patterns - first) / stride), 0, top).astype(np.uint32)
