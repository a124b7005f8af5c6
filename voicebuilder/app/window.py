"""The main window: the steps, their pages, the menus, and what is dropped on it."""

from dataclasses import replace
from pathlib import Path

from PySide6.QtCore import QByteArray, QMimeData, QSize, Qt, QTimer
from PySide6.QtGui import QAction, QCloseEvent, QDragEnterEvent, QDropEvent
from PySide6.QtWidgets import QInputDialog, QMainWindow, QMenu, QWidget

from voicebuilder.app import file_dialogs, workers
from voicebuilder.app.acoustic.page import AcousticPage
from voicebuilder.app.builder import Builder, State
from voicebuilder.app.corpus.page import CorpusPage
from voicebuilder.app.export.page import ExportPage
from voicebuilder.app.lexicon.editor import LexiconEditor
from voicebuilder.app.listen.page import ListenPage
from voicebuilder.app.menus import add_action, fill_help_menu, fill_recent_menu, fill_view_menu
from voicebuilder.app.opener import Opener
from voicebuilder.app.play_button import PlayButton
from voicebuilder.app.preferences import preferences
from voicebuilder.app.projects import projects_folder
from voicebuilder.app.prosody.page import ProsodyPage
from voicebuilder.app.reading_dialog import ReadingDialog
from voicebuilder.app.recent import Recent
from voicebuilder.app.recording.guide import Guide
from voicebuilder.app.report_action import ReportAction
from voicebuilder.app.session import Session
from voicebuilder.app.sidebar import Sidebar
from voicebuilder.app.steps import Standings, WizardStep
from voicebuilder.app.transcribing.lists import for_folder
from voicebuilder.app.transcribing.offer import ask_for_text
from voicebuilder.app.units.page import UnitsPage
from voicebuilder.app.welcome import WelcomePage
from voicebuilder.app.widgets import Notice, Stack, column, frame, row
from voicebuilder_core.facade.corpora import RATES, Question, sample_is_local
from voicebuilder_core.facade.languages import safe_file_name

_SIZE = QSize(1240, 760)
_TITLE_BAR = QSize(0, 40)
_CLOSE_RETRY_MS = 100


