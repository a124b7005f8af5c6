"""A folder of recordings and text, in any known layout, as a Corpus."""

import os
from collections.abc import Callable
from dataclasses import replace
from pathlib import Path
from statistics import median

from voicebuilder_core.corpus.audio import AUDIO_SUFFIXES, RATES
from voicebuilder_core.corpus.checks.inspection import inspect_pair
from voicebuilder_core.corpus.contents import VOICE_RATES, Corpus, Problem, Utterance
from voicebuilder_core.corpus.readers.files import Folder, file_in
from voicebuilder_core.corpus.readers.label_search import (
    LABEL_SUFFIXES,
    label_files,
    question_file,
    with_labels,
)
from voicebuilder_core.corpus.readers.layouts import (
    LOOKED_FOR,
    NoTranscript,
    Transcript,
    find_transcript,
    read_list,
)
from voicebuilder_core.corpus.readers.pairing import PairedRecording, pair_up
from voicebuilder_core.corpus.readers.written_lists import has_notes, open_written
from voicebuilder_core.errors import CorpusError, SettingsError
from voicebuilder_core.execution.parallel import ordered_map
from voicebuilder_core.execution.progress import Progress, Step, Task

_WIDEBAND_RATE = 16000
_DULL_HZ = 5000


class RateNeeded(CorpusError):
    """The recordings are headerless. `likely` is the rate that their labels suggest, if any."""

    def __init__(self, message: str, likely: int | None) -> None:
        super().__init__(message)
        self.likely = likely


def load_corpus(
    path: str | os.PathLike[str],
    *,
    speaker: str | None = None,
    raw_rate: int | None = None,
    jobs: int | None = None,
    progress: Progress | None = None,
) -> Corpus:
    """Read a corpus from its folder, or from its transcript file. Nothing is written.

    Whatever cannot be used is left out and named in `Corpus.problems`. Raises CorpusError if
    there is no corpus at `path`, or if it has several speakers and `speaker` names none of them.
    `raw_rate` is the sample rate of headerless `.raw` recordings, which cannot do without it.
    """
    return load_with(
        inspect_pair, path, speaker=speaker, raw_rate=raw_rate, jobs=jobs, progress=progress
    )


def load_with(
    inspect: Callable[..., tuple[list[Utterance], list[Problem]]],
    path: str | os.PathLike[str],
    *,
    speaker: str | None = None,
    raw_rate: int | None = None,
    jobs: int | None = None,
    progress: Progress | None = None,
) -> Corpus:
    """`load_corpus`, with `inspect` in the place of `inspect_pair`."""
    if raw_rate is not None and raw_rate not in RATES:
        raise SettingsError(f"{raw_rate} Hz is no rate for speech. Give one such as 48000.")
    progress = progress or Progress()
    progress.plan([Step("import", "Reading the recordings", 1)])
    task = Task(progress, "import")
    task.report(0)
    source = Path(os.path.abspath(os.path.expanduser(path)))  # noqa: PTH100, PTH111
    if has_notes(source):
        folder, transcript = open_written(source, lambda own: _open(own, own, task), task)
    else:
        folder, transcript = _open(path, source, task)
    pairs, unpaired = pair_up(transcript, folder, speaker=speaker)
    if raw_rate is None:
        _ask_for_rate(pairs, folder)
    utterances: list[Utterance] = []
    problems = [*transcript.problems, *unpaired]
    for name in folder.unreadable:
        message = f"{name}: the folder cannot be listed. Check that you may open it."
        problems.append(Problem("", "warning", message))
    for usable, found in ordered_map(
        lambda pair: inspect(pair, raw_rate=raw_rate, task=task),
        pairs,
        jobs=jobs,
        task=task,
    ):
        utterances += usable
        problems += found
    corpus = Corpus(
        folder.root, transcript.layout, tuple(utterances), (), source, speaker, raw_rate
    )
    if any(each.labels and each.labels.contexts for each in utterances):
        corpus = replace(corpus, question_file=question_file(folder))
    problems += [*_narrow_recordings(corpus), *_identical_recordings(corpus)]
    task.report(1)
    return replace(corpus, problems=tuple(problems))


def _open(given: str | os.PathLike[str], path: Path, task: Task) -> tuple[Folder, Transcript]:
    try:
        if not os.fspath(given) or not path.exists():
            raise CorpusError(f"{given}: there is no such folder or file. Check the name.")
        if path.is_dir():
            folder = Folder(path, task)
            return folder, _find(folder, task)
        if path.suffix.lower() in AUDIO_SUFFIXES:
            raise CorpusError(f"{path}: is one recording. Choose the folder that holds them all.")
        root = path.parent.parent if path.parent.name.lower() == "etc" else path.parent
        folder = Folder(root, task)
        if path.suffix.lower() in (".txt", *LABEL_SUFFIXES) and folder.namesakes(path.stem):
            return folder, _find(folder, task)
        transcript = read_list(file_in(root, path), folder)
    except OSError as error:
        raise CorpusError(
            f"{error.filename or path}: cannot be read ({error.strerror or error}). "
            "Check the name, and that you may open it."
        ) from error
    if not any(entry.text for entry in transcript.entries):
        raise CorpusError(f"{path}: has no lines with an id and its text. {LOOKED_FOR}")
    return folder, with_labels(transcript, folder, task)


def _find(folder: Folder, task: Task) -> Transcript:
    try:
        return with_labels(find_transcript(folder, task), folder, task)
    except NoTranscript:
        if not any(folder.namesakes(file.stem) for file in label_files(folder)):
            raise
        return with_labels(None, folder, task)


def _ask_for_rate(pairs: list[PairedRecording], folder: Folder) -> None:
    """A stray raw file among others is only left out."""
    raw = [pair for pair in pairs if pair.file.suffix == ".raw" and pair.file.path.is_file()]
    if 2 * len(raw) <= len(pairs):
        return
    rates = [
        pair.file.path.stat().st_size / 2 / end
        for pair in raw
        if pair.annotation and pair.annotation.phones and (end := pair.annotation.phones[-1].end)
    ]
    likely = min(VOICE_RATES, key=lambda rate: abs(rate - median(rates))) if rates else None
    hint = f" Their labels suggest {likely} Hz." if likely else ""
    raise RateNeeded(
        f"{folder.root}: the recordings are raw audio, which does not state its sample rate. "
        f"Give it with --raw-rate.{hint}",
        likely,
    )


def _narrow_recordings(corpus: Corpus) -> list[Problem]:
    if not corpus.utterances:
        return []
    if corpus.best_rate(VOICE_RATES[-1]) < _WIDEBAND_RATE:
        message = (
            "The recordings have telephone quality (as if sampled at 8 kHz), so the voice will "
            "sound muffled. Record at 16 kHz or more if you can."
        )
        return [Problem("", "warning", message, "telephone")]
    return [
        Problem(
            each.id,
            "warning",
            f"{each.path.name}: holds no sound above {each.bandwidth_hz / 1000:.1f} kHz, so it is "
            "duller than the others. Record it again like them.",
            "dull",
        )
        for each in corpus.utterances
        if each.bandwidth_hz < _DULL_HZ
    ]


def _identical_recordings(corpus: Corpus) -> list[Problem]:
    first = {each.digest: each for each in reversed(corpus.utterances)}
    copies = [each for each in corpus.utterances if first[each.digest].text != each.text]
    return [
        Problem(
            each.id,
            "warning",
            f"{each.path.name}: is the same recording as {first[each.digest].path.name}, but has "
            "other text. Check which text is right.",
            "same audio",
        )
        for each in copies
    ]
