"""What is asked before recording: a name, the language, the microphone, the text and a folder."""

from dataclasses import replace
from pathlib import Path

import platformdirs
from PySide6.QtCore import Signal
from PySide6.QtWidgets import QGridLayout, QLayout, QLineEdit, QWidget

from voicebuilder.app import file_dialogs
from voicebuilder.app.audio import devices
from voicebuilder.app.language_box import LanguageBox
from voicebuilder.app.lazy_view import LazyView
from voicebuilder.app.recording.addition import Addition
from voicebuilder.app.recording.microphone_box import MicrophoneBox
from voicebuilder.app.recording.recorder import Recorder
from voicebuilder.app.theme import plain_label
from voicebuilder.app.widgets import ElidedLabel, Status, button, caption, column, frame, row
from voicebuilder.app.workers import run_in_background
from voicebuilder.phrases import count
from voicebuilder_core import FileFormatError, Progress
from voicebuilder_core.facade.basics import Task
from voicebuilder_core.facade.languages import front_end, safe_file_name
from voicebuilder_core.facade.recording import (
    CLEAR_SENTENCES,
    RecordingPlan,
    Script,
    Takes,
    built_in_script,
    has_takes,
    is_recording_folder,
    open_takes,
    read_plan,
    read_script,
    script_to_resume,
    write_plan,
)

_USUAL_NAME = "My voice"
_LONGEST_NAME = 60
_TAKEN = "This folder already holds recordings, and you will go on from them."
_TAKEN_NAME = f"{_TAKEN} For another speaker, give another name."
_JOINED = (
    "The new takes join the project's recordings, whose files stay as they are. They should be of "
    "the same speaker, and with the same microphone if you can."
)
_ADVICE = (
    "Find a quiet room with soft furnishings, and keep the microphone a hand's width from your "
    "mouth, a little to one side. Keep both the same in every sitting. You can stop at any time, "
    "and go on another day."
)


