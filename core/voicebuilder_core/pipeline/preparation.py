"""The first half of a build: from a corpus to frames, with the phones found in them."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass

from voicebuilder_core.acoustics.analysis import without_rumble
from voicebuilder_core.adaptation.base import Base
from voicebuilder_core.adaptation.lessons import lacking_phones
from voicebuilder_core.arrays import Samples
from voicebuilder_core.corpus.checks.room_advice import with_findings
from voicebuilder_core.corpus.contents import Corpus, Problem, recording_id
from voicebuilder_core.errors import CorpusError
from voicebuilder_core.execution.progress import Task
from voicebuilder_core.pipeline.alignment import Alignments, find_phones
from voicebuilder_core.pipeline.analysis import Analysis, analyse_corpus
from voicebuilder_core.pipeline.bases import BaseVoice
from voicebuilder_core.pipeline.cleaning import plan_cleaning
from voicebuilder_core.pipeline.mismatches import without_mismatches
from voicebuilder_core.pipeline.screening import Screened, screen_for_build
from voicebuilder_core.pipeline.stages import Result, Stages
from voicebuilder_core.project.settings import AUTO_BASE, NO_BASE, BuildSettings
from voicebuilder_core.project.splits import Split, split_recordings
from voicebuilder_core.project.steps import ANALYSIS, TEXT
from voicebuilder_core.text.user_lexicon import Lexicon


@dataclass(frozen=True)
class Prepared:
    """split: of the recordings that passed every stage. problems: with those and the others.

    bases: none if the corpus is large enough by itself.
    """

    corpus: Corpus
    settings: BuildSettings
    lexicon: Lexicon
    screened: Screened
    analysis: Analysis
    phones: Result[Alignments]
    split: Split
    problems: tuple[Problem, ...]
    bases: tuple[Base, ...]

    def audio_of(self, name: str) -> Samples:
        """A recording's samples as they were analysed."""
        utterance = next(one for one in self.corpus.utterances if one.id == name)
        analysis, rate = self.analysis, self.analysis.frame_format.rate
        samples = analysis.audio.read(utterance, rate)
        return without_rumble(samples, rate, analysis.pitch_range)


def prepare(
    stages: Stages,
    corpus: Corpus,
    settings: BuildSettings,
    lexicon: Lexicon,
    base_voices: Sequence[BaseVoice] = (),
) -> Prepared:
    """Each stage may set recordings aside, and says so at once."""
    problems: list[Problem] = []

    def note(found: Sequence[Problem]) -> None:
        problems.extend(found)
        for problem in found:
            stages.progress.message(problem.in_build)

    reading = Task(stages.progress, TEXT.name)
    screened = screen_for_build(corpus, settings, lexicon, reading)
    words = {
        name: " ".join(word.text for word in sentence.words)
        for name, sentence in screened.sentences.items()
    }
    split = split_recordings(words, settings.test_ids)
    audio = plan_cleaning(screened.corpus, split.test, settings.clean, stages.cache, reading)
    note(with_findings(screened.corpus, audio.plan.survey).problems)
    note(_unknown_test_ids(settings.test_ids, words))
    split = _narrowed(split, words, corpus)

    analysis = analyse_corpus(
        screened.corpus,
        set(split.test),
        settings,
        audio,
        stages.cache,
        jobs=stages.jobs,
        dask=stages.dask,
        task=Task(stages.progress, ANALYSIS.name),
    )
    stages.reports[ANALYSIS.name] = analysis.report
    note(analysis.problems)
    split = _narrowed(split, analysis.features, corpus)

    bases: tuple[Base, ...] = ()
    if lacking_phones(screened.sentences[name] for name in split.training):
        bases = tuple(one.for_speaker(screened.language, screened.phone_set) for one in base_voices)
    elif settings.base not in (AUTO_BASE, NO_BASE):
        note([Problem("", "warning", "There is so much speech that the base voice is not used.")])
    phones = find_phones(stages, screened, analysis, split, settings.estimation, bases)
    note([_too_short(name) for name in sorted(analysis.features.keys() - phones.value.by_id)])
    split = _narrowed(split, phones.value.by_id, corpus)

    phones, mismatched = without_mismatches(stages, phones, analysis, split)
    note(mismatched)
    split = _narrowed(split, phones.value.by_id, corpus)
    return Prepared(
        corpus, settings, lexicon, screened, analysis, phones, split, tuple(problems), bases
    )


def _unknown_test_ids(test_ids: Collection[str], names: Collection[str]) -> list[Problem]:
    unknown = sorted(set(test_ids) - {*names, *map(recording_id, names)})
    if not unknown:
        return []
    message = (
        f'{len(unknown)} of the test ids, such as "{unknown[0]}", name no usable '
        "recording. Check their spelling."
    )
    return [Problem("", "warning", message)]


def _too_short(name: str) -> Problem:
    message = (
        f'The recording "{name}" has too little speech for its text. '
        "Check that the text belongs to it."
    )
    return Problem(name, "error", message)


def _narrowed(split: Split, usable: Collection[str], corpus: Corpus) -> Split:
    split = split.within(usable)
    if not split.training:
        cause = "every usable one is a test recording" if split.test else "none is usable"
        raise CorpusError(
            f"{corpus.root}: no recordings are left to learn from, as {cause}. "
            "Mend the problems that were named, or add recordings."
        )
    return split
