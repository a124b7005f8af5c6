"""The Acoustic model page."""

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QTabWidget, QWidget

from voicebuilder.app.acoustic.alignment import AlignmentView
from voicebuilder.app.acoustic.comparison import ComparisonView
from voicebuilder.app.acoustic.default_method import DefaultMethod
from voicebuilder.app.acoustic.scores import ScoresView
from voicebuilder.app.acoustic.settings_dialog import SettingsDialog
from voicebuilder.app.acoustic.training import TrainingView
from voicebuilder.app.acoustic.trees import TreesView
from voicebuilder.app.builder import Builder, State
from voicebuilder.app.session import Session
from voicebuilder.app.theme import plain_label
from voicebuilder.app.widgets import (
    Bar,
    Status,
    button,
    column,
    frame,
    page_layout,
    row,
    set_role,
)
from voicebuilder.phrases import count, time_left

_PURPOSE = "Voicebuilder learns how this speaker makes each sound, given the sounds around it."
_HEADINGS = {
    State.READY: "Ready to build",
    State.RUNNING: "Building the voice",
    State.STOPPING: "Stopping…",
    State.STOPPED: "The build was stopped",
    State.FAILED: "The build failed",
    State.DONE: "The voice is ready",
    State.OUT_OF_DATE: "The voice is out of date",
}
_UNCLEAR = "The voice is built, but not yet clear"
_DETAILS = {
    State.READY: "No setting needs changing. You can stop at any time and resume later.",
    State.STOPPING: "Finished steps are kept.",
    State.STOPPED: "Finished steps are kept, so it resumes where it stopped.",
    State.OUT_OF_DATE: "Recordings or settings have changed. Only what they touch is built again.",
}


class AcousticPage(QWidget):
    listen_wanted = Signal()
    save_wanted = Signal()

    def __init__(self, session: Session, builder: Builder) -> None:
        super().__init__()
        self._session, self._builder = session, builder
        self.heading, self.detail, self.bar = plain_label(role="heading"), Status(), Bar("Build")
        self.settings_button = button("Expert settings…", self._edit_settings)
        self.cancel_button = button("Cancel", builder.cancel)
        self.build_button = button("", builder.start, primary=True)
        self.save_button = button("Save voice…", self.save_wanted.emit)
        self.listen_button = button("Listen", self.listen_wanted.emit, primary=True)
        top = row(
            (column(self.heading, self.detail, spacing=2), 1),
            self.settings_button,
            self.build_button,
            self.save_button,
            self.listen_button,
            self.cancel_button,
        )
        self.training = TrainingView(builder)
        self.alignment, self.trees = AlignmentView(session), TreesView(session)
        self.comparison, self.scores = ComparisonView(session), ScoresView(session)
        self.tabs = QTabWidget()
        self.tabs.addTab(self.training, "Training")
        self.tabs.addTab(self.alignment, "Alignment")
        self.tabs.addTab(self.trees, "Decision trees")
        self.tabs.addTab(self.comparison, "Side by side")
        self.tabs.addTab(self.scores, "Accuracy")
        self.default_method = DefaultMethod(session)
        card = frame(column(top, self.bar, self.default_method, margin=12), "card")
        self.setLayout(page_layout("Acoustic model", _PURPOSE, card, (self.tabs, 1)))
        builder.state_changed.connect(self._show_state)
        builder.advanced.connect(self._show_progress)
        self._show_state()

    def _show_state(self) -> None:
        builder, build = self._builder, self._session.build
        state, built = builder.state, build is not None and not builder.running
        self.heading.setText(_HEADINGS[state])
        if state is State.FAILED:
            self.detail.complain(builder.error)
        elif state is State.DONE and build and build.clarity_warning:
            self.heading.setText(_UNCLEAR)
            self.detail.complain(build.clarity_warning)
        elif state is State.DONE and build:
            left_out = f"; {len(build.excluded):,} left out" if build.excluded else ""
            self.detail.say(
                f"Built from {count(build.used, 'recording')}{left_out}. "
                f"It speaks at {build.voice.rate / 1000:g} kHz."
            )
        else:
            self.detail.say(_DETAILS.get(state, ""))
        self.bar.setVisible(builder.running)
        self.cancel_button.setVisible(builder.running)
        self.cancel_button.setEnabled(state is State.RUNNING)
        self.settings_button.setVisible(builder.can_start)
        self.build_button.setVisible(builder.can_start)
        set_role(self.build_button, None if state is State.DONE else "primary")
        self.build_button.setText(builder.action)
        self.save_button.setVisible(built)
        self.default_method.setVisible(built and build is not None and len(build.voice.models) > 1)
        self.listen_button.setVisible(built)
        set_role(self.listen_button, "primary" if state is State.DONE else None)
        if not built:
            self.tabs.setCurrentWidget(self.training)
        for tab in range(1, self.tabs.count()):
            self.tabs.setTabVisible(tab, built)

    def _show_progress(self) -> None:
        if self._builder.state is State.RUNNING:
            pace = self._builder.time_left
            left = "working out the time left" if pace.seconds is None else time_left(pace.seconds)
            self.bar.show_fraction(pace.fraction)
            self.detail.say(f"{int(100 * pace.fraction)}% done, {left}")

    def _edit_settings(self) -> None:
        build = self._session.build
        dialog = SettingsDialog(self._builder.settings, build.f0_range_hz if build else None, self)
        dialog.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        dialog.chosen.connect(self._builder.set_settings)
        dialog.open()
