"""One text file for each recording: in its folder, or in a parallel tree such as txt/ and wav/."""

import functools
import re
from collections import defaultdict
from dataclasses import dataclass, replace

from voicebuilder_core.corpus.choices import Answer, Question, Reading
from voicebuilder_core.corpus.contents import Problem
from voicebuilder_core.corpus.readers.annotations import BadLabels
from voicebuilder_core.corpus.readers.entries import TranscriptEntry
from voicebuilder_core.corpus.readers.files import File, Folder, kinship, split_id
from voicebuilder_core.corpus.readers.grids import Grid
from voicebuilder_core.corpus.readers.manifests import is_json, parse_manifest
from voicebuilder_core.corpus.readers.phone_text import is_pronunciation, without_phones
from voicebuilder_core.corpus.readers.subtitles import (
    is_subtitles,
    parse_subtitles,
    without_timestamps,
)
from voicebuilder_core.corpus.readers.tiers import (
    Tier,
    annotation_from_tier,
    choose_tier,
    voices_of,
)
from voicebuilder_core.corpus.readers.time_columns import time_columns
from voicebuilder_core.corpus.readers.timed_tables import parse_timed_table, tiers_in
from voicebuilder_core.corpus.readers.transcripts import (
    Lookup,
    Transcript,
    decode,
    encoding_warning,
    one_warning,
)
from voicebuilder_core.errors import CorpusError
from voicebuilder_core.execution.progress import Task
from voicebuilder_core.storage.text_files import DAMAGE

BESIDE_LAYOUTS = ("text files", "marytts", "subtitles")
# Best first: of two files for one recording that say the same, the earlier kind is used.
BESIDE_SUFFIXES = (".txt", ".trn", ".srt", ".vtt", ".sbv", ".tsv", ".csv", ".json", ".lrc")

_SUBTITLE_SUFFIXES = (".srt", ".vtt", ".sbv")
_TABLE_SUFFIXES = (".tsv", ".csv", ".json")  # these may hold anything, such as pitch or tags
# What may follow the recording's name: ".normalized", ".en-GB", "_transcript".
_QUALIFIER = re.compile(r"(?:\.[^\W\d][\w-]{0,30}|[ _-](?:transcript\w*|text|labels?))$", re.I)
_MOST_FORMS = 4  # of one sentence in its file, such as words, syllables and phones
_NO_TRANSCRIPT = re.compile(r"read_?me|licen[cs]e|copying|credits?|notes?$", re.IGNORECASE)


@dataclass(frozen=True)
class _Content:
    """Plain text, or the tiers of each speaker, or why there is neither."""

    text: str = ""
    voices: tuple[list[Tier], ...] = ()
    fault: BadLabels | None = None
    tiers: tuple[Tier, ...] = ()


class _IsAList(Exception):
    """The file has a recording's name, but lists ids like any other."""


def beside_name(file: File, folder: Folder) -> str | None:
    """The part of a text file's name that is a recording's, if any."""
    name = file.stem
    for _ in range(3 if file.suffix in BESIDE_SUFFIXES else 0):
        if folder.namesakes(name):
            return split_id(name)[1]
        name = _QUALIFIER.sub("", name)
    return None


def read_beside(lookup: Lookup, task: Task) -> tuple[list[Transcript], set[File]]:
    """A transcript for each kind of such files, as "*.en.srt" is one; and the files in them."""
    folder = lookup.folder
    tops = {file.folders[:1] for file in folder.recordings}
    kinds: defaultdict[str, dict[File, str]] = defaultdict(dict)
    for file in folder.files:
        if (name := beside_name(file, folder)) is not None:
            tree = "" if file.folders[:1] in tops or not file.folders else f"{file.folders[0]}/"
            kinds[f"{tree}*{file.stem[len(name) :]}{file.suffix}".casefold()][file] = name
    transcripts, used = [], set()
    for pattern, names in kinds.items():
        transcript, files = _read_kind(pattern, names, lookup, task)
        transcripts += [transcript] if transcript.entries else []
        used |= files
    return transcripts, used


def _read_kind(
    pattern: str, names: dict[File, str], lookup: Lookup, task: Task
) -> tuple[Transcript, set[File]]:
    contents: dict[File, tuple[str, _Content]] = {}
    guessed: list[Problem] = []
    used = set()
    for file, name in names.items():
        task.check()
        id = _nearest_id(file, name, lookup.folder)
        try:
            decoded = decode(file, mark_damage=True)
            content = _content(file, decoded.text, id, lookup)
            guessed += encoding_warning(file.name, decoded) if content else ()
        except _IsAList:
            continue
        except BadLabels as error:
            content = _Content(fault=error)
        except CorpusError as error:
            content = _Content(fault=BadLabels(str(error).removeprefix(file.name).lstrip(":, ")))
        used.add(file)
        if content:
            contents[file] = id, content
    question = _tier_question(pattern, [content for _, content in contents.values()], lookup)
    order = [answer.value for answer in question.answers] if question else []
    entries = [
        entry
        for file, (id, content) in contents.items()
        for entry in _entries(file, id, content, order)
    ]
    entries += _orphans(pattern, set(contents), lookup.folder)
    entries.sort(key=lambda entry: entry.place)
    layout = "subtitles" if pattern.endswith(_SUBTITLE_SUFFIXES) else "text files"
    transcript = Transcript(
        "marytts" if {file.folders for file in contents} == {("text",)} else layout,
        f"the {pattern.removeprefix('*')} files",
        without_phones(entries, lookup.hints),
        one_warning(guessed),
        (Reading(pattern, text_column=order[0] if order else ""),),
        (question,) if question else (),
    )
    return transcript, used


