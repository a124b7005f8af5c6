"""Changing the open voice's default method, weights or bans."""

from dataclasses import replace
from typing import Any

from voicebuilder.app.session import Session
from voicebuilder_core.facade.building import Tuning

UNSAVED = "This voice has no project. Save it (File menu) to keep the change."


def current_tuning(session: Session) -> Tuning:
    if session.project and session.build:
        return session.project.tuning()
    return Tuning.of(session.voice) if session.voice else Tuning()


def retune(session: Session, **changes: Any) -> str:
    """Apply `changes` to the fields of `Tuning`. Gives what the user still has to do, if anything.

    Raises VoicebuilderError, and changes nothing, if the project cannot store them.
    """
    tuning = replace(current_tuning(session), **changes)
    if session.project and session.build:
        session.project.save_tuning(tuning)
        session.set_build(session.project, session.build.tuned(tuning))
        return ""
    if voice := session.voice:
        session.set_voice(tuning.applied(voice, chosen=voice.default_method))
    return UNSAVED
