"""Charts as inline SVG. Their colours and dashes are classes in the style sheet."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from voicebuilder_core.arrays import Vector
from voicebuilder_core.evaluation.report.markup import Markup, tag

HALF, FULL = (480, 250), (980, 250)

_LEFT, _RIGHT, _TOP, _BOTTOM = 64, 14, 10, 42
_PIXELS_PER_TICK = (80, 28)


@dataclass(frozen=True)
class Line:
    """NaN in `y` leaves a gap. style: a class in the style sheet."""

    title: str
    style: str
    x: Vector
    y: Vector


@dataclass(frozen=True)
class Axis:
    title: str
    low: float
    high: float
    whole_numbers: bool = False

    @classmethod
    def around(cls, title: str, values: Sequence[Vector]) -> "Axis":
        known = np.concatenate(values)
        known = known[np.isfinite(known)]
        low, high = (float(known.min()), float(known.max())) if len(known) else (0.0, 1.0)
        margin = 0.06 * (high - low) or 0.5
        return cls(title, low - margin, high + margin)

    def ticks(self, most: int) -> list[tuple[float, str]]:
        """At multiples of 1, 2 or 5 times a power of ten."""
        least = max((self.high - self.low) / max(most, 2), float(self.whole_numbers))
        power = 10.0 ** math.floor(math.log10(least))
        step = next(power * factor for factor in (1, 2, 5, 10) if power * factor >= least)
        digits = max(0, -math.floor(math.log10(step)))
        numbers = range(math.ceil(self.low / step), math.floor(self.high / step + 1e-9) + 1)
        return [(n * step, f"{n * step:,.{digits}f}".replace("-", "−")) for n in numbers]


@dataclass(frozen=True)
class _Chart:
    across: Axis
    up: Axis
    size: tuple[int, int]

    def x(self, value: float) -> float:
        share = (value - self.across.low) / (self.across.high - self.across.low)
        return float(_LEFT + share * (self.size[0] - _LEFT - _RIGHT))

    def y(self, value: float) -> float:
        share = (self.up.high - value) / (self.up.high - self.up.low)
        return float(_TOP + share * (self.size[1] - _TOP - _BOTTOM))

    def box(self, left: float, right: float, top: float) -> dict[str, float]:
        x, y = self.x(left), self.y(top)
        return {"x": x, "y": y, "width": self.x(right) - x, "height": self.y(self.up.low) - y}

    def drawn(
        self, name: str, marks: Sequence[Markup], ticks: list[tuple[float, str]] | None = None
    ) -> Markup:
        width, height = self.size
        right, bottom = width - _RIGHT, height - _BOTTOM
        parts = []
        for value, text in self.up.ticks((bottom - _TOP) // _PIXELS_PER_TICK[1] + 1):
            y = self.y(value)
            parts.append(tag("line", x1=_LEFT - 4, x2=right, y1=y, y2=y, class_="grid"))
            parts.append(tag("text", text, x=_LEFT - 8, y=y + 4, class_="end"))
        for value, text in ticks or self.across.ticks((right - _LEFT) // _PIXELS_PER_TICK[0] + 2):
            x = self.x(value)
            parts.append(tag("line", x1=x, x2=x, y1=bottom, y2=bottom + 4, class_="grid"))
            parts.append(tag("text", text, x=x, y=bottom + 17))
        turned = f"translate(13 {(_TOP + bottom) // 2}) rotate(-90)"
        parts.append(tag("text", self.up.title, transform=turned))
        parts.append(tag("text", self.across.title, x=(_LEFT + right) // 2, y=height - 6))
        view = f"0 0 {width} {height}"
        return tag("svg", *parts, *marks, viewBox=view, role="img", aria_label=name)


def line_figure(
    caption: str, lines: Sequence[Line], across: Axis, up: Axis, *, size: tuple[int, int] = HALF
) -> Markup:
    chart = _Chart(across, up, size)
    paths = [tag("path", d=_path(chart, line), class_=f"line {line.style}") for line in lines]
    legend = tag("ul", *map(_legend_entry, lines), class_="legend")
    return tag("figure", tag("figcaption", caption), chart.drawn(caption, paths), legend)


def histogram_figure(caption: str, values: Vector, across: str, up: str) -> Markup:
    counts, edges = np.histogram(values, min(30, math.ceil(2 * math.sqrt(len(values)))))
    chart = _Chart(Axis(across, edges[0], edges[-1]), _counting(up, counts), HALF)
    bars = [
        tag("rect", **chart.box(edges[n], edges[n + 1], count), class_="bar")
        for n, count in enumerate(counts)
    ]
    return tag("figure", tag("figcaption", caption), chart.drawn(caption, bars))


def bar_figure(caption: str, counts: dict[str, int], across: str, up: str) -> Markup:
    """Where there is no room for every name, each bar's tooltip still has it."""
    chart = _Chart(Axis(across, 0, len(counts)), _counting(up, np.array([*counts.values()])), FULL)
    bars = [
        tag("rect", tag("title", f"{name}: {count:,}"), **chart.box(n, n + 1, count), class_="bar")
        for n, (name, count) in enumerate(counts.items())
    ]
    stride = math.ceil(7 * max(map(len, counts)) / (chart.x(1) - chart.x(0)))
    ticks = [(n + 0.5, name) for n, name in enumerate(counts)][::stride]
    return tag("figure", tag("figcaption", caption), chart.drawn(caption, bars, ticks))


def spectrogram(name: str, address: str, seconds: float, *, longest: float, rate: int) -> Markup:
    """longest: the seconds across, so that spectrograms can share their scale."""
    chart = _Chart(Axis("Seconds", 0, longest), Axis("kHz", 0, rate / 2000), (680, 150))
    box = chart.box(0, seconds, chart.up.high)
    return chart.drawn(name, [tag("image", href=address, preserveAspectRatio="none", **box)])


def _counting(title: str, counts: Vector) -> Axis:
    return Axis(title, 0, 1.05 * max(counts.max(), 1), whole_numbers=True)


def _path(chart: _Chart, line: Line) -> str:
    """Each stretch starts with a line of no length, which shows a lone point as a dot."""
    steps, drawing = [], False
    for x, y in zip(line.x, line.y, strict=True):
        if math.isfinite(y):
            point = f"{chart.x(x):.1f} {chart.y(y):.1f}"
            steps.append(f"L{point}" if drawing else f"M{point}h0")
        drawing = math.isfinite(y)
    return "".join(steps)


def _legend_entry(line: Line) -> Markup:
    sample = tag("path", d="M2 5H30", class_=f"line {line.style}")
    return tag("li", tag("svg", sample, viewBox="0 0 32 10", aria_hidden="true"), line.title)
