"""`voicebuilder pronounce`."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from voicebuilder.cli.terminal import JsonOption, LanguageOption, show, show_json
from voicebuilder.cli.texts import BatchOption, TextArgument, standard_input

if TYPE_CHECKING:
    from voicebuilder_core.text.sentence import Word

_STRESS_MARKS = ("", "'", ",")


def pronounce(
    text: TextArgument = None,
    batch: BatchOption = None,
    language: LanguageOption = "en",
    voice: Annotated[
        Path | None, typer.Option(metavar="FILE", help="Say words as this voice's speaker does.")
    ] = None,
    labels: Annotated[
        bool, typer.Option("--labels", help="Print HTS full-context labels instead.")
    ] = False,
    as_json: JsonOption = False,
) -> None:
    """Show the words and phones that text is read as, for each line of it."""
    from voicebuilder_core.corpus.prompts import read_prompts
    from voicebuilder_core.text.contexts import contexts
    from voicebuilder_core.text.hts_labels import format_labels
    from voicebuilder_core.text.languages import front_end

    if batch and text is not None:
        raise typer.BadParameter("Give TEXT or --batch, not both.")
    if labels and as_json:
        raise typer.BadParameter("Give --labels or --json, not both.")
    if voice:
        from voicebuilder_core.voice.model import load_voice

        reader = load_voice(voice).front_end
    else:
        reader = front_end(language)
    if batch:
        lines = read_prompts(batch)
    else:
        text = "".join(standard_input()) if text in (None, "-") else text
        lines = [
            (str(number), line) for number, line in enumerate((text or "").splitlines() or [""], 1)
        ]
    sentences = [(name, reader.read(line)) for name, line in lines]
    if as_json:
        entries = [{"id": name, "words": [*map(_entry, one.words)]} for name, one in sentences]
        show_json({"sentences": entries})
        return
    for number, (name, sentence) in enumerate(sentences):
        if number:
            show("")
        if labels:
            show(format_labels(contexts(sentence, reader.phone_set), reader.phone_set).rstrip())
            continue
        if len(sentences) > 1:
            show(f"{name}:")
        for word in sentence.words:
            syllables = (
                _STRESS_MARKS[s.stress] + " ".join(s.phones) for s in word.pronunciations[0]
            )
            show(f"{word.text:19} {' . '.join(syllables)}{'  (guessed)' if word.guessed else ''}")


def _entry(word: "Word") -> dict[str, object]:
    return {
        "word": word.text,
        "phones": word.phones,
        "syllables": [{"phones": s.phones, "stress": s.stress} for s in word.pronunciations[0]],
        "guessed": word.guessed,
    }
