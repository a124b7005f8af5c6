"""What the report says, section by section."""

from collections.abc import Mapping, Sequence

import numpy as np

from voicebuilder_core.arrays import Vector
from voicebuilder_core.evaluation.measure_titles import MEASURES
from voicebuilder_core.evaluation.report import figures
from voicebuilder_core.evaluation.report.examples import Example
from voicebuilder_core.evaluation.report.figures import Axis, Line
from voicebuilder_core.evaluation.report.markup import Content, Markup, table, tag
from voicebuilder_core.evaluation.report.media import spectrogram_address, wav_address
from voicebuilder_core.evaluation.scores import Evaluation, VarianceProfile
from voicebuilder_core.evaluation.views.recorded import RECORDING
from voicebuilder_core.methods.interface import LearningCurves
from voicebuilder_core.methods.registry import METHODS, method_names, method_title
from voicebuilder_core.project.last_build import Build
from voicebuilder_core.project.steps import step_title
from voicebuilder_core.text.contexts import column

_SIDES = (("Recordings it learns from", "training"), ("Held back", "validation"))
_SERIES = 5  # the style sheet has as many
_RARE = 10
_UNFOLDED_PROBLEMS = 12


def summary(build: Build) -> list[Content]:
    voice, split = build.voice, build.split
    frames = sum(int(one.alignment.speech.sum()) for one in build.recordings.values())
    minutes = frames * build.frame_format.frame_shift_ms / 60_000
    default = _title(voice.default_method)
    is_own_choice = voice.default_method == build.chosen_method
    clarity = build.clarity.get(voice.default_method)
    facts = {
        "Language": voice.language,
        "Speech": f"{minutes:.1f} minutes, at {voice.rate:,} Hz",
        "Recordings": f"{len(split.training):,} for training, {len(split.validation):,} for "
        f"validation, {len(split.test):,} for testing, {len(build.excluded):,} left out",
        "Speaks with": f"{default}. {build.why_chosen if is_own_choice else 'You chose it.'}",
        "Clarity": build.clarity_warning or (f"{clarity.percent:.0f}%" if clarity else ""),
        "Speaker": voice.credit,
        "Licence": voice.licence,
        "Adapted from": "; ".join(voice.adapted_from),
    }
    return [_facts(facts)]


def listening(build: Build, held_out: Sequence[Example], new: Sequence[Example]) -> list[Content]:
    parts: list[Content] = []
    if held_out:
        lacking = any(RECORDING not in example.sounds for example in held_out)
        parts.append(
            _note(
                "These recordings were held back from training. Each method says them with its "
                "own timing and melody." + " The speaker's own sound is not included." * lacking
            )
        )
    for number, example in enumerate(held_out):
        heading = tag("summary", _said(build, example))
        content = (*_spectrograms(build, example), _pitch(build, example))
        parts.append(tag("details", heading, *content, open=None if number else ""))
    if new:
        rows = [
            [_said(build, one), *(_player(build, one, method) for method in one.sounds)]
            for one in new
        ]
        titles = ["Sentence", *map(_title, new[0].sounds)]
        parts += [tag("h3", "Sentences that nobody recorded"), table(titles, rows, kind="sounds")]
    return parts


def measures(
    evaluation: Evaluation | None, profiles: Mapping[str, VarianceProfile]
) -> list[Content]:
    if evaluation is None:
        return [_note("The corpus was too small to hold any recording back to measure on.")]
    basis = f"Against the {evaluation.split} recordings ({evaluation.recordings:,})."
    if evaluation.split == "validation":
        basis += " These guided the build's choices, so the figures flatter it a little."
    rows = []
    for measure in MEASURES:
        values = (getattr(scores, measure.field) for scores in evaluation.methods.values())
        rows.append([measure.title, *map(measure.shown, values), measure.better])
    return [
        _note(f"{basis} Errors favour smooth, average speech, so let your ears decide."),
        table(["Measure", *map(_title, evaluation.methods), "Better is"], rows, kind="numbers"),
        _side_by_side([_variances(profiles, gv=gv) for gv in (False, True) if profiles]),
    ]


def recordings(build: Build) -> list[Content]:
    names = build.voice.phone_set.names
    contexts = [build.recordings[name].alignment.contexts for name in build.split.training]
    heard = np.bincount(np.concatenate(contexts)[:, column("phone")], minlength=len(names))
    counts = dict(sorted(zip(names[1:], heard[1:].tolist(), strict=True), key=lambda c: -c[1]))
    rare = ", ".join(f"{name} ({count})" for name, count in counts.items() if count < _RARE)
    levels = np.array([recording.level_db for recording in build.recordings.values()])
    spreads = [
        ("Length, without long silence at either end", _seconds(build), "Seconds"),
        ("Loudness, before it was evened out", levels, "Speech level (dB of full scale)"),
    ]
    return [
        _side_by_side([figures.histogram_figure(*spread, "Recordings") for spread in spreads]),
        figures.bar_figure("How often each sound occurs in training", counts, "Phone", "Times"),
        _note(f"More recordings would help most with these rare sounds: {rare}.") if rare else None,
    ]


