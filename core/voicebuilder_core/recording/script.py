"""Sentences to read aloud: the built-in script, or any text cut into prompts."""

import os
import re
import textwrap
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from pathlib import Path

import voicebuilder_resources
from voicebuilder_core.corpus.checks.amounts import MOST_PHRASES, phone_count
from voicebuilder_core.corpus.readers.entries import without_notes
from voicebuilder_core.corpus.readers.festvox import festvox_entries, is_festvox
from voicebuilder_core.errors import TextError
from voicebuilder_core.execution.progress import SILENT, Task
from voicebuilder_core.recording.script_tables import is_title, listed_sentences
from voicebuilder_core.storage.text_files import composed, decode_file
from voicebuilder_core.text.languages import FrontEnd

_FOLDER = Path(voicebuilder_resources.__file__).parent / "prompts"
_MOST_PHONES = 160  # about 13 seconds, which few can read without a slip
_SHARE_OF_BUILT_IN, _FEWEST_OF_BUILT_IN = 0.8, 300  # a script saved from the Coverage tab has fewer
_QUOTED = 40  # characters of a line that a message shows
_STOP = r"[.!?…。！？।؟][\"'”’»)]*"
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


def script_to_resume(language: str, prompts: tuple[str, ...]) -> Script:
    """Those of an earlier sitting. If they were the built-in script, it is as it is today."""
    script = built_in_script(language)
    shared = len(set(prompts).intersection(script.prompts)) if script else 0
    was_built_in = shared >= max(_SHARE_OF_BUILT_IN * len(prompts), _FEWEST_OF_BUILT_IN)
    return script if script and was_built_in else Script(prompts)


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


def own_phrases(text: str, reader: FrontEnd) -> tuple[str, ...]:
    """From a phrase on each line. One of several sentences gives a phrase for each.

    Raises TextError, naming the line that cannot be recorded.
    """
    phrases: dict[str, None] = {}
    for number, line in enumerate(composed(text).splitlines(), 1):
        line = " ".join(line.split())
        sentences = list(_sentences(line, reader))
        if line and (not sentences or any(map(str.isalnum, reader.unspeakable(line)))):
            cause = f'cannot be read in the language "{reader.language}". Spell it as it is said'
        elif any(phones > _MOST_PHONES for _, phones in sentences):
            cause = "is too long to say in one go. Split it into sentences"
        elif without_notes(line)[0] != line:
            cause = "has a note in brackets. Write only what is said"
        else:
            phrases |= {phrase: None for phrase, _ in sentences}
            continue
        raise TextError(f'Line {number}, "{textwrap.shorten(line, _QUOTED)}", {cause}.')
    if len(phrases) > MOST_PHRASES:
        raise TextError(f"These are {len(phrases):,} phrases. Keep at most {MOST_PHRASES:,}.")
    return tuple(phrases)


def _passages(path: str | os.PathLike[str], text: str) -> list[str]:
    """Stretches of text that no sentence runs out of."""
    lines = [line.strip() for line in text.split("\n") if line.strip()]
    if is_festvox(text):
        return [entry.text for entry in festvox_entries(text, name=os.fspath(path))]
    if (listed := listed_sentences(lines)) is not None:
        return listed
    if len(lines) > 1 and is_title(lines[0]):
        text, lines = text.replace(lines[0], "", 1), lines[1:]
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
        phones += phone_count(sentence)
        end = sentence.words[-1].span[1]
    if phones:
        yield passage[start:].strip(), phones
