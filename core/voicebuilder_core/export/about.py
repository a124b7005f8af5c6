"""Whose voice it is, in words that every format can hold."""

from voicebuilder_core.voice.voice import Voice

_LONGEST_FIELD_BYTES = 280  # so that a long credit cannot push the licence off a header's line


def one_line(text: str) -> str:
    return " ".join("".join(c if c.isprintable() else " " for c in text).split())


def about(voice: Voice) -> dict[str, str]:
    """Those of the name, the credit and the licence that the voice has, by their titles."""
    fields = {"Name": voice.name, "Speaker": voice.credit, "Licence": voice.licence}
    return {title: text for title, text in fields.items() if text}


def about_line(voice: Voice) -> str:
    return "; ".join(f"{title}: {_shortened(text)}" for title, text in about(voice).items())


def _shortened(text: str) -> str:
    whole = one_line(text)
    kept = whole.encode()[:_LONGEST_FIELD_BYTES].decode(errors="ignore")
    return whole if kept == whole else f"{kept}..."
