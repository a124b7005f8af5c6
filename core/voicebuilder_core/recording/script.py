"""Sentences to read aloud: the built-in script, or any text cut into prompts."""

import os
import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from pathlib import Path

import voicebuilder_resources
from voicebuilder_core.corpus.readers.entries import without_notes
from voicebuilder_core.corpus.readers.festvox import festvox_entries, is_festvox
from voicebuilder_core.corpus.readers.prompt_lists import read_prompts
from voicebuilder_core.errors import TextError
from voicebuilder_core.execution.progress import SILENT, Task
from voicebuilder_core.storage.text_files import decode_file
from voicebuilder_core.text.languages import FrontEnd

_FOLDER = Path(voicebuilder_resources.__file__).parent / "prompts"
_MOST_PHONES = 160  # about 13 seconds, which few can read without a slip
_STOP = r"[.!?…。！？।؟][\"'”’»)]*"
_ID_AND_TEXT = re.compile(r"[^\s|]+ *\||\S*[\d_]\S*?[\t;,](?=[^\s\d])")
_ID_AFTER_TEXT = re.compile(r"\| *[^\s|]+$")
_BULLET = re.compile(r"^\s*([-*•#>]+|\d+[.)])\s+")


@dataclass(frozen=True)
class Script:
    """notes: what the user should know about how the text was read."""

    prompts: tuple[str, ...]
    notes: tuple[str, ...] = ()


def built_in_script(language: str) -> Script | None:
    wanted = re.split("[-_]", language.strip().lower())[0]
    path = next((path for path in _FOLDER.glob("*.txt") if path.stem == wanted), None)
    return Script(tuple(path.read_text(encoding="utf-8").splitlines())) if path else None


def read_script(path: str | os.PathLike[str], reader: FrontEnd, *, task: Task = SILENT) -> Script:
    """From prose, from a sentence on each line, or from a list of `id|text` or Festvox lines."""
    decoded = decode_file(path)
    passages = _passages(path, decoded.text)
    prompts: dict[str, None] = {}
    long = foreign = 0
    for number, passage in enumerate(passages):
        for prompt, phones in _sentences(without_notes(passage)[0], reader):
            task.report(number / len(passages))
            if phones > _MOST_PHONES:
                long += 1
            elif any(map(str.isalnum, reader.unspeakable(prompt))):
                foreign += 1
            else:
                prompts[prompt] = None
    notes = []
    if long:
        notes.append(f"Sentences left out as too long to read in one go: {long:,}.")
    if foreign:
        notes.append(f"Sentences left out for letters of another script: {foreign:,}.")
    if not prompts:
        cause = f'has no sentence to read in the language "{reader.language}".'
        raise TextError(" ".join([f"{path}: {cause}", *notes, "Choose another text or language."]))
    if decoded.guessed_encoding:
        notes.append(
            f"The text was read as {decoded.guessed_encoding}. If letters look wrong, save it as "
            "UTF-8 and choose it again."
        )
    return Script(tuple(prompts), tuple(notes))


def _passages(path: str | os.PathLike[str], text: str) -> list[str]:
    """Stretches of text that no sentence runs out of."""
    lines = [line.strip() for line in text.split("\n") if line.strip()]
    if is_festvox(text):
        return [entry.text for entry in festvox_entries(text, name=os.fspath(path))]
    if _share(map(_ID_AND_TEXT.match, lines)) > 0.5:
        return [prompt for _, prompt in read_prompts(path)]
    if _share(map(_ID_AFTER_TEXT.search, lines)) > 0.5:
        return [_ID_AFTER_TEXT.sub("", line) for line in lines]
    lines = [_BULLET.sub("", line) for line in lines]
    ends = _share(re.search(rf"{_STOP}$", line) for line in lines)
    stops_within = _share(re.search(rf"\w\w{_STOP} ", line) for line in lines)
    run_on = _share(line[:1].islower() for line in lines)
    wrapped = ends < 0.7 and (stops_within > 0.15 or (ends > 0 and 0.2 < run_on < 1))
    return re.split(r"\n\s*\n", text) if wrapped else lines


def _share(findings: Iterable[object]) -> float:
    found = [bool(finding) for finding in findings]
    return sum(found) / max(len(found), 1)


def _sentences(passage: str, reader: FrontEnd) -> Iterator[tuple[str, int]]:
    """Each as it is written, with its number of phones."""
    start, phones, end = 0, 0, 0
    for sentence in reader.sentences(passage):
        first = sentence.words[0].span[0]
        if phones and first >= end:
            # Closing signs stay with the sentence before, and opening ones go with this.
            space = passage.rfind(" ", end, first)
            cut = space if space >= 0 else first
            yield passage[start:cut].strip(), phones
            start, phones = cut, 0
        phones += sum(len(word.phones) for word in sentence.words)
        end = sentence.words[-1].span[1]
    if phones:
        yield passage[start:].strip(), phones
