"""The speaker's name within a recording's, as well-known corpora of many speakers write it."""

import re

from voicebuilder_core.corpus.readers.files import File

# Each is strict, as one speaker's folders of sessions or chapters must not pass for speakers.
_NAMES = tuple(
    re.compile(rf"(?:.*/)?{pattern}\.[\w.]+", re.IGNORECASE)
    for pattern in (
        r"(p\d{3}|s5)/\1_\d{3}",  # VCTK
        r"([a-z]\d+)_\d{3}_mic\d",  # VCTK 0.92
        r"(\d+)/(\d+)/\1_\2_\d{6}_\d{6}",  # LibriTTS
        r"(\d+)/(\d+)/\1-\2-\d{4}",  # LibriSpeech
        r"([fm][a-z]{3}\d)/s[aix]\d+",  # TIMIT
        r"([a-z]{2,3}_\d{4,5})_\d{10,11}",  # OpenSLR's crowdsourced corpora
    )
)


def speaker_in_name(recording: File) -> str:
    """Empty if the name follows none of their rules."""
    return next((match[1] for name in _NAMES if (match := name.fullmatch(recording.name))), "")
