"""What every format says about a voice: whose it is, and what it is made of."""

from pathlib import Path

import voicebuilder_resources
from voicebuilder_core.hmm.acoustic_model import DURATION
from voicebuilder_core.voice.voice import Voice

_SHIPPED_CORPUS = "CMU ARCTIC"
_SHIPPED_NOTICE = Path(voicebuilder_resources.__file__).parent / "arctic-notice.txt"
_LONGEST_FIELD_BYTES = 280  # so that a long credit cannot push the licence off a header's line


def one_line(text: str) -> str:
    return " ".join("".join(c if c.isprintable() else " " for c in text).split())


def about(voice: Voice) -> dict[str, str]:
    """Those of the name, the credits and the licence that the voice has, by their titles."""
    fields = {
        "Name": voice.name,
        "Speaker": voice.credit,
        "Licence": voice.licence,
        "Adapted from": "; ".join(voice.adapted_from),
    }
    return {title: text for title, text in fields.items() if text}


def about_line(voice: Voice) -> str:
    return "; ".join(f"{title}: {_shortened(text)}" for title, text in about(voice).items())


def base_notices(voice: Voice) -> str:
    """The credits of its base voices, with the notice that the shipped ones must pass on."""
    lines = list(voice.adapted_from)
    if any(_SHIPPED_CORPUS in line for line in lines):
        lines += ["", _SHIPPED_NOTICE.read_text(encoding="utf-8")]
    return "\n".join(lines)


def sound_line(voice: Voice) -> str:
    return f"{voice.rate:,} Hz, order {voice.frame_format.order}, method {voice.default_method}"


def leaf_counts(voice: Voice) -> str:
    streams = voice.model().acoustic.streams
    counted = ("spectrum", "f0", DURATION)
    return ", ".join(f"{len(streams[name].gaussians):,} {name}" for name in counted)


def _shortened(text: str) -> str:
    whole = one_line(text)
    kept = whole.encode()[:_LONGEST_FIELD_BYTES].decode(errors="ignore")
    return whole if kept == whole else f"{kept}..."