class BoothSetupView(LazyView):
    """addition: the open project that the takes are for, if any."""

    ready = Signal(object)  # the Takes
    cancelled = Signal()

    def __init__(self, recorder: Recorder) -> None:
        super().__init__()
        self.folder = Path()
        self.addition: Addition | None = None
        self._recorder = recorder
        self._folder_follows_name = True
        self._plan: RecordingPlan | None = None
        self._damage = ""  # why the folder's plan cannot be read
        self._file: Path | None = None
        self._script: Script | None = None
        self.name = QLineEdit(placeholderText=_USUAL_NAME, maxLength=_LONGEST_NAME)
        self.name.setAccessibleName("The voice's name")
        self.name.textEdited.connect(self._follow_name)
        self.name.returnPressed.connect(self.start)
        self._folder_label, self.script_label = ElidedLabel(), plain_label()
        self.script_label.setMinimumWidth(1)
        self.folder_note, self.microphone_note = Status(), Status()
        self.language, self.microphones = LanguageBox(), MicrophoneBox()
        self.language.chosen.connect(self._choose_language)
        self.microphones.chosen.connect(recorder.set_device)
        self.start_button = button("Start recording", self.start, primary=True)
        self._folder_button = button("Other folder…", self._ask_folder)
        heading = (plain_label("Before you begin", "heading"), plain_label(_ADVICE, "muted"))
        notes = column(self.folder_note, self.microphone_note, self.status, spacing=4)
        buttons = row(None, button("Back", self._go_back), self.start_button)
        card = column(*heading, self._choices(), notes, buttons, margin=20, spacing=14)
        self.setLayout(column(None, row(None, (frame(card, "card"), 5), None), None))
        self._stale = False  # each way in refreshes it, and showing it must not cancel `resume`

    @property
    def _imported(self) -> bool:
        return self.addition is not None and self.addition.imported

    def offer_new(self) -> None:
        """In a folder among the user's documents, which takes the voice's name."""
        self._file, self.addition, self._folder_follows_name = None, None, True
        self.name.clear()
        self._follow_name()
        self.refresh()
        self._find_microphones()

    def offer(self, folder: Path, addition: Addition | None = None) -> None:
        self._file, self.addition = None, addition
        self.choose_folder(folder)
        self._find_microphones()

    def resume(self, folder: Path, addition: Addition | None = None) -> None:
        """Asks nothing, unless the folder is new, gone or damaged."""
        self.offer(folder, addition)
        if self._plan:
            self.start()
        elif not (self._damage or self._imported):
            self.status.complain(
                f"{folder}: the recordings are not there. Plug in their drive and try again, or "
                "press Other folder and choose where they are now."
            )
            self.start_button.setEnabled(False)

    def cancel(self) -> None:
        """`ready` does not come."""
        self._cancel()

    def choose_folder(self, folder: Path) -> None:
        self._folder_follows_name = False
        if self.addition and self.addition.folder != folder:
            self.addition = None
        self._look_in(folder)
        if self.addition and self._imported:
            self.name.setText(self.addition.entry.name)
            self.language.set_language(self.addition.language)
            self.folder_note.say(_JOINED)
            self.folder_note.show()
        elif self._plan:
            self.name.setText(self._plan.name or folder.name)
        self.refresh()

    def choose_text(self, path: Path) -> None:
        self._file = path
        self.refresh()

    def refresh(self) -> None:
        language, file, plan = self.language.language(), self._file, self._plan
        self._cancel()
        self.status.say()
        self.start_button.setText("Continue recording" if plan else "Start recording")
        self.name.setEnabled(self._folder_follows_name or not (plan or self._imported))
        for fixed_by_project in (self.language, self._folder_button):
            fixed_by_project.setEnabled(not self._imported)
        if self._damage:
            self._show_script(None, "Not known")
            self.status.complain(self._damage)
        elif file:
            self._show_script(None, file.name)
            self.load(
                lambda progress: read_script(file, front_end(language), task=Task(progress, "")),
                lambda script: self._show_script(script, file.name),
                "Reading the text…",
            )
        elif plan and plan.language == language:
            self._show_script(script_to_resume(language, plan.prompts), "As last time")
        elif script := built_in_script(language):
            self._show_script(script, "The built-in script")
        else:
            self._show_script(None, "Choose a text in this language: a book, articles or a list")

    def start(self) -> None:
        if self._script is None or not self.start_button.isEnabled():
            return
        folder, addition, before = self.folder, self.addition, self._plan
        language, prompts = self.language.language(), self._script.prompts
        plan = replace(
            before or RecordingPlan("", ()), language=language, prompts=prompts, name=self._name()
        )
        holdings, lexicon = (addition.holdings, addition.lexicon) if addition else (None, None)
        if addition and addition.language != language:
            lexicon = None  # its entries are in another language's phones

        def work(progress: Progress) -> Takes:
            if plan != before:
                write_plan(folder, plan)
            return open_takes(folder, holdings=holdings, lexicon=lexicon, task=Task(progress, ""))

        self.load(work, self.ready.emit, "Choosing the sentences…")

    def _choices(self) -> QLayout:
        grid = QGridLayout()
        grid.setHorizontalSpacing(14)
        grid.setColumnStretch(1, 1)
        rows: tuple[tuple[str, QWidget, QWidget | None], ...] = (
            ("Name", self.name, None),
            ("Language", self.language, None),
            ("Microphone", self.microphones, None),
            ("Read from", self.script_label, button("Choose a text…", self._ask_text)),
            ("Save in", self._folder_label, self._folder_button),
        )
        for line, (title, field, change) in enumerate(rows):
            for place, widget in enumerate((caption(title, "muted"), field, change)):
                if widget:
                    grid.addWidget(widget, line, place)
        return grid

    def _name(self) -> str:
        return " ".join(self.name.text().split()) or _USUAL_NAME

    def _follow_name(self) -> None:
        if not self._folder_follows_name:
            return
        before = (self._plan, self._damage)
        title = safe_file_name(f"Voicebuilder recordings - {self._name()}")
        self._look_in(platformdirs.user_documents_path() / title)
        if (self._plan, self._damage) != before:
            self.refresh()

    def _look_in(self, folder: Path) -> None:
        self.folder, self._plan, self._damage = folder, None, ""
        self._folder_label.setText(str(folder))
        self.folder_note.say(_TAKEN_NAME if self._folder_follows_name else _TAKEN)
        self.folder_note.setVisible(has_takes(folder))
        try:
            if is_recording_folder(folder):
                self._plan = read_plan(folder)
                self.language.set_language(self._plan.language)
        except FileFormatError as error:
            self._damage = str(error)

    def _find_microphones(self) -> None:
        self._show_microphones([])
        run_in_background(
            lambda _: devices.input_names(rescan=True),
            on_result=self._show_microphones,
            on_error=lambda message: self._show_microphones([], message),
            parent=self,
        )

    def _show_microphones(self, names: list[str], trouble: str = "") -> None:
        self.microphones.show_devices(names, self._recorder.device)
        self.microphone_note.complain(trouble)
        self.microphone_note.setVisible(bool(trouble))

    def _choose_language(self, _: str) -> None:
        self.refresh()

    def _show_script(self, script: Script | None, source: str) -> None:
        self._script = script
        words = [f"{source}.", *(script.notes if script else ())]
        if script:
            size = len(script.prompts)
            words[0] = f"{source}: {count(size, 'sentence')}."
            if size < CLEAR_SENTENCES and not self._imported:
                words.append(f"A clear voice needs {CLEAR_SENTENCES}: you can add a text later.")
            elif self._imported:
                words.insert(1, "Those that the recordings lack most come first.")
            elif not self._plan:
                words.insert(1, f"You read the {CLEAR_SENTENCES} that teach the most.")
        self.script_label.setText(" ".join(words))
        self.start_button.setEnabled(script is not None)

    def _go_back(self) -> None:
        self._cancel()
        self.cancelled.emit()

    def _ask_folder(self) -> None:
        title = "Choose an empty folder, or one that you recorded into"
        if folder := file_dialogs.ask_folder(self, title):
            self.choose_folder(folder)

    def _ask_text(self) -> None:
        if path := file_dialogs.ask_file(self, "Choose a text to read aloud", "All files (*)"):
            self.choose_text(path)
