"""The event kernel (eq. 10 to 14), as a dot product, and the terms that it is used with.

By Mehler's formula, the weighted position kernel w(p) w(q) κp(p, q) is Σ ρʲ hⱼ(s p) hⱼ(s q) over
the Hermite functions hⱼ, times a constant. The first few of them turn a frame's context into one
vector, so a kernel matrix costs one matrix product.
"""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from voicebuilder_core.arrays import Array, Frames, Indices, Vector
from voicebuilder_core.execution.jit import vector_kernel
from voicebuilder_core.methods.gp.events import TERMS, Points
from voicebuilder_core.storage.records import require

_LOWEST_ORDER, _HIGHEST_ORDER = 2, 64
# Far from an event the Hermite functions are cut to zero, before they can become slow subnormals.
_LARGEST_SQUARE = 80


@dataclass(frozen=True)
class Kernel:
    """k(m, n) = additive · e(m, n) + product / (1 + e(m, m) + e(n, n) - 2 e(m, n)).

    e is the paper's kernel. Being a sum over events, it cannot let one event change the effect of
    another; the second term, a rational quadratic of the distance that e defines, can.

    spans: (terms, 2), as in `Events`. relevance: θ of each event of each term in turn.
    sharpness, decay: (terms,), s and ρ. order: the number of Hermite functions.
    kept: if given, the only elements of a frame's vector that are computed.

    What a recording has that its text does not tell is noise: `white` from frame to frame, `drift`
    that fades over `drift_seconds`, and an `offset` throughout.
    """

    spans: Indices
    relevance: Vector
    sharpness: Vector
    decay: Vector
    additive: float
    product: float
    white: float
    drift: float
    drift_seconds: float
    offset: float
    order: int = 5
    kept: Indices | None = None

    def __post_init__(self) -> None:
        terms = len(TERMS)
        require(
            self.spans.shape == (terms, 2) and self.spans.dtype.kind == "i",
            f"a kernel's spans are not {terms} pairs of integers",
        )
        require((self.spans >= 0).all(), "a kernel has a negative span of events")
        require(
            self.sharpness.shape == self.decay.shape == (terms,),
            f"a kernel does not have a sharpness and a decay for each of {terms} terms",
        )
        require(
            _LOWEST_ORDER <= self.order <= _HIGHEST_ORDER,
            f"a kernel's order is not {_LOWEST_ORDER} to {_HIGHEST_ORDER}",
        )
        require(
            self.relevance.shape == (self.spans[:, 1].sum(),),
            "a kernel does not have one relevance for each event of each term",
        )
        require(((self.decay > 0) & (self.decay < 1)).all(), "a decay is not between 0 and 1")
        if self.kept is not None:
            is_list = self.kept.ndim == 1 and self.kept.dtype.kind == "i"
            require(is_list, "a kernel's kept elements are no list of integers")
            known = np.isin(self.kept, np.arange(self.order * len(self.relevance))).all()
            require(known, "a kernel keeps an element that it does not have")

    @property
    def weight_variance(self) -> Vector:
        """Θw of eq. 12, for each term."""
        return 2 * (1 + self.decay) / (self.sharpness**2 * (1 - self.decay))

    @property
    def position_variance(self) -> Vector:
        """Θb of eq. 13, for each term."""
        return (1 - self.decay**2) / (self.sharpness**2 * self.decay)

    @cached_property
    def layout(self) -> tuple[Indices, Indices, Indices]:
        """For each element of a frame's vector: its term, Hermite function and relevance.

        The vector goes term by term, within a term by Hermite function, and within that by event.
        """
        counts = self.spans[:, 1]
        term = np.repeat(np.arange(len(counts)), self.order * counts)
        first_relevance = self._first_relevances[term]
        place_in_term = np.arange(len(term)) - self.order * first_relevance
        degree, event_in_term = np.divmod(place_in_term, counts[term])
        kept = slice(None) if self.kept is None else self.kept
        return term[kept], degree[kept], (first_relevance + event_in_term)[kept]

    @cached_property
    def _first_relevances(self) -> Indices:
        """(terms,): where each term starts in `relevance`."""
        counts = self.spans[:, 1]
        return np.cumsum(counts) - counts

    @cached_property
    def _element_events(self) -> Indices:
        """For each element of a frame's vector, its event's place in `Points.events`.

        They are unsigned, which spares compiled code a test for negative indices.
        """
        term, _, relevance = self.layout
        event_in_term = relevance - self._first_relevances[term]
        first_event = self.spans[term, 0]
        return (first_event + event_in_term).astype(np.uint64)

    @cached_property
    def _runs(self) -> Indices:
        """The stretches of a frame's vector that share a term and a Hermite function.

        (runs, 4): the term, the function, the first element, and the one after the last.
        """
        term, degree, _ = self.layout
        pair = term * self.order + degree
        starts = np.flatnonzero(np.diff(pair, prepend=-1))
        stops = np.append(starts[1:], len(pair))
        return np.stack([term[starts], degree[starts], starts, stops], axis=1)

    @cached_property
    def _scales(self) -> Vector:
        """Each element's constant factor: its relevance, and the root of Mehler's coefficient."""
        term, degree, event = self.layout
        decay = self.decay[term]
        return self.relevance[event] * decay ** (degree / 2) * (1 - decay**2) ** 0.25

    def embed(
        self, points: Points, rows: Indices, *, slope: bool = False, dtype: type = np.float32
    ) -> Frames:
        """Vectors whose dot products are e; or, for `slope`, their derivatives in log s."""
        if self.spans.sum(axis=1).max() > points.events.shape[2]:
            raise ValueError("the kernel has events that the points lack")
        vectors: Frames = np.empty((len(rows), len(self._scales)), dtype)
        scaled: Array = points.distances[rows].astype(dtype) * self.sharpness[:, None].astype(dtype)
        functions = _hermite_functions(scaled, self.order, slope)
        _combine(
            vectors,
            functions,
            points.events,
            points.phone[rows],
            self._runs,
            self._element_events,
            self._scales.astype(dtype),
        )
        return vectors

    def trimmed(self, points: Points, rows: Indices, *, share: float) -> "Kernel":
        """With only the elements that hold `share` of the vectors' variance, which saves time."""
        variances = self.embed(points, rows).var(axis=0)
        ranked = np.argsort(-variances, kind="stable")
        count = np.searchsorted(np.cumsum(variances[ranked]), share * variances.sum()) + 1
        return replace(self, kept=np.sort(ranked[:count]))

    def event_variances(self, points: Points, rows: Indices) -> Vector:
        """For each of all events, its part in how the vectors of `rows` differ."""
        variances = self.embed(points, rows).var(axis=0)
        return np.bincount(self._element_events.astype(np.int64), variances, points.events.shape[2])

    def matrix(self, one: Frames, other: Frames, *, other_norms: Vector | None = None) -> Array:
        """k between two sets of vectors from `embed`."""
        result = one @ other.T
        other_norms = norms(other) if other_norms is None else other_norms
        _add_product_term(result, norms(one), other_norms, self.additive, self.product)
        return result

    def diagonal(self, vectors: Frames) -> Vector:
        return self.additive * norms(vectors) + self.product

    def noise(self, points: Points, rows: Indices) -> Array:
        """(rows, rows): the covariance of the three kinds of noise."""
        together, lags = recording_lags(points, rows)
        noise = together * (self.drift * np.exp(-lags / self.drift_seconds) + self.offset)
        return noise + self.white * np.eye(len(rows), dtype=noise.dtype)


