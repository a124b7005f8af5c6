"""Choosing what a blind test compares, and on which sentences."""

from pathlib import Path

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QCheckBox, QGridLayout, QPlainTextEdit, QSpinBox, QWidget

from voicebuilder.app import file_dialogs
from voicebuilder.app.listen.fields import choice_box
from voicebuilder.app.session import Session
from voicebuilder.app.theme import plain_label
from voicebuilder.app.widgets import Status, button, caption, column, row
from voicebuilder.app.workers import Job, run_in_background
from voicebuilder.phrases import count
from voicebuilder_core import Progress, Synthesis, TextError, Voice, load_voice
from voicebuilder_core.facade.basics import Task
from voicebuilder_core.facade.judging import (
    BlindTest,
    Contender,
    learnt_from,
    new_sentences,
    speakable_lines,
)
from voicebuilder_core.facade.speaking import capabilities, method_title

_PURPOSE = (
    "Find out which of two methods or voices you really prefer. You hear the same sentence from "
    "both, in an order that is kept from you, and choose the better. The result comes at the end."
)
_USUAL_PAIRS, _MOST_PAIRS = 20, 200
_FEWEST_PAIRS = 6  # with fewer, not even a clean sweep is significant


class BlindSide:
    """The fields for one contender. Its owner keeps `voices` in step with the box of voices."""

    def __init__(self, title: str, voices: list[Voice]) -> None:
        self._voices = voices
        self.label = caption(title)
        self.voice_box = choice_box(f"{title}: voice", characters=18)
        self.method_box = choice_box(f"{title}: method", characters=28)
        self.gv_box = QCheckBox("Crispness (GV)")
        self.gv_box.setAccessibleName(f"{title}: crispness (global variance)")
        self.gv_box.setChecked(True)
        self.voice_box.currentIndexChanged.connect(self._list_methods)
        self.method_box.currentIndexChanged.connect(self._offer_gv)

    @property
    def widgets(self) -> tuple[QWidget, ...]:
        return self.label, self.voice_box, self.method_box, self.gv_box

    def contender(self, *, name_the_voice: bool) -> Contender:
        method = self.method_box.currentData()
        gv = self.gv_box.isChecked() or not self.gv_box.isEnabled()
        title = method_title(method)
        if name_the_voice:
            title = f"{self.voice_box.currentText()}: {title}"
        return Contender(
            title if gv else f"{title}, without GV",
            self._voices[self.voice_box.currentIndex()],
            Synthesis(method, gv_spectrum=gv, gv_f0=gv),
        )

    def _offer_gv(self) -> None:
        method = self.method_box.currentData()
        self.gv_box.setEnabled(method is None or not capabilities(method).plays_recordings)

    def _list_methods(self, index: int) -> None:
        self.method_box.clear()
        if index >= 0:
            voice = self._voices[index]
            for method in voice.methods:
                self.method_box.addItem(method_title(method), method)
            self.method_box.setCurrentIndex(voice.methods.index(voice.default_method))