class MainWindow(QMainWindow):
    def __init__(self) -> None:
        super().__init__()
        self.session = Session(self)
        self.builder = Builder(self.session, self)
        self.opener = Opener(self.session, self.builder, self)
        self.recent = Recent(self.session, self.opener, self.builder, self)
        self.guide = Guide(self.session, self.opener, self.builder, self.recent, self)
        self.welcome_page = WelcomePage(self.opener, self.recent)
        self.corpus_page = CorpusPage(self.session, self.opener, self.builder, self.guide)
        self.acoustic_page = AcousticPage(self.session, self.builder)
        self.prosody_page = ProsodyPage(self.session)
        self.units_page = UnitsPage(self.session, self.builder)
        self.listen_page = ListenPage(self.session)
        self.export_page = ExportPage(self.session)
        self.lexicon_editor = LexiconEditor(self.session, self.builder, self)
        self.sidebar, self.notice, self.pages = Sidebar(), Notice(), Stack()
        self._closing = self._speak_when_open = False
        notice_row = row(self.notice)
        notice_row.setContentsMargins(20, 4, 20, 0)
        content = column(notice_row, (self.pages, 1), spacing=0)
        self.setCentralWidget(frame(row(self.sidebar, (content, 1), spacing=0)))
        self.setAcceptDrops(True)
        self._add_file_menu(self.menuBar().addMenu("&File"))
        self._step_menu = self.menuBar().addMenu("&Steps")
        fill_view_menu(self.menuBar().addMenu("&View"))
        fill_help_menu(self.menuBar().addMenu("&Help"), self)
        reviewer = self.corpus_page.overview.reviewer
        standings = Standings(self.session, self.opener, self.builder, reviewer, self.guide)
        self._steps = self._list_steps(standings)
        for step in self._steps:
            self._add_step(step)
        self._connect()
        self._show_state()
        self.go_to(self.welcome_page)
        self.welcome_page.make_button.setFocus()
        self.resize(_SIZE.boundedTo(self.screen().availableSize() - _TITLE_BAR))
        if isinstance(geometry := preferences().value("geometry"), QByteArray):
            self.restoreGeometry(geometry)

    def open(self, path: Path) -> None:
        """Recordings, a project or a voice."""
        self.opener.open(path)

    def close_project(self) -> None:
        self.opener.close()
        self.notice.hide()
        self.go_to(self.welcome_page)

    def go_to(self, page: QWidget) -> None:
        self.sidebar.steps.setCurrentRow(self.pages.indexOf(page))

    def save_voice(self, path: Path) -> None:
        if (voice := self.session.voice) is not None:

            def saved(_: None) -> None:
                self.lexicon_editor.unsaved.note_saved(voice)
                self.notice.say(f"Saved the voice as {path}")

            workers.run_in_background(
                lambda _: voice.save(path),
                on_result=saved,
                on_error=self.notice.complain,
                parent=self,
            )

    def dragEnterEvent(self, event: QDragEnterEvent) -> None:
        if _dropped_path(event.mimeData()):
            event.setDropAction(Qt.DropAction.CopyAction)  # after a move, the source deletes
            event.accept()

    def dropEvent(self, event: QDropEvent) -> None:
        if path := _dropped_path(event.mimeData()):
            event.setDropAction(Qt.DropAction.CopyAction)
            event.accept()
            self.open(path)

    def closeEvent(self, event: QCloseEvent) -> None:
        """The window stays, and keeps drawing, until the background work has stopped."""
        if not (self._closing or self.lexicon_editor.unsaved.allows_quitting()):
            event.ignore()
            return
        if not self._closing:
            self._closing = True
            preferences().setValue("geometry", self.saveGeometry())
            self.builder.cancel()
            self.lexicon_editor.close()
            self.lexicon_editor.mender.close()
            self.listen_page.shutdown()
            for play_button in self.findChildren(PlayButton):
                play_button.player.shutdown()
        workers.cancel_all()
        if workers.all_stopped():
            event.accept()
            return
        event.ignore()
        self.setEnabled(False)
        self.notice.say("Stopping. Finished steps are kept, so a build can be resumed.")
        QTimer.singleShot(_CLOSE_RETRY_MS, self, self.close)

    def _list_steps(self, standings: Standings) -> list[WizardStep]:
        start, corpus = standings.of_welcome, standings.of_corpus
        build, units, voice = standings.of_build, standings.of_units, standings.of_voice
        return [
            WizardStep("Welcome", self.welcome_page, "Choose a way to begin.", start),
            WizardStep(
                "Corpus", self.corpus_page, "Choose, record and check the recordings.", corpus
            ),
            WizardStep(
                "Acoustic model", self.acoustic_page, "Build a voice from the recordings.", build
            ),
            WizardStep(
                "Prosody", self.prosody_page, "See its melody, and set how lively it is.", voice
            ),
            WizardStep("Unit selection", self.units_page, "Tune how recordings are joined.", units),
            WizardStep("Listen", self.listen_page, "Type text and hear it.", voice),
            WizardStep(
                "Export", self.export_page, "Take the voice to a device or a player.", voice
            ),
        ]

    def _add_step(self, step: WizardStep) -> None:
        keys = f"Ctrl+{self.pages.count()}"
        self.sidebar.add_step(step.title, step.purpose)
        self.pages.addWidget(step.page)
        add_action(self._step_menu, step.title, keys, lambda: self.go_to(step.page))

    def _add_file_menu(self, menu: QMenu) -> None:
        sample = "Open the sa&mple recordings" + ("" if sample_is_local() else " (a download)")
        recent = QMenu("Open re&cent", menu)
        fill_recent_menu(recent, self.recent)
        self._open_actions = [
            add_action(menu, "Make m&y voice…", "Ctrl+N", self._make_voice),
            add_action(menu, "Open &recordings…", "Ctrl+O", self._ask_recordings),
            add_action(menu, "Open a &ZIP or a list…", "", self._ask_corpus_file),
            add_action(menu, "Open &project…", "Ctrl+Shift+O", self._ask_project),
            add_action(menu, "Open &voice…", "Ctrl+Alt+O", self._ask_voice),
            add_action(menu, sample, "", self.opener.open_sample),
            menu.addMenu(recent),
            add_action(menu, "Recor&d…", "Ctrl+R", self._record),
            add_action(menu, "C&lose", "Ctrl+W", self.close_project),
        ]
        menu.addSeparator()
        self._lexicon_action = add_action(
            menu, "Pron&unciations…", "Ctrl+L", self.lexicon_editor.bring_up
        )
        self._reading_action = add_action(menu, "Choose the &text…", "", self.opener.reconsider)
        self._build_action = add_action(menu, "&Build voice", "Ctrl+B", self._build)
        self._save_action = add_action(menu, "&Save voice as…", "Ctrl+S", self._ask_where_to_save)
        menu.addAction(ReportAction(self.session, self.notice, self))
        menu.addSeparator()
        add_action(menu, "&Quit", "Ctrl+Q", self.close).setMenuRole(QAction.MenuRole.QuitRole)

    def _connect(self) -> None:
        session, opener = self.session, self.opener
        self.sidebar.steps.currentRowChanged.connect(self.pages.setCurrentIndex)
        for signal in (session.corpus_changed, session.voice_changed, self.builder.state_changed):
            signal.connect(self._show_state)
        self.builder.advanced.connect(self._show_steps)
        self.corpus_page.overview.reviewer.changed.connect(self._show_steps)
        opener.started.connect(self._show_opening)
        opener.changed.connect(self._show_state)
        opener.failed.connect(self._show_not_opened)
        opener.speaker_needed.connect(self._ask_speaker)
        opener.rate_needed.connect(self._ask_rate)
        opener.choice_needed.connect(self._ask_reading)
        opener.text_needed.connect(lambda folder: ask_for_text(for_folder(folder), opener, self))
        opener.voice_opened.connect(self._show_voice)
        opener.opened.connect(self._show_opened)
        self.welcome_page.recordings_wanted.connect(self._ask_recordings)
        self.guide.changed.connect(self._show_state)
        self.guide.building.connect(self._show_building)
        self.guide.built.connect(self._speak_first_words)
        self.guide.offered.connect(self.notice.offer)
        self.guide.told.connect(self.notice.say)
        self.notice.accepted.connect(self._record)
        self.welcome_page.new_voice_wanted.connect(self._make_voice)
        self.welcome_page.more_wanted.connect(self._record_more)
        self.welcome_page.addition_wanted.connect(self.guide.open_to_record)
        self.corpus_page.recording_wanted.connect(self._record)
        self.corpus_page.abandoned.connect(lambda: self.go_to(self.welcome_page))
        self.welcome_page.starter_wanted.connect(self._hear_starter)
        self.corpus_page.recordings_wanted.connect(self._ask_recordings)
        self.corpus_page.overview.problems.lexicon_wanted.connect(self.lexicon_editor.bring_up)
        self.listen_page.speak.mend_wanted.connect(self.lexicon_editor.mender.bring_up)
        self.corpus_page.failed.connect(self.notice.complain)
        self.builder.not_stored.connect(self.notice.complain)
        self.corpus_page.build_wanted.connect(self._build)
        self.acoustic_page.listen_wanted.connect(self._speak)
        self.acoustic_page.save_wanted.connect(self._ask_where_to_save)

    def _show_steps(self) -> None:
        for number, step in enumerate(self._steps):
            standing = step.standing()
            if self.opener.busy and step.page is not self.corpus_page:
                standing = replace(standing, is_open=False)
            if not standing.is_open and number == self.pages.currentIndex():
                self.go_to(self.corpus_page)
            self.sidebar.show_step(number, standing)
            self._step_menu.actions()[number].setEnabled(standing.is_open)

    def _show_state(self) -> None:
        voice = self.session.voice
        self._show_steps()
        worth_building = self.builder.can_start and self.builder.state is not State.DONE
        self._build_action.setEnabled(worth_building and not self.opener.busy)
        for action in self._open_actions:
            action.setEnabled(not self.builder.running)
        for widget in (self.welcome_page, self.notice.offer_button):
            widget.setEnabled(not self.builder.running)
        reads = not voice.labels_only if voice else self.session.corpus is not None
        self._lexicon_action.setEnabled(reads)
        questions = self.session.corpus.questions if self.session.corpus else ()
        is_idle = not (self.builder.running or self.opener.busy)
        self._reading_action.setEnabled(is_idle and bool(questions))
        self._save_action.setEnabled(voice is not None)
        self.sidebar.footer.setText(f"Voice: {voice.name}" if voice else "")
        takes = self.guide.takes
        name = takes.name if takes else voice.name if voice else self.builder.name
        self.setWindowTitle(f"{name} – Voicebuilder" if name else "Voicebuilder")

    def _show_opening(self) -> None:
        self._speak_when_open = False
        self.notice.hide()
        self.go_to(self.corpus_page)

    def _show_not_opened(self, message: str) -> None:
        self.notice.complain(message)
        if self.session.project is None:
            self.go_to(self.welcome_page)

    def _show_voice(self) -> None:
        self.go_to(self.listen_page)
        if self._speak_when_open:
            self._speak()

    def _hear_starter(self, path: Path) -> None:
        self.open(path)
        self._speak_when_open = self.opener.busy

    def _speak(self) -> None:
        self.go_to(self.listen_page)
        self.listen_page.tabs.setCurrentWidget(self.listen_page.speak)
        self.listen_page.speak.play()

    def _show_building(self) -> None:
        self.go_to(self.acoustic_page)
        self.acoustic_page.tabs.setFocus()  # on Cancel, one more Space would stop the build

    def _speak_first_words(self, text: str) -> None:
        """What the user has typed there is kept, and spoken instead."""
        box = self.listen_page.speak.text_box
        if not (box.document().isModified() and box.toPlainText().strip()):
            box.setPlainText(text)
        self.go_to(self.listen_page)
        self.listen_page.speak_when_warm()

    def _record(self) -> None:
        """More of the open voice if its recordings are open, or else a new one."""
        if self.guide.takes:
            self.go_to(self.corpus_page)
        elif self.session.corpus:
            self._make_way_for_recording()
            self.corpus_page.add_to_project()
        else:
            self._make_voice()

    def _make_voice(self) -> None:
        self._make_way_for_recording()
        self.corpus_page.make_voice()

    def _record_more(self, folder: Path) -> None:
        self._make_way_for_recording()
        self.corpus_page.record_more(folder)

    def _make_way_for_recording(self) -> None:
        self.opener.cancel()
        self.notice.hide()
        self.listen_page.speak.transport.stop()  # or the microphone would hear it
        self.go_to(self.corpus_page)

    def _show_opened(self) -> None:
        if self.session.corpus is None:
            self.go_to(self.acoustic_page)

    def _build(self) -> None:
        self.notice.hide()
        if self.builder.state is State.DONE:
            self._speak()
        else:
            self.builder.start()
            self.go_to(self.acoustic_page)

    def _ask_recordings(self) -> None:
        if path := file_dialogs.ask_folder(self, "Choose a folder of recordings"):
            self.open(path)

    def _ask_corpus_file(self) -> None:
        if path := file_dialogs.ask_file(self, "Open a ZIP or a list", file_dialogs.CORPORA):
            self.open(path)

    def _ask_project(self) -> None:
        start = projects_folder() if projects_folder().is_dir() else None
        if path := file_dialogs.ask_folder(self, "Choose a project folder", start=start):
            self.open(path)

    def _ask_voice(self) -> None:
        if path := file_dialogs.ask_file(self, "Open a voice", file_dialogs.VOICES_TO_OPEN):
            self.open(path)

    def _ask_where_to_save(self) -> None:
        if (voice := self.session.voice) is None:
            return
        name = f"{safe_file_name(voice.name)}.voice"
        if path := file_dialogs.ask_new_file(self, "Save the voice", file_dialogs.VOICES, name):
            self.save_voice(path)

    def _ask_speaker(self, path: Path, speakers: tuple[str, ...]) -> None:
        dialog = QInputDialog(self)
        dialog.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        dialog.setWindowTitle("Choose a speaker")
        dialog.setLabelText(
            f"These recordings have {len(speakers)} speakers, and a voice is built from one.\n"
            "Those with the most recordings come first."
        )
        dialog.setOption(QInputDialog.InputDialogOption.UseListViewForComboBoxItems)
        dialog.setComboBoxItems(list(speakers))
        dialog.textValueSelected.connect(lambda name: self.opener.open(path, speaker=name))
        dialog.open()

    def _ask_reading(self, questions: tuple[Question, ...]) -> None:
        dialog = ReadingDialog(questions, self)
        dialog.answered.connect(self.opener.answer)
        dialog.open()

    def _ask_rate(self, path: Path, speaker: str | None, likely: int | None) -> None:
        dialog = QInputDialog(self)
        dialog.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        dialog.setWindowTitle("Sample rate")
        hint = f"\nTheir labels suggest {likely} Hz." if likely else ""
        dialog.setLabelText(f"These recordings are raw audio. What is their rate in Hz?{hint}")
        dialog.setIntRange(RATES[0], RATES[-1])
        dialog.setIntValue(likely or 16000)
        dialog.intValueSelected.connect(
            lambda rate: self.opener.open(path, speaker=speaker, raw_rate=rate)
        )
        dialog.open()


def _dropped_path(data: QMimeData) -> Path | None:
    """Several things from one folder stand for that folder."""
    paths = [Path(url.toLocalFile()) for url in data.urls() if url.isLocalFile()]
    if len(paths) > 1 and all(path.parent == paths[0].parent for path in paths):
        return paths[0].parent
    return paths[0] if len(paths) == 1 else None
