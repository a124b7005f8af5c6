"""An `.htsvoice` as an ordinary voice."""

import math
import re
from dataclasses import replace
from pathlib import Path

import numpy as np

from voicebuilder_core.acoustics.features import HIGHEST_RATE, LOWEST_RATE, FrameFormat
from voicebuilder_core.arrays import Frames, Indices
from voicebuilder_core.errors import FileFormatError
from voicebuilder_core.generation.global_variance import GlobalVariance, fit_global_variance
from voicebuilder_core.generation.states import WINDOWS
from voicebuilder_core.hmm.acoustic_model import DURATION, AcousticModel, StreamModel
from voicebuilder_core.hmm.forest import LEAF, Forest
from voicebuilder_core.hmm.gaussians import Gaussians
from voicebuilder_core.hmm.utterances import STATES, whole_frames
from voicebuilder_core.hmm.variances import GV_STREAMS, generated_speech
from voicebuilder_core.methods.hmm.method import HmmMethod
from voicebuilder_core.storage.records import TAG_KEY, from_plain, require, to_plain
from voicebuilder_core.text.phones import PhoneSet
from voicebuilder_core.voice.hts.annex import parse_annex
from voicebuilder_core.voice.hts.excitation import LEAST_APERIODICITY_DB, band_aperiodicities
from voicebuilder_core.voice.hts.file import (
    LOG_FULL_SCALE,
    USUAL_WINDOWS,
    HtsFile,
    HtsStream,
    parse_htsvoice,
)
from voicebuilder_core.voice.hts.samples import sample_contexts
from voicebuilder_core.voice.hts.translation import column_questions, language_and_phones
from voicebuilder_core.voice.hts.trees import HtsQuestion, Trees
from voicebuilder_core.voice.voice import Voice

LARGEST_FILE_BYTES = 256 << 20

_VARIANCES = (1e-10, 1e10)  # the greatest also stands for a window that the file lacks
_MOST_PATTERNS = 200_000
_LARGEST_MEAN = 1e4
_LOWEST_LOG_F0 = math.log(20)
_HIGH_BAND_EDGES_HZ = (8000.0, 12000.0)
# A few samples misjudge how much loudness and pitch vary, so their scales are held in this range.
_FIRST_SCALES = (1.0, 1.3)
_LONGEST_SAMPLE_STATE = 40


class _Unsupported(ValueError):
    """The file is sound, but has something that our synthesis lacks."""


def read_htsvoice(path: Path) -> Voice:
    try:
        require(path.stat().st_size <= LARGEST_FILE_BYTES, "it is far larger than any voice")
        return voice_from(parse_htsvoice(path.read_bytes()), name=path.stem)
    except OSError as error:
        raise FileFormatError(
            f"{path}: cannot be read ({error.strerror or error}). Check the voice file's path."
        ) from error
    except _Unsupported as error:
        raise FileFormatError(
            f"{path}: Voicebuilder cannot speak with this voice, because {error}. "
            "Play it with hts_engine."
        ) from error
    except ValueError as error:
        raise FileFormatError(
            f"{path}: not an .htsvoice file, or a damaged one ({error}). Copy or download it again."
        ) from error


def voice_from(file: HtsFile, *, name: str) -> Voice:
    """`name` is for a file that holds none. Raises ValueError."""
    _check_supported(file)
    if file.annex:
        return _own_voice(file)
    frame_format = _frame_format(file)
    streams, asked = _streams(file, frame_format)
    language, phone_set = language_and_phones(asked, file.label_format)
    questions = column_questions(asked, phone_set, language)
    acoustic = AcousticModel(questions, streams, tuple(patterns for _, patterns in asked))
    model = HmmMethod(acoustic, _global_variances(file, acoustic, phone_set))
    voice = Voice(name, language, frame_format, phone_set, {}, {model.name: model}, model.name)
    return replace(voice, credit=file.comment, labels_only=language != "en")


def _own_voice(file: HtsFile) -> Voice:
    plain, annex = parse_annex(file.annex)
    streams, asked = _streams(file, from_plain(FrameFormat, plain.get("frame_format")))
    require(all(name in annex.questions for name, _ in asked), "a question has changed its name")
    questions = tuple(annex.questions[name] for name, _ in asked)
    acoustic = AcousticModel(questions, streams, tuple(patterns for _, patterns in asked))
    # A file exported without GV is spoken without it, as hts_engine speaks it.
    kept = {name for name, own in zip(GV_STREAMS, file.streams, strict=False) if own.gv}
    gv = {
        name: own if name in kept else replace(own, scale=np.ones_like(own.scale))
        for name, own in annex.gv.items()
    }
    models = {annex.method: to_plain({TAG_KEY: annex.method, "acoustic": acoustic, "gv": gv})}
    return from_plain(Voice, plain | {"models": models, "default_method": annex.method})


def _check_supported(file: HtsFile) -> None:
    require(len(file.streams) in (2, 3), "it has neither two streams nor three")
    spectrum, f0 = file.streams[:2]
    require(f0.dimensions == 1 and not spectrum.multi_space, "its streams are out of order")
    has_statics = all(own.windows[0] == USUAL_WINDOWS[0] for own in file.streams)
    require(has_statics, "a stream's first window is not the static one")
    if file.states != STATES:
        raise _Unsupported(f"its phones have {file.states} states, not {STATES}")
    if _option(spectrum, "GAMMA"):
        raise _Unsupported("its spectrum is made of line spectral pairs, not of a mel-cepstrum")
    if any(own.windows != USUAL_WINDOWS[: len(own.windows)] for own in (spectrum, f0)):
        raise _Unsupported("its delta windows are not the usual ones")
    if not LOWEST_RATE <= file.rate <= HIGHEST_RATE:
        raise _Unsupported(f"its rate, {file.rate} Hz, is not {LOWEST_RATE} to {HIGHEST_RATE} Hz")


