"""From text or SSML to speech."""

from collections.abc import Iterable

from voicebuilder_core.arrays import Samples
from voicebuilder_core.methods.synthesis import Synthesis
from voicebuilder_core.voice.controls import Controls
from voicebuilder_core.voice.planning import text_plans
from voicebuilder_core.voice.stream import SpeechStream
from voicebuilder_core.voice.voice import Voice


def stream(
    voice: Voice,
    text: str | Iterable[str],
    *,
    controls: Controls | None = None,
    synthesis: Synthesis | None = None,
    ssml: bool | None = None,
) -> SpeechStream:
    """Blocks of speech, made as they are taken. Text without a word to speak gives none.

    `text` may be a stream of chunks, such as an open file. It is SSML if `ssml` says so or, by
    default, if it starts with `<speak` or `<?xml`.
    """
    synthesis = synthesis or Synthesis()
    plans = text_plans(voice, text, method=synthesis.timing, ssml=ssml, phrases=synthesis.phrases)
    return SpeechStream(voice, plans, controls=controls, synthesis=synthesis)


def synthesize(
    voice: Voice,
    text: str | Iterable[str],
    *,
    controls: Controls | None = None,
    synthesis: Synthesis | None = None,
    ssml: bool | None = None,
) -> Samples:
    """All of `stream`, as mono float32 samples at `voice.rate`."""
    return stream(voice, text, controls=controls, synthesis=synthesis, ssml=ssml).collect()