def _nearest_id(file: File, name: str, folder: Folder) -> str:
    """With a recording's folders, if that one is nearer than its namesakes."""
    nearness = {recording: kinship(file, recording) for recording in folder.namesakes(name)}
    best = max(nearness.values())
    nearest = {recording.folders for recording, near in nearness.items() if near == best}
    return "/".join([*nearest.pop(), name]) if len(nearness) > 1 and len(nearest) == 1 else name


def _content(file: File, text: str, id: str, lookup: Lookup) -> _Content | None:
    """None for a table or a JSON file about something else."""
    recording = lookup.recording(id)
    measure = functools.cache(lambda: lookup.folder.length(recording) if recording else None)
    tiers = None
    if DAMAGE in text and not _lists_ids(text, lookup):
        line = text.count("\n", 0, text.index(DAMAGE)) + 1
        raise BadLabels("holds a NUL or another control character. Type the line again.", line)
    if is_json(text):
        table, _ = parse_manifest(text, file.name)
        grid = Grid(table.records, table.names)
        if not (named := grid.having("normalised") + grid.having("text")):
            return None
        if len({lookup.recording(v) for c in grid.having("file") for v in grid.columns[c]}) > 1:
            raise _IsAList
        if (columns := time_columns(grid)) is None:
            return _Content(" ".join(grid.columns[named[0]]))
        tiers = [replace(tier, rough=True) for tier in tiers_in(grid, columns, measure)]
    elif is_subtitles(text) or file.suffix in _SUBTITLE_SUFFIXES:
        tiers = parse_subtitles(text)
    elif _lists_ids(text, lookup):
        raise _IsAList
    elif (tiers := parse_timed_table(text, measure)) is None:
        if file.suffix in _TABLE_SUFFIXES:
            raise _IsAList
        return _Content(_words(text, split_id(id)[1]))
    voices = voices_of(tiers, lookup.hints.choices.text_column)
    return _Content(voices=tuple(voices), tiers=tuple(tiers))


def _words(text: str, stem: str) -> str:
    """Plain text without its recording's name, timestamps, or phones that follow the words."""
    first, *rest = text.split(maxsplit=1) or [""]
    if rest and first == stem and re.search(r"[^\W\d].*\d", stem):  # "take_1", but not "yes"
        text = rest[0]
    text = without_timestamps(text)
    parts = re.split(r"[\n\t|]", text.strip(), maxsplit=_MOST_FORMS)
    words = [part for part in parts if not is_pronunciation(part)]
    return "\n".join(words) if 0 < len(words) < len(parts) <= _MOST_FORMS else text


def _lists_ids(text: str, lookup: Lookup) -> bool:
    firsts = [re.split(r"[|\t]", line[:500]) for line in text.strip().split("\n", 3)[:3]]
    return len(firsts) <= 2 * sum(
        len(cells) > 1 and lookup.is_id(cells[0]) and (not cells[0].isdecimal() or "|" in text)
        for cells in firsts
    )


def _tier_question(pattern: str, contents: list[_Content], lookup: Lookup) -> Question | None:
    examples = {tier.name: tier.texts[0] for content in contents for tier in content.tiers}
    chosen = lookup.hints.choices.text_column
    if not chosen or not any(examples):
        voices = [voice for content in contents for voice in content.voices]
        return choose_tier(voices, pattern, lookup.hints)
    names = sorted(filter(None, examples), key=lambda name: name.casefold() != chosen.casefold())
    answers = tuple(Answer(name, examples[name]) for name in names)
    if names[0].casefold() == chosen.casefold():
        return Question("text_column", pattern, answers, "settled")
    return Question("text_column", pattern, answers, "open", chosen)


def _entries(file: File, id: str, content: _Content, order: list[str]) -> list[TranscriptEntry]:
    """order: the names of tiers, the likeliest to be the speech first."""
    fault, entries = content.fault, []
    shared = len(content.voices) > 1
    try:
        for voice in content.voices:
            tier = min(voice, key=lambda tier: [*order, tier.name].index(tier.name))
            annotation = replace(annotation_from_tier(tier), source=file.name, shared=shared)
            speaker = tier.speaker or (tier.name if shared else "")
            text = annotation.transcript
            entries.append(TranscriptEntry(id, text, file.name, speaker, annotation=annotation))
    except BadLabels as error:
        fault = error
    if fault:
        place = f"{file.name}, line {fault.line}" if fault.line else file.name
        return [TranscriptEntry(id, "", place, fault=str(fault))]
    return entries or [TranscriptEntry(id, content.text, file.name)]


def _orphans(pattern: str, paired: set[File], folder: Folder) -> list[TranscriptEntry]:
    """Files of the same kind, in the same folders, whose recordings are missing."""
    ending = pattern.rpartition("*")[2]
    return [
        TranscriptEntry(file.name.rpartition("/")[2][: -len(ending)], "", file.name)
        for home in {file.folders for file in paired}
        for file in folder.within(home)
        if file.name.casefold().endswith(ending)
        and beside_name(file, folder) is None
        and not _NO_TRANSCRIPT.match(file.stem)
    ]
