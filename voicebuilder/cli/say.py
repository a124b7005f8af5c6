"""`voicebuilder say`: its options. `speech` carries them out."""

from pathlib import Path
from typing import Annotated, Any

import typer

from voicebuilder.cli import texts
from voicebuilder.cli.terminal import LexiconOption
from voicebuilder.cli.texts import BatchOption, TextArgument, standard_input
from voicebuilder_core import ProjectError


def _option(help_text: str, metavar: str | None = None) -> Any:
    return typer.Option(help=help_text, metavar=metavar)


def say(
    voice: Annotated[Path, typer.Argument(metavar="VOICE", help="A .voice or .htsvoice file.")],
    text: TextArgument = None,
    output: Annotated[
        str | None,
        typer.Option(
            "-o",
            "--output",
            metavar="FILE.wav",
            help="Save instead of playing; - streams raw 16-bit mono.",
        ),
    ] = None,
    file: Annotated[
        Path | None, typer.Option("--file", metavar="FILE", help="Read this text file.")
    ] = None,
    batch: BatchOption = None,
    out_dir: Annotated[Path | None, _option("Where --batch writes <id>.wav.", "DIR")] = None,
    labels: Annotated[Path | None, _option("Speak phone or full-context labels.", "FILE")] = None,
    keep_times: Annotated[
        bool, typer.Option("--keep-times", help="Keep the labels' own times.")
    ] = False,
    timestamps: Annotated[
        Path | None, _option("Save word, phone and mark times as JSON.", "FILE")
    ] = None,
    lexicon: LexiconOption = None,
    sounds_like: texts.SoundsLikeOption = None,
    ssml: texts.SsmlOption = None,
    markdown: texts.MarkdownOption = True,
    emoji: texts.EmojiOption = True,
    punctuation: texts.PunctuationOption = "none",
    spell: texts.SpellOption = False,
    key: texts.KeyOption = False,
    capitals: texts.CapitalsOption = False,
    lines: texts.LinesOption = False,
    method: Annotated[str | None, _option("[default: the voice's own]", "NAME")] = None,
    prosody: Annotated[
        str | None, _option("A method that lends its timing and pitch to --method.", "NAME")
    ] = None,
    rate: Annotated[float, _option("Speed; 2 is twice as fast.")] = 1.0,
    pitch: Annotated[float, _option("Semitones up or down.")] = 0.0,
    pitch_range: Annotated[float, _option("0 is a monotone, 2 twice as lively.")] = 1.0,
    volume: Annotated[float, _option("Decibels up or down.")] = 0.0,
    phrases: Annotated[bool, _option("Play the speaker's own phrases as recorded.")] = True,
    no_gv: Annotated[bool, typer.Option("--no-gv", help="Leave out global variance.")] = False,
    gv_strength: Annotated[float, _option("0 is none, 1 the speaker's own variance.")] = 1.0,
    gv_method: Annotated[
        str, _option("streaming, or newton or steepest on whole sentences.", "NAME")
    ] = "streaming",
    vocoder: Annotated[str, _option("world, or mlsa as small devices have.", "NAME")] = "world",
    block_length: Annotated[int | None, _option("Frames kept from each block.", "L")] = None,
    discard: Annotated[int | None, _option("Frames solved past a block and dropped.", "D")] = None,
    schedule: Annotated[str | None, _option("none, simple or scrambled.", "NAME")] = None,
    device: Annotated[str | None, _option("The sound device to play on.", "NAME")] = None,
) -> None:
    """Speak text, SSML or labels, starting before the rest is generated."""
    if sum(source is not None for source in (text, file, batch, labels)) > 1:
        raise typer.BadParameter("Give only one of TEXT, --file, --batch and --labels.")
    if (batch is None) != (out_dir is None):
        raise typer.BadParameter("--batch and --out-dir go together.")
    if batch and (output or timestamps):
        raise typer.BadParameter("--batch writes to --out-dir, and takes no -o or --timestamps.")
    inputs = [path.resolve() for path in (voice, file, labels, lexicon) if path]
    for target in (output, timestamps):
        if target and Path(target).resolve() in inputs:
            raise ProjectError(f"{target}: writing it would replace an input. Choose another name.")

    from voicebuilder.cli.speech import Speaker
    from voicebuilder_core import Controls, Synthesis
    from voicebuilder_core.facade.speaking import Blocks, TextOptions, load_methods, read_text_file

    given = {"length": block_length, "discarded": discard, "schedule": schedule}
    blocks = Blocks(**{name: value for name, value in given.items() if value is not None})  # type: ignore[arg-type]
    controls = Controls(rate, pitch, pitch_range, volume, gv_strength)
    has_gv = not no_gv
    synthesis = Synthesis(method, vocoder, blocks, gv_method, has_gv, has_gv, prosody, phrases)  # type: ignore[arg-type]
    options = TextOptions(markdown, emoji, punctuation, spell, key, capitals, lines)
    loaded = load_methods(voice, method, prosody).with_lexicon_file(lexicon)
    speaker = Speaker(texts.with_spellings(loaded, sounds_like), controls, synthesis, ssml, options)
    if batch and out_dir:
        speaker.save_prompts(batch, out_dir)
        return
    if labels:
        speech = speaker.from_labels(labels, keep_times=keep_times)
    elif file:
        speech = speaker.from_text(read_text_file(file))
    else:
        speech = speaker.from_text(standard_input() if text is None or text == "-" else text)
    speaker.deliver(speech, output, timestamps=timestamps, device=device)
