"""`voicebuilder demo`."""

from pathlib import Path
from typing import Annotated

import typer

from voicebuilder.cli.terminal import JobsOption, progress_bars, tell

_GREETING = (
    "Hello. This voice was built on this computer, from a few minutes of telephone prompts. "
    "With recordings of your own, it would sound like you."
)


def demo(
    out_dir: Annotated[Path, typer.Option(metavar="DIR", help="Where to write.")] = Path("demo"),
    jobs: JobsOption = None,
) -> None:
    """Build a voice from the sample corpus, and have it speak into a WAV file."""
    from voicebuilder_core import build_voice, load_corpus, synthesize
    from voicebuilder_core.facade.corpora import SAMPLE_CREDIT, sample_corpus
    from voicebuilder_core.facade.speaking import write_wav

    tell(SAMPLE_CREDIT)
    with progress_bars() as progress:
        corpus = load_corpus(sample_corpus(progress=progress), jobs=jobs, progress=progress)
        built = build_voice(
            corpus, out_dir / "sample.project", name="sample", jobs=jobs, progress=progress
        )
    voice_file, wav_file = out_dir / "sample.voice", out_dir / "hello.wav"
    built.voice.save(voice_file)
    write_wav(wav_file, [synthesize(built.voice, _GREETING)], built.voice.rate)
    tell(f"Wrote the voice {voice_file}. Listen to {wav_file.resolve()}.")
