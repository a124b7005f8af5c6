"""A folder of recordings and text, in any known layout, as a Corpus."""

import os
from collections.abc import Callable, Sequence
from dataclasses import replace
from pathlib import Path
from statistics import median

from voicebuilder_core.corpus.audio import RATES
from voicebuilder_core.corpus.checks.inspection import inspect_pair
from voicebuilder_core.corpus.checks.lengths import unlike_lengths
from voicebuilder_core.corpus.choices import ChoiceNeeded, Choices, Question
from voicebuilder_core.corpus.contents import VOICE_RATES, Corpus, Problem, Utterance
from voicebuilder_core.corpus.readers.files import Folder
from voicebuilder_core.corpus.readers.label_search import question_file
from voicebuilder_core.corpus.readers.opening import open_source
from voicebuilder_core.corpus.readers.pairing import PairedRecording, pair_up
from voicebuilder_core.corpus.readers.transcripts import Hints, one_warning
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
    transcript: str = "",
    id_column: str | int = "",
    text_column: str | int = "",
    language: str = "",
    letters: bool = False,
    project: str | os.PathLike[str] | None = None,
    jobs: int | None = None,
    progress: Progress | None = None,
) -> Corpus:
    """Read a corpus from its folder, its transcript file or a ZIP. Its files are never changed.

    Whatever cannot be used is left out and named in `Corpus.problems`. Raises CorpusError if
    there is no corpus at `path`, or if it has several speakers and `speaker` names none of them.
    `raw_rate` is the sample rate of headerless `.raw` recordings, which cannot do without it.

    Where several files or columns could be meant, `language` counts as evidence. If it is still
    unclear, CorpusError names them: choose with `transcript`, `id_column` and `text_column`.
    Text that looks like phones is left out, unless the voice is to be spelt by its `letters`.
    A ZIP is unpacked inside `project`, or else in a temporary folder until Python exits.
    """
    return load_with(
        inspect_pair,
        path,
        speaker=speaker,
        raw_rate=raw_rate,
        hints=Hints(Choices(transcript, str(id_column), str(text_column)), language, letters),
        project=None if project is None else Path(project).expanduser(),
        jobs=jobs,
        progress=progress,
    )


def load_with(
    inspect: Callable[..., tuple[list[Utterance], list[Problem]]],
    path: str | os.PathLike[str],
    *,
    speaker: str | None = None,
    raw_rate: int | None = None,
    hints: Hints | None = None,
    project: Path | None = None,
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
    hints = hints or Hints()
    folder, transcript = open_source(path, source, hints, project, task)
    questions = _most_doubtful(transcript.questions)
    if any(question.certainty == "open" for question in questions):
        raise ChoiceNeeded(questions)
    pairs, unpaired = pair_up(transcript, folder, speaker=speaker)
    if raw_rate is None:
        _ask_for_rate(pairs, folder)
    utterances: list[Utterance] = []
    problems = [*_doubts(questions, hints.choices), *transcript.problems, *unpaired]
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
        folder.root,
        transcript.layout,
        tuple(utterances),
        (),
        source,
        speaker,
        raw_rate,
        choices=hints.choices,
        readings=transcript.readings,
        questions=tuple(question for question in questions if question.has_options),
        archive=None if folder.title == folder.root else folder.title,
    )
    if any(each.labels and each.labels.contexts for each in utterances):
        corpus = replace(corpus, question_file=question_file(folder))
    problems = [*_with_one_dead_channel(problems), *unlike_lengths(utterances)]
    problems += [*_narrow_recordings(corpus), *_identical_recordings(corpus)]
    task.report(1)
    return replace(corpus, problems=tuple(problems))


def _most_doubtful(questions: Sequence[Question]) -> tuple[Question, ...]:
    """One for each subject, as a choice holds for all of a corpus's lists."""
    doubt = ("open", "guessed", "settled")
    by_subject: dict[str, Question] = {}
    for question in sorted(questions, key=lambda question: doubt.index(question.certainty)):
        by_subject.setdefault(question.subject, question)
    return tuple(by_subject.values())


def _doubts(questions: Sequence[Question], choices: Choices) -> list[Problem]:
    messages = [question.message for question in questions if question.certainty == "guessed"]
    asked = {question.subject for question in questions}
    for subject, chosen in (("id_column", choices.id_column), ("text_column", choices.text_column)):
        if chosen and subject not in asked:
            messages.append(f'The text has no columns, so the choice of "{chosen}" has no effect.')
    return [Problem("", "warning", message, "pairing") for message in messages]


def _with_one_dead_channel(problems: list[Problem]) -> list[Problem]:
    """A microphone in one socket of two leaves every recording so."""
    dead = [problem for problem in problems if problem.kind == "dead channel"]
    return [*(each for each in problems if each.kind != "dead channel"), *one_warning(dead)]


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
        f"{folder.title}: the recordings are raw audio, which does not state its sample rate. "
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
