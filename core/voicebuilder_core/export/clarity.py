"""How clear an export will be, and what to do if it is not."""

from dataclasses import replace

from voicebuilder_core.export.interface import Draft
from voicebuilder_core.methods.clarity import measure_clarity
from voicebuilder_core.voice.clarity_advice import shortcoming, what_to_record
from voicebuilder_core.voice.voice import Voice

_MORE_ROOM = "The voice itself is clear, so allow the export more flash."


def with_clarity(draft: Draft, voice: Voice) -> Draft:
    """Its summary gains the figure, and a note if that is low. Only a built voice can be heard."""
    if voice.listener is None:
        return draft
    clarity = measure_clarity(draft.coarser_model or voice.model(), voice.listener, jobs=1)
    notes = draft.summary.notes
    if not clarity.is_clear:
        advice = what_to_record(voice, clarity)
        if draft.coarser_model and measure_clarity(voice.model(), voice.listener, jobs=1).is_clear:
            advice = _MORE_ROOM
        notes = (f"{shortcoming('The export', clarity)} {advice}", *notes)
    details = {**draft.summary.details, "Clarity": f"{int(clarity.percent)}%"}
    return replace(draft, summary=replace(draft.summary, details=details, notes=notes))
