"""Choosing where to record, in which language, and what to read."""

from dataclasses import replace
from pathlib import Path

import platformdirs
from PySide6.QtCore import Signal
from PySide6.QtWidgets import QGridLayout, QLayout, QWidget

from voicebuilder.app import file_dialogs
from voicebuilder.app.language_box import LanguageBox
from voicebuilder.app.lazy_view import LazyView
from voicebuilder.app.preferences import preferences
from voicebuilder.app.theme import plain_label
from voicebuilder.app.widgets import ElidedLabel, button, caption, column, frame, row
from voicebuilder.phrases import count
from voicebuilder_core import FileFormatError, Progress
from voicebuilder_core.facade.basics import Task
from voicebuilder_core.facade.languages import front_end
from voicebuilder_core.facade.recording import (
    RecordingPlan,
    Script,
    Takes,
    built_in_script,
    is_recording_folder,
    read_plan,
    read_script,
    write_plan,
)

_FOLDER = "recording_folder"
_ADVICE = (
    "Find a quiet room with soft furnishings, and keep the microphone a hand's width from your "
    "mouth, a little to one side. Keep both the same in every sitting. You can stop at any time, "
    "and go on another day."
)


class BoothSetupView(LazyView):
    ready = Signal(object)  # the Takes
    cancelled = Signal()

    def __init__(self) -> None:
        super().__init__()
        self.folder = Path()
        self._plan: RecordingPlan | None = None
        self._file: Path | None = None
        self._script: Script | None = None
        self._folder_label, self.script_label = ElidedLabel(), plain_label()
        self.script_label.setMinimumWidth(1)
        self.language = LanguageBox()
        self.language.chosen.connect(self._choose_language)
        self.start_button = button("Start recording", self.start, primary=True)
        heading = (plain_label("Record your own voice", "title"), plain_label(_ADVICE, "muted"))
        buttons = row(None, button("Back", self._go_back), self.start_button)
        card = column(*heading, self._choices(), self.status, buttons, margin=20, spacing=14)
        self.setLayout(column(None, row(None, (frame(card, "card"), 5), None), None))

    def offer(self, folder: Path | None, language: str) -> None:
        """With no folder: the last one, or else a new one among the user's documents."""
        usual = platformdirs.user_documents_path() / "Voicebuilder recordings"
        self.language.set_language(language)
        self._file = None
        self.choose_folder(folder or Path(str(preferences().value(_FOLDER, str(usual)))))

    def choose_folder(self, folder: Path) -> None:
        self.folder, self._plan = folder, None
        self._folder_label.setText(str(folder))
        try:
            if is_recording_folder(folder):
                self._plan = read_plan(folder)
                self.language.set_language(self._plan.language)
            self.refresh()
        except FileFormatError as error:
            self.refresh()
            self.start_button.setEnabled(False)
            self.status.complain(str(error))

    def choose_text(self, path: Path) -> None:
        self._file = path
        self.refresh()

    def refresh(self) -> None:
        language, file, plan = self.language.language(), self._file, self._plan
        self._cancel()
        self.status.say()
        self.start_button.setText("Continue recording" if plan else "Start recording")
        if file:
            self._show_script(None, file.name)
            self.load(
                lambda progress: read_script(file, front_end(language), task=Task(progress, "")),
                lambda script: self._show_script(script, file.name),
                "Reading the text…",
            )
        elif plan and plan.language == language:
            self._show_script(Script(plan.prompts), "As last time")
        elif script := built_in_script(language):
            self._show_script(script, "The built-in script")
        else:
            self._show_script(None, "Choose a text in this language: a book, articles or a list")

    def start(self) -> None:
        if self._script is None:
            return
        folder, before = self.folder, self._plan
        plan = RecordingPlan(self.language.language(), self._script.prompts)

        def work(progress: Progress) -> Takes:
            write_plan(folder, replace(plan, skipped=before.skipped) if before else plan)
            return Takes(folder, task=Task(progress, ""))

        self.load(work, self._begin, "Putting the prompts in order…")

    def _choices(self) -> QLayout:
        grid = QGridLayout()
        grid.setHorizontalSpacing(14)
        grid.setColumnStretch(1, 1)
        rows: tuple[tuple[str, QWidget, QWidget | None], ...] = (
            ("Save in", self._folder_label, button("Other folder…", self._ask_folder)),
            ("Language", self.language, None),
            ("Read from", self.script_label, button("Choose a text…", self._ask_text)),
        )
        for line, (title, field, change) in enumerate(rows):
            for place, widget in enumerate((caption(title, "muted"), field, change)):
                if widget:
                    grid.addWidget(widget, line, place)
        return grid

    def _choose_language(self, _: str) -> None:
        self.refresh()

    def _show_script(self, script: Script | None, source: str) -> None:
        self._script = script
        size = f": {count(len(script.prompts), 'sentence')}" if script else ""
        self.script_label.setText(" ".join([f"{source}{size}.", *(script.notes if script else ())]))
        self.start_button.setEnabled(script is not None)

    def _begin(self, takes: Takes) -> None:
        preferences().setValue(_FOLDER, str(takes.folder))
        self.ready.emit(takes)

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
