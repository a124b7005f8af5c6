"""Deciding whether a recording can train a voice."""

import hashlib
import math
from dataclasses import replace
from pathlib import Path

from voicebuilder_core.arrays import Frames
from voicebuilder_core.corpus.audio import (
    LongAudio,
    TooLong,
    UnusableAudio,
    dead_channels,
    open_long,
    read_channels,
    to_mono,
)
from voicebuilder_core.corpus.chapters.pieces import find_pieces
from voicebuilder_core.corpus.checks.signal_measures import SignalMeasures, clipped_share, measure
from voicebuilder_core.corpus.checks.speech_time import speech_seconds
from voicebuilder_core.corpus.contents import Problem, Utterance, piece_id
from voicebuilder_core.corpus.readers.annotations import (
    Annotation,
    BadLabels,
    Interval,
    check_length,
    labels_between,
)
from voicebuilder_core.corpus.readers.files import File
from voicebuilder_core.corpus.readers.pairing import PairedRecording
from voicebuilder_core.execution.progress import SILENT, Task

LONGEST_SECONDS = 60.0
MOST_CHARACTERS = 1_000_000  # of one recording's text: about 18 hours

_WHOLE_SECONDS = 30.0  # anything longer is cut at pauses
_SHORTEST_SECONDS = 0.15
_OVERHANG_SECONDS = 0.5  # of a listed stretch past the recording's end, as rounding leaves
_SILENT_DB = -70.0
_STEADY_DB = 5.0
# A single word, tightly cut, has no pause in which noise could be measured.
_SECONDS_TO_JUDGE_NOISE = 1.5
_NOISY_DB, _DROWNED_DB = 17.0, 7.0
_CLIPPED, _RUINED = 0.0005, 0.05


_Found = tuple[list[Utterance], list[Problem]]


def inspect_recording(
    id: str, text: str, path: Path, *, name: str
) -> tuple[Utterance | None, list[Problem]]:
    """One take, whole, if it is usable, and its problems. `name` is how messages call the file."""
    try:
        channels, rate = read_channels(path)
        pair = PairedRecording(id, text, File(path, name))
        (utterance,), problems = _inspect(pair, channels, rate, _digest(path, rate))
    except (UnusableAudio, OSError) as error:
        return None, [_unusable(id, name, error)]
    return utterance, problems


def inspect_pair(
    pair: PairedRecording, *, raw_rate: int | None = None, task: Task = SILENT
) -> _Found:
    """The usable utterances in a recording, several if it is long, and its problems."""
    path, name = pair.file.path, pair.file.name
    try:
        try:
            longest = 0 if _is_in_parts(pair.annotation) else _WHOLE_SECONDS
            channels, rate = read_channels(path, longest_seconds=longest, raw_rate=raw_rate)
        except TooLong:
            return _inspect_long(pair, open_long(path, raw_rate=raw_rate), task)
        return _inspect(pair, channels, rate, _digest(path, rate))
    except (UnusableAudio, OSError) as error:
        return [], [_unusable(pair.id, name, error)]


def _is_in_parts(annotation: Annotation | None) -> bool:
    """Whether a recording must be cut, however short it is."""
    return annotation is not None and (annotation.shared or annotation.listed)


def _unusable(id: str, name: str, error: UnusableAudio | OSError) -> Problem:
    if isinstance(error, UnusableAudio):
        return Problem(id, "error", f"{name}: {error.cause}")
    cause = f"cannot be read ({error.strerror or error}). Check that you may open it."
    return Problem(id, "error", f"{name}: {cause}")


def _digest(path: Path, rate: int) -> str:
    with path.open("rb") as file:
        digest = hashlib.file_digest(file, "sha256")
    if path.suffix.lower() == ".raw":
        digest.update(str(rate).encode())
    return digest.hexdigest()


def _inspect_long(pair: PairedRecording, audio: LongAudio, task: Task) -> _Found:
    path, name, seconds = pair.file.path, pair.file.name, audio.length / audio.rate
    annotation, problems = pair.annotation, []
    if len(pair.text) > MOST_CHARACTERS:
        raise UnusableAudio(
            path, f"its text has more than {MOST_CHARACTERS:,} characters. Split both."
        )
    if annotation and not annotation.listed:
        try:
            check_length(annotation, seconds, speech_end=0)
        except BadLabels as error:
            problems.append(_unused_labels(pair, annotation, error))
            if not pair.text:
                return [], problems
            annotation = None
    pieces, gaps = find_pieces(audio, pair.text, annotation, task)
    digest = _digest(path, audio.rate)
    # A clip that cannot be cut with confidence is still short enough to be aligned whole.
    if seconds <= LONGEST_SECONDS and not _is_in_parts(annotation) and (gaps or not pieces):
        return _inspect(pair, audio.read(0, audio.length), audio.rate, digest)
    if not pieces:
        cause = (
            "it cannot be cut into sentences, as its text was not found in it. Check that "
            "the text is that of this recording alone, or mark the sentences in a TextGrid."
        )
        return [], [*problems, Problem(pair.id, "error", f"{name}: {cause}")]
    for gap in gaps:
        text = gap.text if len(gap.text) <= 80 else f"{gap.text[:55]} … {gap.text[-20:]}"
        cause = f'it does not match its text, "{text}"' if text else "it is not in the text"
        if gap.start == gap.end:
            cause = f'"{text}" is in the text, but is not heard'
        message = f"{_stretch(name, gap)}: {cause}. Make the text what is said, or do without it."
        problems.append(Problem(piece_id(pair.id, gap.start), "error", message, "unmatched"))
    utterances = []
    for piece in pieces:
        task.check()
        piece = replace(piece, end=max(seconds, piece.start)) if math.isinf(piece.end) else piece
        first, stop = (
            round(min(max(t, 0), seconds) * audio.rate) for t in (piece.start, piece.end)
        )
        span = (first, max(first, stop))
        file = replace(pair.file, name=_stretch(name, piece))
        timed = annotation.near(piece) if annotation and annotation.timed else None
        part = PairedRecording(piece.id or piece_id(pair.id, piece.start), piece.text, file, timed)
        own = hashlib.sha256(f"{digest} {span}".encode()).hexdigest()
        try:
            if piece.id and piece.end > seconds + _OVERHANG_SECONDS:
                cause = f"the recording ends at {seconds:.1f} s. Mend the times in the list."
                raise UnusableAudio(path, cause)
            if piece.id and piece.end - piece.start > LONGEST_SECONDS:
                cause = f"it is longer than {LONGEST_SECONDS:.0f} s. List it as shorter stretches."
                raise UnusableAudio(path, cause)
            if piece.end - piece.start > LONGEST_SECONDS:
                raise UnusableAudio(path, "it has no pause to cut at. Record shorter sentences.")
            usable, found = _inspect(part, audio.read(*span), audio.rate, own, span)
        except UnusableAudio as error:
            usable, found = [], [_unusable(part.id, file.name, error)]
        utterances += usable
        problems += found
    return utterances, problems