def problems(build: Build) -> list[Content]:
    if not build.problems:
        return [_note("The build found nothing wrong with the recordings or their text.")]
    ordered = sorted(build.problems, key=lambda problem: problem.severity != "error")
    rows = [["Left out" if p.severity == "error" else "Warning", p.message] for p in ordered]
    first, rest = rows[:_UNFOLDED_PROBLEMS], rows[_UNFOLDED_PROBLEMS:]
    more = tag("details", tag("summary", f"{len(rest):,} more"), table([], rest, kind="facts"))
    return [table([], first, kind="facts"), more if rest else None]


def training(build: Build) -> list[Content]:
    curves_of = {method.step.name: method.curves for method in METHODS.values()}
    charts = []
    for name, stage in build.stages.items():
        curves = curves_of.get(name, LearningCurves())
        sides = [stage.curves.get(side, ()) for side in (curves.training, curves.validation)]
        if sides[0]:
            charts.append(_learning(step_title(name), sides, curves.measure))
    times = [
        [step_title(name), "kept from before" if s.cached else f"{s.seconds:.1f} s"]
        for name, s in build.stages.items()
    ]
    frames, factors = build.frame_format, build.mdl_factors.items()
    settings = {
        "Frames": f"Every {frames.frame_shift_ms:.3g} ms; mel-cepstrum of order {frames.order}, "
        f"all-pass constant {frames.alpha}; {frames.bands} bands of aperiodicity",
        "Pitch sought": "From {:.0f} to {:.0f} Hz".format(*build.f0_range_hz),
        "Estimation": build.settings.estimation.title(),
        "Tree size (MDL factor)": ", ".join(f"{name} {factor:.3g}" for name, factor in factors),
    }
    return [
        _side_by_side(charts),
        table(["Step", "Time"], times, kind="numbers"),
        tag("h3", "Settings"),
        _facts(settings),
    ]


def _spectrograms(build: Build, example: Example) -> list[Markup]:
    rate, rows = build.voice.rate, []
    longest = max(map(len, example.sounds.values())) / rate
    for source, samples in example.sounds.items():
        name, address = f"Spectrogram: {_title(source)}", spectrogram_address(samples, rate)
        picture = figures.spectrogram(
            name, address, len(samples) / rate, longest=longest, rate=rate
        )
        player = tag("div", tag("p", _title(source)), _player(build, example, source))
        rows.append(tag("div", player, picture, class_="sound"))
    return rows


def _pitch(build: Build, example: Example) -> Markup | None:
    if not example.f0_hz[RECORDING].any():
        return None
    times = np.arange(len(example.f0_hz[RECORDING])) * build.frame_format.frame_shift_ms / 1000
    lines = [
        Line(_title(source), _style(source), times, np.where(f0_hz > 0, f0_hz, np.nan))
        for source, f0_hz in example.f0_hz.items()
    ]
    caption, across = "Melody, on the recording's timing", Axis("Seconds", 0, times[-1])
    up = Axis.around("Pitch (Hz)", [line.y for line in lines])
    return figures.line_figure(caption, lines, across, up, size=figures.FULL)


def _variances(profiles: Mapping[str, VarianceProfile], *, gv: bool) -> Markup:
    lines = []
    for method, profile in profiles.items():
        ratios = ((profile.with_gv if gv else profile.without_gv) / profile.natural)[1:]
        lines.append(Line(_title(method), _style(method), np.arange(1, len(ratios) + 1), ratios))
    orders = lines[0].x
    lines.insert(0, Line("The speaker", RECORDING, orders, np.ones(len(orders))))
    caption = f"Variation in timbre, {'with' if gv else 'without'} global variance (GV)"
    across = Axis("Mel-cepstral coefficient", 1, len(orders), whole_numbers=True)
    both = [(v / p.natural)[1:] for p in profiles.values() for v in (p.with_gv, p.without_gv)]
    up = Axis.around("Variance over the speaker's", [lines[0].y, *both])
    return figures.line_figure(caption, lines, across, up)


def _learning(caption: str, curves: Sequence[Sequence[float]], measure: str) -> Markup:
    lines = [
        Line(title, style, np.arange(1, len(values) + 1), np.array(values))
        for (title, style), values in zip(_SIDES, curves, strict=True)
        if values
    ]
    across = Axis("Pass", 1, max(2, *map(len, curves)), whole_numbers=True)
    up = Axis.around(measure, [line.y for line in lines])
    return figures.line_figure(caption, lines, across, up)


def _player(build: Build, example: Example, source: str) -> Markup:
    address = wav_address(example.sounds[source], build.voice.rate)
    return tag("audio", controls="", aria_label=f"{_title(source)}: {example.text}", src=address)


def _said(build: Build, example: Example) -> Markup:
    return tag("bdi", example.text, lang=build.voice.language)


def _seconds(build: Build) -> Vector:
    frames = [recording.alignment.phone_edges[-1] for recording in build.recordings.values()]
    return np.array(frames) * build.frame_format.frame_shift_ms / 1000


def _facts(facts: Mapping[str, str]) -> Markup:
    return table([], [fact for fact in facts.items() if fact[1]], kind="facts")


def _note(text: str) -> Markup:
    return tag("p", text, class_="note")


def _side_by_side(charts: Sequence[Markup]) -> Markup:
    return tag("div", *charts, class_="pair")


def _title(source: str) -> str:
    return "The recording" if source == RECORDING else method_title(source)


def _style(source: str) -> str:
    """A method's line goes by its place among all methods, as in the app."""
    return source if source == RECORDING else f"series-{method_names().index(source) % _SERIES}"
