"""What to tell the user of a voice that will be hard to understand."""

from voicebuilder_core.methods.clarity import LEAST_CLEAR_PERCENT, Clarity
from voicebuilder_core.voice.voice import Voice


def shortcoming(subject: str, clarity: Clarity) -> str:
    """subject: such as "The voice"."""
    return (
        f"{subject} will be hard to understand: its clarity is {int(clarity.percent)}%, and a "
        f"clear one has {LEAST_CLEAR_PERCENT:.0f}% or more."
    )


def what_to_record(voice: Voice, clarity: Clarity) -> str:
    examples = voice.listener.examples if voice.listener else {}
    phones = (voice.phone_set.names[phone] for phone in clarity.weakest)
    named = ", ".join(f"{p} (as in {examples[p]})" if p in examples else p for p in phones)
    return "Record more sentences" + (
        f", most of all with these sounds: {named}." if named else "."
    )