def recording_lags(points: Points, rows: Indices) -> tuple[Array, Array]:
    """For each pair of points: whether they share a recording, and the seconds between them."""
    recording, seconds = points.recording[rows], points.seconds[rows]
    together = recording[:, None] == recording
    return together, np.abs(seconds[:, None] - seconds) * together


@vector_kernel
def norms(vectors: Frames) -> Vector:
    sums = np.zeros(len(vectors), vectors.dtype)
    for row in range(len(vectors)):
        norm = sums[row]
        for k in range(vectors.shape[1]):
            norm += vectors[row, k] * vectors[row, k]
        sums[row] = norm
    return sums


def _hermite_functions(x: Array, order: int, slope: bool) -> Array:
    """(order, *x.shape): π^¼ hⱼ(x), or x times its derivative."""
    functions = np.empty((order + slope, *x.shape), x.dtype)
    square = np.minimum(x * x, _LARGEST_SQUARE)
    functions[0] = np.exp(-0.5 * square) * (square < _LARGEST_SQUARE)
    functions[1] = 2**0.5 * x * functions[0]
    for j in range(2, order + slope):
        functions[j] = (2 / j) ** 0.5 * x * functions[j - 1] - (1 - 1 / j) ** 0.5 * functions[j - 2]
    if not slope:
        return functions
    rising = np.sqrt(2 * np.arange(1, order + 1), dtype=x.dtype).reshape(-1, 1, 1, 1)
    return x * (x * functions[:-1] - rising * functions[1:])


@vector_kernel
def _combine(
    vectors: Frames,
    functions: Array,
    facts: Array,
    phones: Indices,
    runs: Indices,
    columns: Indices,
    scales: Vector,
) -> None:
    """Eq. 11's sum over the three neighbouring units.

    functions: (order, rows, terms, 3). facts: (phones, 3, events). phones: (rows,).
    runs, columns, scales: the kernel's `_runs`, `_element_events` and `_scales`.
    """
    # The facts change only with the phone, so they are gathered and scaled once for its frames.
    weighted = np.empty((3, len(scales)), vectors.dtype)
    loaded = -1
    for row in range(len(vectors)):
        if phones[row] != loaded:
            loaded = phones[row]
            for u in range(3):
                for k in range(len(scales)):
                    weighted[u, k] = scales[k] * facts[loaded, u, columns[k]]
        for run in range(len(runs)):
            term, j = runs[run, 0], runs[run, 1]
            before = functions[j, row, term, 0]
            own = functions[j, row, term, 1]
            after = functions[j, row, term, 2]
            for k in range(np.uint64(runs[run, 2]), np.uint64(runs[run, 3])):
                vectors[row, k] = (
                    before * weighted[0, k] + own * weighted[1, k] + after * weighted[2, k]
                )


@vector_kernel
def _add_product_term(
    dots: Array, one: Vector, other: Vector, additive: float, product: float
) -> None:
    """From e to k, in place. one, other: the squared norms of the rows' and columns' vectors."""
    for m in range(len(one)):
        for n in range(len(other)):
            distance = max(one[m] + other[n] - dots[m, n] - dots[m, n], 0.0)
            dots[m, n] = additive * dots[m, n] + product / (1 + distance)
