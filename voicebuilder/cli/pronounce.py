"""`voicebuilder pronounce`."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from voicebuilder.cli.terminal import (
    JsonOption,
    LanguageOption,
    LexiconOption,
    show,
    show_json,
    tell,
)
from voicebuilder.cli.texts import BatchOption, TextArgument, standard_input

if TYPE_CHECKING:
    from voicebuilder_core.facade.languages import FrontEnd, Word

_STRESS_MARKS = ("", "'", ",")
_NAMED_CHARACTERS = 20


def pronounce(
    text: TextArgument = None,
    batch: BatchOption = None,
    language: LanguageOption = "en",
    lexicon: LexiconOption = None,
    letters: Annotated[bool, typer.Option("--letters", help="Take letters as phones.")] = False,
    voice: Annotated[
        Path | None, typer.Option(metavar="FILE", help="Say words as this voice's speaker does.")
    ] = None,
    labels: Annotated[
        bool, typer.Option("--labels", help="Print HTS full-context labels instead.")
    ] = False,
    languages: Annotated[
        bool, typer.Option("--languages", help="List the languages that have rules.")
    ] = False,
    as_json: JsonOption = False,
) -> None:
    """Show the words and phones that text is read as, for each line of it."""
    from voicebuilder_core.facade.languages import context_labels, language_names, read_prompts

    if languages:
        if as_json:
            show_json({"languages": language_names()})
        for tag, name in () if as_json else language_names().items():
            show(f"{tag:19} {name}")
        return
    if batch and text is not None:
        raise typer.BadParameter("Give TEXT or --batch, not both.")
    if labels and as_json:
        raise typer.BadParameter("Give --labels or --json, not both.")
    reader = _voice_reader(voice, lexicon) if voice else _reader(language, lexicon, letters)
    if batch:
        lines = read_prompts(batch)
    else:
        text = "".join(standard_input()) if text in (None, "-") else text
        lines = [
            (str(number), line) for number, line in enumerate((text or "").splitlines() or [""], 1)
        ]
    sentences = [(name, reader.read(line)) for name, line in lines]
    if skipped := reader.unspeakable(" ".join(line for _, line in lines)):
        tell(f"These cannot be read, and are skipped: {' '.join(skipped[:_NAMED_CHARACTERS])}")
    if labels:
        for number, own in enumerate(context_labels(reader, [one for _, one in sentences])):
            show(f"\n{own}" if number else own)
        return
    if as_json:
        entries = [{"id": name, "words": [*map(_entry, one.words)]} for name, one in sentences]
        show_json({"sentences": entries})
        return
    for number, (name, sentence) in enumerate(sentences):
        if number:
            show("")
        if len(sentences) > 1:
            show(f"{name}:")
        for word in sentence.words:
            syllables = (
                _STRESS_MARKS[s.stress] + " ".join(s.phones) + f" {s.tone}".rstrip()
                for s in word.pronunciations[0]
            )
            show(f"{word.text:19} {' . '.join(syllables)}{'  (guessed)' if word.guessed else ''}")


def _reader(language: str, lexicon: Path | None, letters: bool) -> "FrontEnd":
    from voicebuilder_core.facade.languages import front_end, letters_warning, read_lexicon

    entries = read_lexicon(lexicon, language, letters=letters)
    reader = front_end(language, lexicon=entries, letters=letters)
    if not letters and (warning := letters_warning(language, reader.spelling)):
        tell(warning)
    return reader


def _voice_reader(path: Path, lexicon: Path | None) -> "FrontEnd":
    from voicebuilder_core import load_voice

    return load_voice(path).with_lexicon_file(lexicon).front_end


def _entry(word: "Word") -> dict[str, object]:
    return {
        "word": word.text,
        "phones": word.phones,
        "syllables": [
            {"phones": s.phones, "stress": s.stress, "tone": s.tone} for s in word.pronunciations[0]
        ],
        "guessed": word.guessed,
    }
