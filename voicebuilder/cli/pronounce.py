"""`voicebuilder pronounce`."""

from bisect import bisect_right
from itertools import accumulate
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from voicebuilder.cli import texts
from voicebuilder.cli.terminal import (
    JsonOption,
    LanguageOption,
    LexiconOption,
    show,
    show_json,
    tell,
)
from voicebuilder.cli.texts import BatchOption, TextArgument, standard_input
from voicebuilder_core import TextError

if TYPE_CHECKING:
    from voicebuilder_core.facade.languages import FrontEnd, Lexicon, Sentence, Word

_STRESS_MARKS = ("", "'", ",")


def pronounce(
    text: TextArgument = None,
    batch: BatchOption = None,
    language: LanguageOption = "en",
    lexicon: LexiconOption = None,
    sounds_like: texts.SoundsLikeOption = None,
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
    ssml: texts.SsmlOption = None,
    markdown: texts.MarkdownOption = True,
    emoji: texts.EmojiOption = True,
    punctuation: texts.PunctuationOption = "none",
    spell: texts.SpellOption = False,
    key: texts.KeyOption = False,
    capitals: texts.CapitalsOption = False,
    lines: texts.LinesOption = True,
    as_json: JsonOption = False,
) -> None:
    """Show the words and phones that `say` would speak, for each line of the text."""
    from voicebuilder_core.facade.languages import (
        Remarks,
        Sentence,
        TextOptions,
        context_labels,
        language_names,
        passages,
        read_prompts,
    )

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
    if voice:
        reader, entries = _voice_reader(voice, lexicon, sounds_like)
    else:
        reader, entries = _reader(language, lexicon, sounds_like, letters)
    if sounds_like and text is None and not batch:
        text = "\n".join(pair.rpartition("=")[0] for pair in sounds_like)
    options = TextOptions(markdown, emoji, punctuation, spell, key, capitals, lines)
    remarks = Remarks()

    def words_of(whole: str) -> list["Word"]:
        read = passages(whole, reader, ssml=ssml, options=options, remarks=remarks, entries=entries)
        return [word for passage in read for word in passage.sentence.words]

    if batch:
        sentences = []
        for name, line in read_prompts(batch):
            try:
                sentences.append((name, Sentence(tuple(words_of(line)))))
            except TextError as error:
                raise TextError(f'{batch}, "{name}": {error}') from None
    else:
        text = "".join(standard_input()) if text is None or text == "-" else text
        sentences = _by_line(words_of(text), text)
    for warning in remarks.warnings:
        tell(warning)
    if remarks.skipped:
        tell(f"These cannot be read, and are skipped: {' '.join(remarks.skipped)}")
    if labels:
        for number, own in enumerate(context_labels(reader, [one for _, one in sentences])):
            show(f"\n{own}" if number else own)
        return
    if as_json:
        shown = [{"id": name, "words": [*map(_entry, one.words)]} for name, one in sentences]
        show_json({"sentences": shown})
        return
    _show_words(sentences)


def _by_line(words: list["Word"], text: str) -> list[tuple[str, "Sentence"]]:
    """Each line's number, with the words that start in it."""
    from voicebuilder_core.facade.languages import Sentence

    ends = list(accumulate(map(len, text.splitlines(keepends=True) or [""])))
    found: list[list[Word]] = [[] for _ in ends]
    for word in words:
        found[min(bisect_right(ends, word.span[0]), len(ends) - 1)].append(word)
    return [(str(number), Sentence(tuple(own))) for number, own in enumerate(found, 1)]


def _show_words(sentences: list[tuple[str, "Sentence"]]) -> None:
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


def _reader(
    language: str, lexicon: Path | None, spellings: list[str] | None, letters: bool
) -> tuple["FrontEnd", "Lexicon"]:
    from voicebuilder_core.facade.languages import (
        front_end,
        letters_warning,
        read_lexicon,
        respelt_entries,
    )

    entries = read_lexicon(lexicon, language, letters=letters)
    reader = front_end(language, lexicon=entries, letters=letters)
    if not letters and (warning := letters_warning(language, reader.spelling)):
        tell(warning)
    if spellings:
        entries = {**entries, **respelt_entries(spellings, reader)}
        reader = front_end(language, lexicon=entries, letters=letters)
    return reader, entries


def _voice_reader(
    path: Path, lexicon: Path | None, spellings: list[str] | None
) -> tuple["FrontEnd", "Lexicon"]:
    from voicebuilder_core import load_voice

    voice = texts.with_spellings(load_voice(path).with_lexicon_file(lexicon), spellings)
    return voice.front_end, voice.lexicon


def _entry(word: "Word") -> dict[str, object]:
    return {
        "word": word.text,
        "phones": word.phones,
        "syllables": [
            {"phones": s.phones, "stress": s.stress, "tone": s.tone} for s in word.pronunciations[0]
        ],
        "guessed": word.guessed,
    }
