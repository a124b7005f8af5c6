"""The sentence to read, the keys that record it, and what was found in the last take."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QCheckBox, QFrame

from voicebuilder.app.recording.meter import Meter
from voicebuilder.app.recording.recorder import Recorder
from voicebuilder.app.theme import plain_label
from voicebuilder.app.widgets import Status, button, column, row, set_role

_HOW = "Press Space, read the sentence as you would say it, and press Space again."
_HOW_HANDS_FREE = "Press Space once. Each sentence then follows when you have read the one before."
_PHRASE = "Your own phrase, which the voice will play just as you say it."
_NO_PROMPT = "Every sentence has been read. Choose another text to go on."
_COMPLETE = "That was the last one. Your voice will be built in a moment."


class PromptCard(QFrame):
    def __init__(self, recorder: Recorder) -> None:
        super().__init__()
        self.setProperty("role", "card")
        self._recorder = recorder
        self.state, self.prompt = plain_label(role="muted"), plain_label()
        self.prompt.setStyleSheet("font-size: 21pt")
        self.spoken, self.warning, self.findings = plain_label(role="muted"), Status(), Status()
        for label in (self.state, self.prompt, self.spoken, self.warning, self.findings):
            label.setAlignment(Qt.AlignmentFlag.AlignCenter)
            label.setMinimumWidth(1)
        # Room is kept for messages, so that the prompt does not move while it is being read.
        self.warning.setMinimumHeight(self.fontMetrics().height())
        self.findings.setMinimumHeight(3 * self.fontMetrics().height())
        self.meter = Meter()
        self.record_button = button("", recorder.record_or_stop, primary=True)
        self.record_button.setMinimumWidth(140)
        self.replay_button = button("Replay (P)", recorder.replay)
        self.redo_button = button("Redo (R)", recorder.redo)
        self.skip_button = button("Skip (S)", recorder.skip)
        self.keep_button = button("Keep anyway (K)", recorder.keep_anyway)
        self.hands_free = QCheckBox("Hands-free (H)")
        self.hands_free.setToolTip("End each take when you stop speaking, and go on to the next.")
        self.hands_free.clicked.connect(recorder.switch_hands_free)
        keys = row(
            None, self.record_button, self.replay_button, self.redo_button, self.skip_button, None
        )
        below = row(self.hands_free, None, self.keep_button)
        policy = self.keep_button.sizePolicy()
        policy.setRetainSizeWhenHidden(True)
        self.keep_button.setSizePolicy(policy)
        top = (self.state, (self.prompt, 1), self.spoken, self.meter, self.warning)
        self.setLayout(column(*top, keys, self.findings, below, margin=16))
        recorder.changed.connect(self._show)

    def _show(self) -> None:
        recorder = self._recorder
        recording, listening = recorder.recording, recorder.microphone.listening
        prompt, chosen, idle = recorder.prompt, recorder.chosen, not recorder.reading
        self.prompt.setText(prompt or (_COMPLETE if recorder.complete else _NO_PROMPT))
        set_role(self.prompt, None if prompt else "muted")  # or it would be read aloud
        self.spoken.setText(self._note_on(prompt) if prompt else "")
        how = _HOW_HANDS_FREE if recorder.hands_free else _HOW
        self.state.setText("● Recording" if recording else how if prompt else "")
        set_role(self.state, "error" if recording else "muted")
        self.record_button.setText("Stop (Space)" if recording else "Record (Space)")
        self.record_button.setEnabled(listening and prompt is not None)
        self.redo_button.setEnabled(listening and (recording or chosen is not None))
        self.replay_button.setEnabled(idle and chosen is not None)
        self.skip_button.setEnabled(idle and prompt is not None)
        self.keep_button.setVisible(idle and chosen is not None and chosen.can_be_kept_anyway)
        self.hands_free.setChecked(recorder.hands_free)
        self._show_findings()

    def _note_on(self, prompt: str) -> str:
        takes = self._recorder.takes
        if takes and any(map(str.isdigit, prompt)):
            return f"Say: {takes.words_of(prompt)}"
        return _PHRASE if takes and prompt in takes.plan.phrases else ""

    def _show_findings(self) -> None:
        recorder, take = self._recorder, self._recorder.chosen
        if recorder.error:
            self.findings.complain(recorder.error)
        elif recorder.reading or take is None or take.findings is None:
            self.findings.say()
        elif not take.kept:
            verdict = "Not kept. " if take.can_be_kept_anyway else ""
            self.findings.complain(verdict + " ".join(take.findings.warnings))
        elif not take.findings.usable:
            self.findings.say("Kept, as you wished.")
        elif take.findings.warnings:
            self.findings.complain(f"Saved. {' '.join(take.findings.warnings)} R records it again.")
            set_role(self.findings, "warning")
        else:
            self.findings.say(f"Saved: {take.seconds:.1f} s of speech, at a good level and clean.")
