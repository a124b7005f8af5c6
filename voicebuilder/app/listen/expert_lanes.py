"""Plots of block-wise generation itself."""

import math
from collections.abc import Sequence

import numpy as np
import pyqtgraph as pg

from voicebuilder.app.listen.lanes import Lane, bars, draw_bars, faint
from voicebuilder.app.theme import COLOURS
from voicebuilder_core.facade.basics import Array
from voicebuilder_core.facade.inspecting import Trace, dimensions
from voicebuilder_core.facade.speaking import Blocks

_MOST_ROWS = 6


def block_times(trace: Trace, blocks: Blocks | None, dimension: int) -> Array:
    """(blocks, 4): the number, and the seconds at which it starts, is cut, and stops solving."""
    rows = []
    for offset, length in trace.sentences:
        starts, discarded = np.zeros(1, int), 0
        if blocks:
            first = blocks.first_lengths(dimensions(trace.frame_format))[dimension]
            starts, discarded = blocks.starts(first, length), blocks.discarded
        cuts = np.append(starts[1:], length)
        frames = offset + np.stack([starts, cuts, np.minimum(cuts + discarded, length)], axis=1)
        seen = (frames[:, 2] > trace.sources[0]) & (frames[:, 0] <= trace.sources[-1])
        seconds = np.interp(frames[seen], trace.sources, trace.times)
        rows.append(np.column_stack([np.flatnonzero(seen), seconds]))
    return np.concatenate(rows)


class BlocksLane(Lane):
    def __init__(self) -> None:
        super().__init__(
            "Blocks",
            "Each bar is one solve of the first coefficient shown.\n"
            "Its blue frames are kept, and its orange frames are discarded.",
        )
        self.blocks: Blocks | None = None
        self.coefficient = 0
        self.kept = self.add(bars(faint(COLOURS["blue"], 220)))
        self.discarded = self.add(bars(faint(COLOURS["highlight"], 130)))
        self.edges = self.add(pg.PlotCurveItem(pen=faint(COLOURS["muted"], 110)))

    def set_coefficient(self, coefficient: int) -> None:
        self.coefficient = coefficient
        self.title.setText(f"Blocks of c{coefficient}\n(L and D)")

    def draw(self, traces: Sequence[Trace], front: int, seconds: float) -> None:
        if not len(traces[front].sources):
            return
        numbers, starts, cuts, stops = block_times(traces[front], self.blocks, self.coefficient).T
        overlap = math.ceil(self.blocks.discarded / self.blocks.length) if self.blocks else 0
        rows = min(max(1 + overlap, 2), _MOST_ROWS)
        top = 1 - (numbers % rows + 0.15) / rows
        draw_bars(self.kept, starts, cuts, top - 0.7 / rows, top)
        draw_bars(self.discarded, cuts, stops, top - 0.7 / rows, top)
        self.edges.setData(np.repeat(starts, 2), np.tile([0, 1], len(starts)), connect="pairs")
        self.edges.show()


class LoadLane(Lane):
    def __init__(self) -> None:
        super().__init__(
            "Load\n(values solved)",
            "Values solved just before each frame goes out.\n"
            "A sentence's first frame waits for all first blocks, and runs off the top.",
        )
        self.curves = self.add_curves()

    def draw(self, traces: Sequence[Trace], front: int, seconds: float) -> None:
        trace = traces[front]
        self.draw_curves(self.curves, trace.times, [trace.load], 0)
        steady = trace.load[~np.isin(trace.sources, [start for start, _ in trace.sentences])]
        self.include(0, float(steady.max(initial=0) or trace.load.max(initial=1)))


class DistortionLane(Lane):
    def __init__(self) -> None:
        super().__init__(
            "Distortion\n(MCD, dB)", "How far each frame is from that of the sentence solved whole."
        )
        self.curves = self.add_curves()

    def draw(self, traces: Sequence[Trace], front: int, seconds: float) -> None:
        trace = traces[front]
        self.draw_curves(self.curves, trace.times, [trace.distortion_db], 0)
        self.include(0, float(trace.distortion_db.max(initial=0.01)))
