"""`voicebuilder phonemes`."""

from pathlib import Path
from typing import Annotated

import typer

from voicebuilder.cli.terminal import show, tell
from voicebuilder.cli.texts import TextArgument, standard_input
from voicebuilder_core import TextError


def phonemes(
    voice: Annotated[Path, typer.Argument(metavar="VOICE", help="The voice that was exported.")],
    text: TextArgument = None,
) -> None:
    """Write text as the phoneme strings that a device speaks, a line for each sentence."""
    from voicebuilder_core import load_voice
    from voicebuilder_core.facade.exporting import phoneme_string
    from voicebuilder_core.facade.languages import Remarks, passages

    loaded, is_empty = load_voice(voice), True
    if loaded.labels_only:
        raise TextError(
            f'{voice}: the voice "{loaded.name}" reads no text. Write its phoneme strings by '
            "hand: the README of its device package gives the notation and the phones."
        )
    source = standard_input() if text is None or text == "-" else text
    for passage in passages(
        source, loaded.front_end, remarks=Remarks(tell), entries=loaded.lexicon
    ):
        if passage.sentence.words:
            show(phoneme_string(passage.sentence, loaded.phone_set))
            is_empty = False
    if is_empty:
        raise TextError("The text holds nothing to speak. Give words in the voice's language.")