def _option(stream: HtsStream, key: str) -> float:
    value = re.search(rf"{key}=\s*(-?\d*\.?\d+)", stream.option)
    return float(value[1]) if value else 0.0


def _frame_format(file: HtsFile) -> FrameFormat:
    """More bands than a voice of ours has, so that the edge of a low-pass filter stays sharp."""
    *edges, top = FrameFormat.for_rate(file.rate).band_edges_hz
    edges += [edge for edge in _HIGH_BAND_EDGES_HZ if edge < 0.8 * top]
    spectrum = file.streams[0]
    order, alpha = spectrum.dimensions - 1, _option(spectrum, "ALPHA")
    return FrameFormat(file.rate, file.hop, order, alpha, (*edges, top))


def _streams(
    file: HtsFile, frame_format: FrameFormat
) -> tuple[dict[str, StreamModel], list[HtsQuestion]]:
    """The streams, and the questions that their trees share."""
    numbers: dict[HtsQuestion, int] = {}

    def forest(trees: Trees) -> Forest:
        used, places = np.unique(trees.forest.question, return_inverse=True)
        shared = [
            LEAF if number == LEAF else numbers.setdefault(trees.questions[number], len(numbers))
            for number in used.tolist()
        ]
        require(sum(len(q.patterns) for q in numbers) <= _MOST_PATTERNS, "it has too many patterns")
        return replace(trees.forest, question=np.array(shared, np.int64)[places])

    spectrum, f0 = (_gaussians(own.trees, own.dimensions, WINDOWS) for own in file.streams[:2])
    spectrum.means[:, 0, 0] -= LOG_FULL_SCALE
    # A leaf that was never voiced may hold any pitch, which would upset plots and quantisation.
    pitches, voiced = f0.means[:, 0, 0], f0.presence > 0.5
    if voiced.any():
        pitches[~voiced & (pitches < _LOWEST_LOG_F0)] = np.median(pitches[voiced])

    # RHVoice has band aperiodicities in the third place, with deltas, and those are no filter.
    if filters := [own for own in file.streams[2:] if len(own.windows) == 1]:
        trees = filters[0].trees
        mixing, taps = forest(trees), trees.records[:, : filters[0].dimensions]
        bands = band_aperiodicities(taps, frame_format)
    else:
        mixing = Forest(np.arange(STATES), np.full(STATES, LEAF), np.zeros(STATES, np.int64))
        bands = np.full((STATES, frame_format.bands), LEAST_APERIODICITY_DB)
    means = np.stack([bands, 0 * bands, 0 * bands], axis=1)
    streams = {
        "spectrum": StreamModel(forest(file.streams[0].trees), spectrum),
        "f0": StreamModel(forest(file.streams[1].trees), f0),
        "aperiodicity": StreamModel(
            mixing, Gaussians(means, np.ones_like(means), np.ones(len(means)))
        ),
        DURATION: StreamModel(forest(file.duration), _gaussians(file.duration, STATES, 1)),
    }
    return streams, list(numbers)


def _gaussians(trees: Trees, dimensions: int, windows: int) -> Gaussians:
    count, floats = trees.records.shape
    stored = trees.records[:, : floats // 2 * 2].reshape(count, 2, -1, dimensions)
    require((stored[:, 1] >= 0).all(), "a variance is negative")
    require((np.abs(stored[:, 0]) < _LARGEST_MEAN).all(), "a mean is out of range")
    means = np.zeros((count, windows, dimensions))
    variances = np.full_like(means, _VARIANCES[1])
    means[:, : stored.shape[2]] = stored[:, 0]
    variances[:, : stored.shape[2]] = np.clip(stored[:, 1], *_VARIANCES)
    return Gaussians(means, variances, trees.records[:, -1] if floats % 2 else np.ones(count))


def _global_variances(
    file: HtsFile, model: AcousticModel, phone_set: PhoneSet
) -> dict[str, GlobalVariance]:
    """The file has only the natural variance. Streaming needs the generated one too."""
    spoken = [_speech(model, contexts) for contexts in sample_contexts(phone_set)]
    result = {}
    for name, stream in zip(GV_STREAMS, file.streams, strict=False):
        tracks = [one[name] for one in spoken if len(one[name]) > 1]
        tracks = tracks or [model.streams[name].gaussians.means[:, 0]]
        generated = [track.var(axis=0) for track in tracks]
        centre = np.concatenate(tracks).mean(axis=0)
        if stream.gv is None:
            result[name] = fit_global_variance(generated, generated, centre=centre)
            continue
        natural = _gaussians(stream.gv, stream.dimensions, 1)
        gv = fit_global_variance(list(natural.means[:, 0]), generated, centre=centre)
        gv.scale[0] = np.clip(gv.scale[0], *_FIRST_SCALES)
        result[name] = replace(gv, variance=natural.variances[:, 0].mean(axis=0))
    return result


def _speech(model: AcousticModel, contexts: Indices) -> dict[str, Frames]:
    """The frames that count for each of GV_STREAMS."""
    durations = whole_frames(np.minimum(model.expected_durations(contexts), _LONGEST_SAMPLE_STATE))
    return generated_speech(model, contexts, durations)
