"""From text to speech."""

import warnings
from collections.abc import Callable, Iterable

from voicebuilder_core.arrays import Samples
from voicebuilder_core.methods.synthesis import Synthesis
from voicebuilder_core.text.markup.options import TextOptions
from voicebuilder_core.text.markup.remarks import Remarks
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
    options: TextOptions | None = None,
    on_warning: Callable[[str], object] = warnings.warn,
) -> SpeechStream:
    """Blocks of speech, made as they are taken. Text without a word to speak gives none.

    `text` may be a stream of chunks, such as an open file. It is an SSML document if `ssml` says
    so or, by default, if its first element is `<speak>`. Other text may hold Markdown, HTML and
    SSML's tags. `on_warning` is told what is skipped or not understood, as the text is read.
    """
    synthesis = synthesis or Synthesis()
    plans = text_plans(
        voice,
        text,
        method=synthesis.timing,
        ssml=ssml,
        phrases=synthesis.phrases,
        options=options,
        remarks=Remarks(on_warning),
    )
    return SpeechStream(voice, plans, controls=controls, synthesis=synthesis)


def synthesize(
    voice: Voice,
    text: str | Iterable[str],
    *,
    controls: Controls | None = None,
    synthesis: Synthesis | None = None,
    ssml: bool | None = None,
    options: TextOptions | None = None,
    on_warning: Callable[[str], object] = warnings.warn,
) -> Samples:
    """All of `stream`, as mono float32 samples at `voice.rate`."""
    return stream(
        voice,
        text,
        controls=controls,
        synthesis=synthesis,
        ssml=ssml,
        options=options,
        on_warning=on_warning,
    ).collect()
