"""A corpus that is being recorded: its folder, its takes, and the prompt to read next."""

import contextlib
import io
import os
import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field, replace
from pathlib import Path

import soundfile

from voicebuilder_core.arrays import Samples
from voicebuilder_core.corpus.checks.advice import Verdict, is_it_enough
from voicebuilder_core.corpus.checks.amounts import sentence_count
from voicebuilder_core.corpus.checks.coverage import Coverage
from voicebuilder_core.errors import ProjectError, VoicebuilderError
from voicebuilder_core.execution.progress import SILENT, Task
from voicebuilder_core.recording.order import PromptOrder
from voicebuilder_core.recording.take_checks import TakeFindings, check_take
from voicebuilder_core.storage.atomic import atomic_write
from voicebuilder_core.storage.json_files import read_json, write_json
from voicebuilder_core.storage.records import SPARSE
from voicebuilder_core.storage.text_files import read_text_file
from voicebuilder_core.text.languages import front_end
from voicebuilder_core.text.sentence import Sentence

_PLAN_FILE, _KIND, _VERSION = "recording.json", "recording plan", 1
_TAKES, _TAKE_FILES = "takes", "[!.]*.wav"
_SPARE = ".spare"  # hidden, so that no importer reads it
_NAME = re.compile(r"take_(\d+)\.wav")


@dataclass(frozen=True)
class RecordingPlan:
    """name: the voice's, if it is not the folder's."""

    language: str
    prompts: tuple[str, ...]
    skipped: tuple[str, ...] = ()
    name: str = field(default="", metadata=SPARSE)


@dataclass(frozen=True)
class Take:
    text: str
    path: Path
    seconds: float
    findings: TakeFindings | None = None  # known for those made since the folder was opened

    @property
    def kept(self) -> bool:
        return self.path.parent.name != _SPARE


def is_recording_folder(folder: Path) -> bool:
    return os.path.isfile(folder / _PLAN_FILE) and os.path.isdir(folder / _TAKES)  # noqa: PTH112, PTH113


def has_takes(folder: Path) -> bool:
    return is_recording_folder(folder) and any((folder / _TAKES).glob(_TAKE_FILES))


def read_plan(folder: Path) -> RecordingPlan:
    return read_json(folder / _PLAN_FILE, RecordingPlan, kind=_KIND, version=_VERSION)


def write_plan(folder: Path, plan: RecordingPlan) -> None:
    """Start a recording folder, or give one other prompts. Its takes stay."""
    with _writing(folder):
        folder.mkdir(parents=True, exist_ok=True)
        if not is_recording_folder(folder) and any(
            path.name != _TAKES or any(path.iterdir()) for path in folder.glob("[!.]*")
        ):
            raise ProjectError(
                f"{folder}: holds other files, which Voicebuilder never changes. "
                "Record into a new or empty folder."
            )
        (folder / _TAKES).mkdir(exist_ok=True)
    write_json(folder / _PLAN_FILE, plan, kind=_KIND, version=_VERSION)


class Takes:
    """Each take is a WAV file with its text beside it. No take is ever deleted or overwritten.

    sentences: what they amount to, by `sentence_count`. prompt: the one to read next, if any.
    """

    def __init__(self, folder: Path, *, task: Task = SILENT) -> None:
        self.folder, self.plan = folder, read_plan(folder)
        self._reader = front_end(self.plan.language)
        self.takes = list(self._read_takes())
        self._recorded = {take.text: self._reader.read(take.text) for take in self.takes}
        self._order = PromptOrder(self.plan.prompts, self._read_prompts(task))
        self._update()

    @property
    def name(self) -> str:
        return self.plan.name or self.folder.name

    @property
    def seconds(self) -> float:
        return sum(take.seconds for take in self.takes)

    @property
    def verdict(self) -> Verdict:
        return is_it_enough(self.sentences, self.seconds, self.coverage)

    def words_of(self, text: str) -> str:
        """As a build will expect them to be said."""
        return " ".join(word.text for word in self._reader.read(text).words)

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
        with _writing(self.folder):
            spare = self.folder / _SPARE / self._new_name()
            sound = io.BytesIO()  # libsndfile would not say why a write failed
            soundfile.write(sound, samples.clip(-1, 1), rate, format="WAV", subtype="PCM_24")
            for path, data in (
                (_text_file(spare), f"{text}\n".encode()),
                (spare, sound.getvalue()),
            ):
                with atomic_write(path) as file:
                    file.write(data)
            sentence = self._reader.read(text)
            findings = TakeFindings(False, (mishap,)) if mishap else check_take(spare, sentence)
            take = Take(text, spare, len(samples) / rate, findings)
            if not findings.usable:
                return take
            take = self._move(take, _TAKES)
            self.takes.append(take)
            self._recorded[text] = sentence
            if redoes in self.takes:
                self.takes.remove(redoes)
                self._move(redoes, _SPARE)
        self._update()
        return take

    def skip(self) -> None:
        if self.prompt is not None:
            plan = replace(self.plan, skipped=(*self.plan.skipped, self.prompt))
            write_plan(self.folder, plan)
            self.plan = plan
            self._update()

    def _update(self) -> None:
        self.coverage = Coverage.of(self._recorded.values(), self._reader.phone_set.names)
        self.sentences = sentence_count(self._recorded.values())
        self.prompt = self._order.next(self._recorded, self.coverage, skipped=self.plan.skipped)
        self.prompts_left = len(set(self.plan.prompts) - {*self._recorded, *self.plan.skipped})

    def _read_prompts(self, task: Task) -> Iterable[Sentence]:
        for number, prompt in enumerate(self.plan.prompts):
            task.report(number / len(self.plan.prompts))
            yield self._reader.read(prompt)

    def _read_takes(self) -> Iterable[Take]:
        """A take that was damaged or deleted is passed over, so that its prompt comes again."""
        for path in sorted((self.folder / _TAKES).glob(_TAKE_FILES)):
            with (
                contextlib.suppress(VoicebuilderError, soundfile.SoundFileError, OSError),
                path.open("rb") as file,
            ):
                text = " ".join(read_text_file(_text_file(path)).split())
                yield Take(text, path, soundfile.info(file).duration)

    def _new_name(self) -> str:
        """A number is never used twice, so that edits of an earlier take do not pass to this."""
        paths = [path for home in (_TAKES, _SPARE) for path in (self.folder / home).glob("*.wav")]
        numbers = [int(match[1]) for path in paths if (match := _NAME.fullmatch(path.name))]
        return f"take_{max(numbers, default=0) + 1:04}.wav"

    def _move(self, take: Take, home: str) -> Take:
        path = self.folder / home / take.path.name
        path.parent.mkdir(exist_ok=True)
        for old, new in ((_text_file(take.path), _text_file(path)), (take.path, path)):
            with contextlib.suppress(FileNotFoundError):
                old.replace(new)
        return replace(take, path=path)


def _text_file(recording: Path) -> Path:
    return recording.with_suffix(".txt")


@contextlib.contextmanager
def _writing(folder: Path) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        raise ProjectError(
            f"{folder}: cannot hold recordings ({error.strerror or error}). "
            "Choose a folder that you may write to and that has free space."
        ) from error