class BlindSetupView(QWidget):
    """ready: a `BlindTest`, and a remark on it that may be empty."""

    ready = Signal(object, str)

    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session = session
        self._voices: list[Voice] = []
        self._added: dict[Path, Voice] = {}
        self._job: Job | None = None
        self._suggested = ""
        self.sides = (BlindSide("Compare", self._voices), BlindSide("With", self._voices))
        self.add_button = button("Add another voice…", self._ask_voice)
        self.sentences = QPlainTextEdit(tabChangesFocus=True)
        self.sentences.setAccessibleName("Sentences, one on each line")
        self.sentences.setPlaceholderText("Type or paste sentences in the voice's language.")
        self.sentences.setAcceptDrops(False)
        self.pairs_box = QSpinBox(minimum=_FEWEST_PAIRS, maximum=_MOST_PAIRS)
        self.pairs_box.setValue(_USUAL_PAIRS)
        self.pairs_box.setAccessibleName("Number of pairs")
        self.pairs_box.setToolTip("Twenty show a strong preference. A slight one takes a hundred.")
        self.start_button = button("Start the test", self._start, primary=True)
        self.status = Status()
        self._lay_out()
        session.voice_changed.connect(self._voice_changed)
        self._voice_changed()

    def add_voice(self, path: Path) -> None:
        """It becomes the second side's voice."""

        def added(voice: Voice) -> None:
            self._added.pop(path, None)
            self._added[path] = voice
            self._rest()
            self._list_voices()

        def load(_progress: Progress) -> Voice:
            voice = load_voice(path)
            _ = voice.front_end  # refuses a voice that reads no text
            return voice

        self._work("Opening the voice…")
        self._job = run_in_background(load, on_result=added, on_error=self.fail, parent=self)

    def fail(self, message: str) -> None:
        self._rest()
        self.status.complain(message)

    def shutdown(self) -> None:
        if self._job:
            self._job.cancel()
        self._rest()

    def _lay_out(self) -> None:
        grid = QGridLayout()
        for line, side in enumerate(self.sides):
            for place, widget in enumerate(side.widgets):
                grid.addWidget(widget, line, place)
        grid.addWidget(self.add_button, 1, 4)
        grid.setColumnStretch(1, 2)
        grid.setColumnStretch(2, 3)
        hint = "Sentences, one on each line. Each pair takes another, by chance."
        footer = row(caption("Pairs"), self.pairs_box, self.start_button, (self.status, 1))
        parts = (plain_label(_PURPOSE, "muted"), grid, plain_label(hint), (self.sentences, 1))
        self.setLayout(column(*parts, footer, margin=12, spacing=10))

    def _voice_changed(self) -> None:
        self.shutdown()
        self._list_voices()
        if (voice := self._session.voice) and self.sentences.toPlainText() in ("", self._suggested):
            self._suggested = "\n".join(new_sentences(voice, self._session.build))
            self.sentences.setPlainText(self._suggested)

    def _list_voices(self) -> None:
        own = self._session.voice
        named = [(own.name, own)] if own else []
        for path, voice in self._added.items():
            name = path.name if all(path.name != name for name, _ in named) else str(path)
            named.append((name, voice))
        self._voices[:] = [voice for _, voice in named]
        for side in self.sides:
            side.voice_box.clear()
            side.voice_box.addItems([" ".join(name.split()) for name, _ in named])
            side.gv_box.setChecked(True)
        other = self.sides[1]
        if len(named) > 1:
            other.voice_box.setCurrentIndex(len(named) - 1)
        elif (methods := other.method_box.count()) > 1:
            other.method_box.setCurrentIndex((other.method_box.currentIndex() + 1) % methods)
        else:
            other.gv_box.setChecked(False)

    def _ask_voice(self) -> None:
        title = "Choose a voice to compare with"
        if path := file_dialogs.ask_file(self, title, file_dialogs.VOICES_TO_OPEN):
            self.add_voice(path)

    def _start(self) -> None:
        two_voices = len({side.voice_box.currentIndex() for side in self.sides}) > 1
        one, other = (side.contender(name_the_voice=two_voices) for side in self.sides)
        text, wanted = self.sentences.toPlainText(), self.pairs_box.value()
        build = self._session.build
        if build and build.voice not in (one.voice, other.voice):
            build = None

        def prepare(progress: Progress) -> tuple[BlindTest, str]:
            lines = speakable_lines(text, (one.voice, other.voice), task=Task(progress, ""))
            known = set(learnt_from(lines, build))
            if not (lines := [line for line in lines if line not in known]):
                raise TextError(
                    "The voice learnt from all these sentences, so they cannot test it. "
                    "Use sentences that are not among its recordings."
                )
            remarks = []
            if known:
                remarks.append(f"Left out {count(len(known), 'sentence')} that the voice learnt.")
            if len(lines) < wanted:
                remarks.append(f"There are sentences for only {count(len(lines), 'pair')}.")
            return BlindTest.shuffled((one, other), lines, wanted), " ".join(remarks)

        self._work("Reading the sentences…")
        self._job = run_in_background(
            prepare, on_result=self._prepared, on_error=self.fail, parent=self
        )

    def _prepared(self, result: tuple[BlindTest, str]) -> None:
        self._rest()
        self.ready.emit(*result)

    def _work(self, what: str) -> None:
        self.shutdown()
        self.status.say(what)
        self.start_button.setEnabled(False)

    def _rest(self) -> None:
        self._job = None
        self.status.say()
        self.start_button.setEnabled(True)
