"""A voice as an `.htsvoice`."""

from collections import deque
from collections.abc import Mapping

import numpy as np

from voicebuilder_core.arrays import Frames
from voicebuilder_core.export.about import about_line
from voicebuilder_core.export.hts.questions import Asked, Asker
from voicebuilder_core.generation.global_variance import GlobalVariance
from voicebuilder_core.hmm.acoustic_model import DURATION, AcousticModel
from voicebuilder_core.hmm.forest import LEAF, Forest
from voicebuilder_core.hmm.gaussians import Gaussians
from voicebuilder_core.hmm.utterances import STATES
from voicebuilder_core.text.contexts import COLUMNS
from voicebuilder_core.voice.hts.annex import Annex, format_annex
from voicebuilder_core.voice.hts.excitation import filter_taps
from voicebuilder_core.voice.hts.file import (
    ENGLISH_LABELS,
    JAPANESE_LABELS,
    LOG_FULL_SCALE,
    USUAL_WINDOWS,
    HtsFile,
    HtsStream,
)
from voicebuilder_core.voice.hts.trees import HtsQuestion, Trees
from voicebuilder_core.voice.voice import Voice

_FILTER_REACH_SECONDS = 0.001
_LEAST_VARIANCE = 1e-30  # float32 would turn a smaller one into zero


def hts_file(voice: Voice, *, gv: bool = True) -> HtsFile:
    """Of the voice's default method."""
    model, frame_format, asker = voice.model(), voice.frame_format, Asker(voice)
    acoustic = model.acoustic
    asked = _asked(acoustic, asker)
    names = {number: f"{COLUMNS[one.question.column]}_{number}" for number, one in asked.items()}
    questions = tuple(
        HtsQuestion(names[number], asked[number].patterns) if number in asked else _UNUSED
        for number in range(len(acoustic.questions))
    )

    def trees(stream: str, records: Frames) -> Trees:
        forest, leaves = _turned(acoustic.streams[stream].forest, asked)
        return Trees(questions, forest, records[leaves])

    def variance(stream: str) -> Trees | None:
        return _gv_trees(model.gv[stream]) if gv else None

    spectrum, f0, noise, duration = (
        acoustic.streams[name].gaussians for name in ("spectrum", "f0", "aperiodicity", DURATION)
    )
    cepstra = _records(spectrum)
    cepstra[:, 0] += LOG_FULL_SCALE
    reach = round(_FILTER_REACH_SECONDS * voice.rate)
    taps = filter_taps(noise.means[:, 0], frame_format, reach=reach)
    streams = (
        HtsStream(
            "MCP",
            frame_format.order + 1,
            USUAL_WINDOWS,
            trees("spectrum", cepstra),
            option=f"ALPHA={frame_format.alpha:f}",
            gv=variance("spectrum"),
        ),
        HtsStream(
            "LF0",
            1,
            USUAL_WINDOWS,
            trees("f0", np.column_stack([_records(f0), f0.presence])),
            multi_space=True,
            gv=variance("f0"),
        ),
        HtsStream(
            "LPF",
            taps.shape[1],
            USUAL_WINDOWS[:1],
            trees("aperiodicity", np.hstack([taps, np.ones_like(taps)])),
        ),
    )
    by_name = {names[number]: one.question for number, one in asked.items()}
    annex = Annex(by_name, model.gv, voice.default_method)
    return HtsFile(
        voice.rate,
        frame_format.hop,
        STATES,
        JAPANESE_LABELS if voice.labels_only and voice.language == "ja" else ENGLISH_LABELS,
        asker.pause,
        about_line(voice),
        trees(DURATION, _records(duration)),
        streams,
        format_annex(voice, annex),
    )


_UNUSED = HtsQuestion("", ())


def _asked(model: AcousticModel, asker: Asker) -> dict[int, Asked]:
    """By number, the questions that some tree asks. An imported voice keeps its own patterns."""
    used = np.unique(np.concatenate([own.forest.question for own in model.streams.values()]))
    return {
        number: Asked(model.questions[number], model.patterns[number])
        if model.patterns
        else asker.ask(model.questions[number])
        for number in used[used != LEAF].tolist()
    }


def _turned(forest: Forest, asked: Mapping[int, Asked]) -> tuple[Forest, list[int]]:
    """With the branches swapped below each opposite question; and its leaves' old numbers."""
    question, no = forest.question.tolist(), forest.no.tolist()
    waiting = deque(forest.roots.tolist())
    order: list[int] = []  # the old nodes, breadth first
    children: list[int] = []  # for each, the place in `order` that its first child will have
    while waiting:
        node = waiting.popleft()
        order.append(node)
        children.append(len(order) + len(waiting))
        if question[node] != LEAF:
            pair = (no[node], no[node] + 1)
            waiting += pair[::-1] if asked[question[node]].opposite else pair
    turned = Forest(np.arange(len(forest.roots)), forest.question[order], np.array(children))
    old_leaf_nodes = np.array(order)[turned.leaf_nodes]
    return turned, np.searchsorted(forest.leaf_nodes, old_leaf_nodes).tolist()


def _records(gaussians: Gaussians) -> Frames:
    halves = (gaussians.means, np.maximum(gaussians.variances, _LEAST_VARIANCE))
    return np.hstack([half.reshape(len(gaussians), -1) for half in halves], dtype=float)


def _gv_trees(gv: GlobalVariance) -> Trees | None:
    """None where there is nothing to widen, as in a whisper's F0: hts_engine would divide by 0."""
    if (gv.scale == 1).all() or not gv.mean.all():
        return None
    leaf = Forest(np.zeros(1, np.int64), np.full(1, LEAF), np.zeros(1, np.int64))
    return Trees((), leaf, np.hstack([gv.mean, np.maximum(gv.variance, _LEAST_VARIANCE)])[None])
