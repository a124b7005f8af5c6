"""A folder of recordings and text, in any known layout, as a Corpus."""

import os
from dataclasses import replace
from pathlib import Path

from voicebuilder_core.corpus.audio import AUDIO_SUFFIXES
from voicebuilder_core.corpus.files import Folder, file_in
from voicebuilder_core.corpus.inspection import inspect_recording
from voicebuilder_core.corpus.layouts import LOOKED_FOR, Transcript, find_transcript, read_list
from voicebuilder_core.corpus.model import VOICE_RATES, Corpus, Problem
from voicebuilder_core.corpus.pairing import pair_up
from voicebuilder_core.errors import CorpusError
from voicebuilder_core.parallel import ordered_map
from voicebuilder_core.progress import Progress, Step, Task

_WIDEBAND_RATE = 16000
_DULL_HZ = 5000


def load_corpus(
    path: str | os.PathLike[str],
    *,
    speaker: str | None = None,
    jobs: int | None = None,
    progress: Progress | None = None,
) -> Corpus:
    """Read a corpus from its folder, or from its transcript file. Nothing is written.

    Whatever cannot be used is left out and named in `Corpus.problems`. Raises CorpusError if
    there is no corpus at `path`, or if it has several speakers and `speaker` names none of them.
    """
    progress = progress or Progress()
    progress.plan([Step("import", "Reading the recordings", 1)])
    task = Task(progress, "import")
    task.report(0)
    source = Path(os.path.abspath(os.path.expanduser(path)))  # noqa: PTH100, PTH111
    folder, transcript = _open(path, source, task)
    pairs, unpaired = pair_up(transcript, folder, speaker=speaker)
    utterances, problems = [], [*transcript.problems, *unpaired]
    for name in folder.unreadable:
        message = f"{name}: the folder cannot be listed. Check that you may open it."
        problems.append(Problem("", "warning", message))
    for utterance, found in ordered_map(
        lambda pair: inspect_recording(pair.id, pair.text, pair.file.path, name=pair.file.name),
        pairs,
        jobs=jobs,
        task=task,
    ):
        utterances += [utterance] if utterance else []
        problems += found
    corpus = Corpus(folder.root, transcript.layout, tuple(utterances), (), source, speaker)
    problems += [*_narrow_recordings(corpus), *_identical_recordings(corpus)]
    task.report(1)
    return replace(corpus, problems=tuple(problems))


def _open(given: str | os.PathLike[str], path: Path, task: Task) -> tuple[Folder, Transcript]:
    try:
        if not os.fspath(given) or not path.exists():
            raise CorpusError(f"{given}: there is no such folder or file. Check the name.")
        if path.is_dir():
            folder = Folder(path, task)
            return folder, find_transcript(folder, task)
        if path.suffix.lower() in AUDIO_SUFFIXES:
            raise CorpusError(f"{path}: is one recording. Choose the folder that holds them all.")
        root = path.parent.parent if path.parent.name.lower() == "etc" else path.parent
        folder = Folder(root, task)
        if path.suffix.lower() == ".txt" and folder.namesakes(path.stem):
            return folder, find_transcript(folder, task)
        transcript = read_list(file_in(root, path), folder)
    except OSError as error:
        raise CorpusError(
            f"{error.filename or path}: cannot be read ({error.strerror or error}). "
            "Check the name, and that you may open it."
        ) from error
    if not any(entry.text for entry in transcript.entries):
        raise CorpusError(f"{path}: has no lines with an id and its text. {LOOKED_FOR}")
    return folder, transcript


def _narrow_recordings(corpus: Corpus) -> list[Problem]:
    if not corpus.utterances:
        return []
    if corpus.best_rate(VOICE_RATES[-1]) < _WIDEBAND_RATE:
        message = (
            "The recordings have telephone quality (as if sampled at 8 kHz), so the voice will "
            "sound muffled. Record at 16 kHz or more if you can."
        )
        return [Problem("", "warning", message)]
    return [
        Problem(
            each.id,
            "warning",
            f"{each.path.name}: holds no sound above {each.bandwidth_hz / 1000:.1f} kHz, so it is "
            "duller than the others. Record it again like them.",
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
        )
        for each in copies
    ]
