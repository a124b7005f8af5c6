"""The steps of making a voice, and how far each one is."""

from collections.abc import Callable
from dataclasses import dataclass

from PySide6.QtWidgets import QWidget

from voicebuilder.app.builder import Builder, State
from voicebuilder.app.corpus.reviewer import Reviewer
from voicebuilder.app.opener import Opener
from voicebuilder.app.recording.guide import Guide
from voicebuilder.app.session import Session
from voicebuilder.phrases import count
from voicebuilder_core.facade.inspecting import UnitMethod


@dataclass(frozen=True)
class Standing:
    """mark: the name of an icon. words: shown under the step's title."""

    mark: str
    words: str
    is_open: bool = True


@dataclass(frozen=True)
class WizardStep:
    """purpose: one sentence."""

    title: str
    page: QWidget
    purpose: str
    standing: Callable[[], Standing]


_NO_CORPUS = Standing("waiting", "Needs recordings", is_open=False)
_NO_VOICE = Standing("waiting", "Needs a voice", is_open=False)
_OUT_OF_DATE = Standing("warning", "Out of date")
_BUILD = {
    State.READY: Standing("waiting", "Ready to build"),
    State.STOPPING: Standing("running", "Stopping"),
    State.STOPPED: Standing("waiting", "Stopped"),
    State.FAILED: Standing("error", "Failed"),
    State.DONE: Standing("done", "Done"),
    State.OUT_OF_DATE: _OUT_OF_DATE,
}


class Standings:
    """One method for each kind of step."""

    def __init__(
        self, session: Session, opener: Opener, builder: Builder, reviewer: Reviewer, guide: Guide
    ) -> None:
        self._reviewer, self._guide = reviewer, guide
        self._session, self._opener, self._builder = session, opener, builder

    def of_welcome(self) -> Standing:
        return Standing("home", "")

    def of_corpus(self) -> Standing:
        screened = self._session.screened
        if self._opener.busy:
            return Standing("running", "Opening")
        if self._guide.takes:
            return Standing("running", "Recording")
        if screened is None:
            return Standing("waiting", "No recordings yet")
        if not screened.utterances:
            return Standing("error", "Nothing usable")
        concerns = self._reviewer.review.concerns if self._reviewer.review else ()
        if flagged := sum(len(each.problems) for each in concerns if each.kind == "mismatch"):
            return Standing("warning", f"{count(flagged, 'text')} to check")
        return Standing("done", count(len(screened.utterances), "recording"))

    def of_build(self) -> Standing:
        session, builder = self._session, self._builder
        if builder.state is State.RUNNING:
            return Standing("running", f"Running, {int(100 * builder.time_left.fraction)}%")
        if session.build is None and not (session.screened and session.screened.utterances):
            return _NO_CORPUS
        return _BUILD[builder.state]

    def of_units(self) -> Standing:
        builder, voice = self._builder, self._session.voice
        if builder.running and UnitMethod.name in builder.settings.methods:
            begun = UnitMethod.step.name in builder.fractions
            return Standing("running", "Tuning") if begun else Standing("waiting", "Waiting")
        if voice and not UnitMethod.among(voice.models):
            return Standing("waiting", "Not in this voice", is_open=False)
        return self.of_voice()

    def of_voice(self) -> Standing:
        """For a step that uses the voice."""
        if self._session.voice is None:
            return _NO_VOICE
        return _OUT_OF_DATE if self._builder.outdated else Standing("done", "Ready")
