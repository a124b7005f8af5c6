"""A corpus that is being recorded: its takes, and the prompt to read next."""

import contextlib
import io
import re
from collections.abc import Collection, Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from statistics import median

import soundfile

from voicebuilder_core.arrays import Samples
from voicebuilder_core.corpus.checks.advice import Verdict, is_it_enough
from voicebuilder_core.corpus.checks.amounts import FEWEST_PHONES, phone_count, sentence_count
from voicebuilder_core.corpus.checks.coverage import Coverage
from voicebuilder_core.corpus.checks.speech_time import speech_seconds
from voicebuilder_core.execution.progress import SILENT, Task
from voicebuilder_core.recording.folder import (
    SPARE,
    TAKES,
    RecordingPlan,
    inspect_takes,
    read_plan,
    text_file,
    write_plan,
    writing,
)
from voicebuilder_core.recording.order import PromptOrder
from voicebuilder_core.recording.script import own_phrases
from voicebuilder_core.recording.take_checks import Ear, TakeFindings, check_take
from voicebuilder_core.storage.atomic import atomic_write
from voicebuilder_core.text.languages import FrontEnd, front_end
from voicebuilder_core.text.sentence import Sentence

_NAME = re.compile(r"take_(\d+)\.wav")
_PACED_TAKES = (3, 20)  # the fewest that show the speaker's pace, and the latest that count
_ORDINARY_PHONES_A_SECOND = 12.0


@dataclass(frozen=True)
class Take:
    """seconds: of speech."""

    text: str
    path: Path
    seconds: float
    findings: TakeFindings | None = None  # known for those made since the folder was opened

    @property
    def kept(self) -> bool:
        return self.path.parent.name != SPARE

    @property
    def can_be_kept_anyway(self) -> bool:
        return not self.kept and self.findings is not None and self.findings.may_be_right


@dataclass(frozen=True)
class Holdings:
    """What a project has besides these takes: the `texts` and `seconds` of its other speech.

    left_out: the file names of the takes that it does without, whose prompts come again.
    """

    texts: tuple[str, ...] = ()
    seconds: float = 0.0
    left_out: frozenset[str] = frozenset()