def _stretch(name: str, interval: Interval) -> str:
    start, end = (f"{int(t) // 60}:{int(t) % 60:02}" for t in (interval.start, interval.end + 0.5))
    return f"{name}, {start} to {end}" if interval.end > interval.start else f"{name}, at {start}"


def _inspect(
    pair: PairedRecording,
    channels: Frames,
    rate: int,
    digest: str,
    span: tuple[int, int] | None = None,
) -> _Found:
    """Raises UnusableAudio."""
    path, seconds = pair.file.path, len(channels) / rate
    if seconds < _SHORTEST_SECONDS:
        raise UnusableAudio(path, f"{seconds:.2f} s is too short for speech. Record it again.")
    samples = to_mono(channels)
    measures = measure(samples, rate)
    clipped = clipped_share(channels)
    problems = [
        Problem(pair.id, "warning", f"{pair.file.name}: {cause}", kind)
        for kind, cause in _judge(path, measures, clipped, seconds).items()
    ]
    if dead := dead_channels(channels):
        problems.append(_dead_channel(pair, dead[0], channels.shape[1]))
    labels, start = None, span[0] / rate if span else 0.0
    if annotation := pair.annotation:
        try:
            if span is None:
                check_length(annotation, seconds, speech_end=measures.speech_end)
            labels = labels_between(annotation, start, start + seconds)
        except BadLabels as error:
            problems.append(_unused_labels(pair, annotation, error))
            if not pair.text:
                return [], problems
    utterance = Utterance(
        pair.id,
        pair.text,
        path,
        seconds,
        rate,
        measures.bandwidth_hz,
        measures.level_db,
        digest,
        span,
        labels,
        noise_db=measures.floor_db if seconds >= _SECONDS_TO_JUDGE_NOISE else None,
        clipped=clipped,
        silent_seconds=seconds - speech_seconds(samples, rate),
    )
    return [utterance], problems


def _dead_channel(pair: PairedRecording, number: int, count: int) -> Problem:
    which = f"the {('left', 'right')[number - 1]} channel" if count == 2 else f"channel {number}"
    message = (
        f"{pair.file.name}: {which} is dead, so the voice is made without it. "
        "That does no harm, but recording in mono would save space."
    )
    return Problem(pair.id, "warning", message, "dead channel")


def _unused_labels(pair: PairedRecording, annotation: Annotation, error: BadLabels) -> Problem:
    message = error.about(annotation.source)
    if pair.text:
        return Problem(pair.id, "warning", f"{message} Only the text is used.")
    return Problem(pair.id, "error", message)


def _judge(path: Path, measures: SignalMeasures, clipped: float, seconds: float) -> dict[str, str]:
    """The warnings, by kind. Raises UnusableAudio for what is worse."""
    if measures.level_db < _SILENT_DB:
        raise UnusableAudio(path, "it is silent. Check the microphone and record it again.")
    if measures.tonal or (measures.swing_db < _STEADY_DB and seconds >= 0.5):
        raise UnusableAudio(path, "it holds a tone or steady noise, no speech. Record it again.")
    warnings = {}
    if clipped >= _CLIPPED:
        cause = f"{clipped:.1%} of its samples are clipped. Record it again with less gain."
        if clipped >= _RUINED:
            raise UnusableAudio(path, cause)
        warnings["clipped"] = cause
    above_noise_db = measures.level_db - measures.floor_db
    if seconds >= _SECONDS_TO_JUDGE_NOISE and above_noise_db < _NOISY_DB:
        cause = (
            f"it is noisy: the speech is only {above_noise_db:.0f} dB above the background. "
            "Record it again somewhere quieter, or nearer the microphone."
        )
        if above_noise_db < _DROWNED_DB:
            raise UnusableAudio(path, cause)
        warnings["noisy"] = cause
    return warnings
