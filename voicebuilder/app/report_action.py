"""The menu entry that writes the build report, and shows it in the browser."""

from collections.abc import Sequence
from pathlib import Path

from PySide6.QtCore import Qt, QUrl
from PySide6.QtGui import QAction, QDesktopServices
from PySide6.QtWidgets import QDialog, QWidget

from voicebuilder.app import file_dialogs
from voicebuilder.app.session import Session
from voicebuilder.app.widgets import Bar, Notice, button, caption, column, row
from voicebuilder.app.workers import run_in_background
from voicebuilder_core import Progress
from voicebuilder_core.facade.basics import Step, TimeLeft
from voicebuilder_core.facade.judging import write_report
from voicebuilder_core.facade.languages import safe_file_name


class _Waiting(QDialog):
    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent)
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.setWindowTitle("Build report")
        self.setMinimumWidth(380)
        label, self.bar = caption("Measuring the voice and speaking examples…"), Bar("Report")
        cancel = row(None, button("Cancel", self.reject))
        self.setLayout(column(label, self.bar, cancel, margin=16, spacing=12))


class _Listener(Progress):
    def __init__(self, bar: Bar) -> None:
        self._bar, self._estimate = bar, TimeLeft([])

    def plan(self, steps: Sequence[Step]) -> None:
        self._estimate = TimeLeft(steps)

    def update(self, step: str, fraction: float) -> None:
        self._estimate.update(step, fraction)
        self._bar.show_fraction(self._estimate.fraction)


class ReportAction(QAction):
    def __init__(self, session: Session, notice: Notice, window: QWidget) -> None:
        super().__init__("Save build repor&t…", window)
        self._session, self._notice, self._window = session, notice, window
        self.triggered.connect(self._ask_where)
        session.build_changed.connect(self._build_changed)
        self._build_changed()

    def save(self, path: Path) -> None:
        project, corpus = self._session.project, self._session.corpus
        if project is None:
            return

        def write(progress: Progress) -> None:
            write_report(project, path, corpus=corpus, progress=progress)

        def written(_: None) -> None:
            dialog.accept()
            self._notice.say(f"Saved the report as {path}")
            QDesktopServices.openUrl(QUrl.fromLocalFile(str(path)))

        def failed(message: str) -> None:
            dialog.accept()
            self._notice.complain(message)

        dialog = _Waiting(self._window)
        job = run_in_background(
            write, on_result=written, on_error=failed, listener=_Listener(dialog.bar), parent=self
        )
        dialog.rejected.connect(job.cancel)
        dialog.open()

    def _build_changed(self) -> None:
        self.setEnabled(self._session.build is not None)

    def _ask_where(self) -> None:
        if build := self._session.build:
            name, kinds = f"{safe_file_name(build.voice.name)} report.html", "Web pages (*.html)"
            if path := file_dialogs.ask_new_file(self._window, "Save the report", kinds, name):
                self.save(path)