class Takes:
    """Each take is a WAV file with its text beside it. No take is ever deleted or overwritten.

    sentences, seconds, coverage: what they and the holdings amount to. See `sentence_count`.
    prompt: the one to read next, if any. The user's own phrases come before the script's.
    """

    def __init__(
        self,
        folder: Path,
        *,
        holdings: Holdings | None = None,
        reader: FrontEnd | None = None,
        ear: Ear | None = None,
        task: Task = SILENT,
    ) -> None:
        """reader: with the user's lexicon. Without an `ear`, only the takes' length is checked."""
        self.folder, self.plan = folder, read_plan(folder)
        self._holdings = holdings = holdings or Holdings()
        self._reader, self._ear = reader or front_end(self.plan.language), ear
        measuring, reading_held, reading_prompts = task.parts(3)
        # A take that was damaged or deleted is passed over, so that its prompt comes again.
        self.takes = [
            Take(one.text, one.path, one.speech_seconds)
            for one in inspect_takes(folder, task=measuring)[0]
            if one.path.name not in holdings.left_out
        ]
        self._recorded = {take.text: self._reader.read(take.text) for take in self.takes}
        held = self._read(holdings.texts, reading_held)
        self._held_coverage, self._held_sentences = Coverage.of(held), sentence_count(held)
        self._order = PromptOrder(self.plan.prompts, self._read(self.plan.prompts, reading_prompts))
        self._update()

    @property
    def name(self) -> str:
        return self.plan.name or self.folder.name

    @property
    def seconds(self) -> float:
        return self._holdings.seconds + sum(take.seconds for take in self.takes)

    @property
    def verdict(self) -> Verdict:
        return is_it_enough(self.sentences, self.seconds, self.coverage)

    def words_of(self, text: str) -> str:
        """As a build will expect them to be said."""
        return " ".join(word.text for word in self._reader.read(text).words)

    def seconds_to_say(self, text: str) -> float:
        return phone_count(self._reader.read(text)) / (self._pace() or _ORDINARY_PHONES_A_SECOND)

    def add(
        self,
        text: str,
        samples: Samples,
        rate: int,
        *,
        mishap: str = "",
        redoes: Take | None = None,
    ) -> Take:
        """A take that is unusable, or had a `mishap`, goes to the spares and replaces nothing."""
        with writing(self.folder):
            spare = self.folder / SPARE / self._new_name()
            sound = io.BytesIO()  # libsndfile would not say why a write failed
            soundfile.write(sound, samples.clip(-1, 1), rate, format="WAV", subtype="PCM_24")
            for path, data in ((text_file(spare), f"{text}\n".encode()), (spare, sound.getvalue())):
                with atomic_write(path) as file:
                    file.write(data)
        if mishap:
            findings = TakeFindings(False, (mishap,))
        else:
            sentence = self._reader.read(text)
            findings = check_take(spare, sentence, ear=self._ear, usual_pace=self._pace())
        take = Take(text, spare, speech_seconds(samples, rate), findings)
        return self.keep(take, redoes=redoes) if findings.usable else take

    def keep(self, take: Take, *, redoes: Take | None = None) -> Take:
        """Bring it from the spares into the corpus, whatever was found in it."""
        with writing(self.folder):
            take = self._move(take, TAKES)
            self.takes.append(take)
            self._recorded[take.text] = self._reader.read(take.text)
            if redoes in self.takes:
                self.takes.remove(redoes)
                self._move(redoes, SPARE)
        self._update()
        return take

    def skip(self) -> None:
        if self.prompt is not None:
            self._change(replace(self.plan, skipped=(*self.plan.skipped, self.prompt)))

    def set_phrases(self, text: str) -> None:
        """A phrase to a line, in place of those before. Raises TextError, and changes nothing.

        The take of a phrase that is dropped stays, as an ordinary recording.
        """
        phrases = own_phrases(text, self._reader)
        skipped = tuple(one for one in self.plan.skipped if one not in phrases)
        self._change(replace(self.plan, phrases=phrases, skipped=skipped))

    def _change(self, plan: RecordingPlan) -> None:
        write_plan(self.folder, plan)
        self.plan = plan
        self._update()

    def _update(self) -> None:
        held, plan = set(self._holdings.texts), self.plan
        new = [sentence for text, sentence in self._recorded.items() if text not in held]
        self.coverage = self._held_coverage + Coverage.of(new, self._reader.phone_set.names)
        self.sentences = self._held_sentences + sentence_count(new)
        done = {*self._recorded, *plan.skipped}
        self.phrases_left = [phrase for phrase in plan.phrases if phrase not in done]
        self.prompts_left = len(set(plan.prompts) - done - held)
        self.prompt = next(iter(self.phrases_left), None) or self._order.next(
            self._recorded, self.coverage, skipped=done | held
        )

    def _pace(self) -> float | None:
        """The speaker's usual phones a second, once there are takes to tell it."""
        fewest, latest = _PACED_TAKES
        sizes = [(phone_count(self._recorded[t.text]), t.seconds) for t in self.takes[-latest:]]
        paces = [
            phones / seconds for phones, seconds in sizes if phones >= FEWEST_PHONES and seconds
        ]
        return median(paces) if len(paces) >= fewest else None

    def _read(self, texts: Collection[str], task: Task) -> Sequence[Sentence]:
        sentences = []
        for number, text in enumerate(texts):
            task.report(number / len(texts))
            sentences.append(self._reader.read(text))
        return sentences

    def _new_name(self) -> str:
        """A number is never used twice, so that edits of an earlier take do not pass to this."""
        paths = [path for home in (TAKES, SPARE) for path in (self.folder / home).glob("*.wav")]
        numbers = [int(match[1]) for path in paths if (match := _NAME.fullmatch(path.name))]
        return f"take_{max(numbers, default=0) + 1:04}.wav"

    def _move(self, take: Take, home: str) -> Take:
        path = self.folder / home / take.path.name
        path.parent.mkdir(exist_ok=True)
        for old, new in ((text_file(take.path), text_file(path)), (take.path, path)):
            with contextlib.suppress(FileNotFoundError):
                old.replace(new)
        return replace(take, path=path)
