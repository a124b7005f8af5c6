"""Giving each line of a transcript its recording, and naming whatever is left over."""

import unicodedata
from collections import Counter, defaultdict
from dataclasses import dataclass, replace

from voicebuilder_core.corpus.contents import Problem, piece_id
from voicebuilder_core.corpus.readers.annotations import Annotation, Interval
from voicebuilder_core.corpus.readers.entries import TranscriptEntry, without_notes
from voicebuilder_core.corpus.readers.files import File, Folder, lacks_ending, near_match, split_id
from voicebuilder_core.corpus.readers.segments import annotation_from
from voicebuilder_core.corpus.readers.speakers import speaker_in_name
from voicebuilder_core.corpus.readers.transcripts import Transcript, one_warning, recordings_of
from voicebuilder_core.errors import CorpusError

_MOST_COMPARISONS = 30_000  # of names, in search of near matches
_NAMED_SPEAKERS = 20
_NAMED_NOTES = 10
_NO_SPEAKER = "the line lacks its speaker or its text. Fill in both."


class SpeakerNeeded(CorpusError):
    """The corpus has several `speakers`, most recordings first, and one must be chosen."""

    def __init__(self, message: str, speakers: tuple[str, ...]) -> None:
        super().__init__(message)
        self.speakers = speakers


@dataclass(frozen=True)
class PairedRecording:
    id: str
    text: str
    file: File
    annotation: Annotation | None = None


def pair_up(
    transcript: Transcript, folder: Folder, *, speaker: str | None
) -> tuple[list[PairedRecording], list[Problem]]:
    found = [(entry, recordings_of(entry, folder)) for entry in transcript.entries]
    claimed = {file for _, files in found for file in files}
    spare = [file for file in folder.recordings if file not in claimed]
    found = _of_speaker(_with_named_speakers(found, speaker), transcript.source, speaker)
    suggestions = _suggestions([entry for entry, files in found if not files], spare)
    usable, problems = _usable(found, folder, suggestions)
    if speaker is not None and not any(entry.speaker for entry, _ in found):
        spare = [file for file in spare if speaker in file.folders]
    elif speaker is not None:
        own = ("", _plain_name(speaker))
        spare = [file for file in spare if _plain_name(speaker_in_name(file)) in own]
    problems += _leftovers(spare, claimed, suggestions, transcript, folder)
    problems += _shortened_ids(usable)
    segments: defaultdict[File, list[Interval]] = defaultdict(list)
    for entry, pair in usable:
        if entry.segment:
            segments[pair.file].append(replace(entry.segment, text=pair.text, id=pair.id))
    cut = [
        PairedRecording(folder.id_of(file), "", file, annotation_from(own, source=file.name))
        for file, own in segments.items()
    ]
    whole = _with_distinct_ids([pair for entry, pair in usable if not entry.segment])
    return [*whole, *cut], problems


def _usable(
    found: list[tuple[TranscriptEntry, list[File]]],
    folder: Folder,
    suggestions: dict[TranscriptEntry, File],
) -> tuple[list[tuple[TranscriptEntry, PairedRecording]], list[Problem]]:
    """The entries that have one recording and one text, and a message for each of the others."""
    pairs: dict[File | str, PairedRecording] = {}  # a stretch goes by its id
    first: dict[File | str, TranscriptEntry] = {}
    problems = []
    for entry, files in found:
        id = folder.id_of(files[0]) if len(files) == 1 else entry.id
        if entry.segment:
            id = entry.segment.id or piece_id(id, entry.segment.start)
        text, notes = without_notes(entry.text)
        if cause := entry.fault or _fault(entry, files, text, folder, suggestions.get(entry)):
            kind = "no text" if len(files) == 1 and not (entry.fault or entry.text.strip()) else ""
            problems.append(Problem(id or entry.place, "error", f"{entry.place}: {cause}", kind))
            continue
        key = id if entry.segment else files[0]
        if (earlier := first.setdefault(key, entry)) is entry:
            pairs[key] = PairedRecording(id, text, files[0], entry.annotation)
            if notes:
                cause = (
                    f"{' '.join(notes[:_NAMED_NOTES])} is taken as a note, not as words. "
                    "If it is spoken, remove its brackets."
                )
                problems.append(Problem(id, "warning", f"{entry.place}: {cause}"))
            continue
        repeat = f'{entry.place}: the id "{id if entry.segment else entry.id}" is repeated from '
        if without_notes(earlier.text)[0] == text:
            problems.append(Problem(id, "warning", f"{repeat}{earlier.place}. It is used once."))
        else:
            pairs.pop(key, None)
            cause = f"{repeat}{earlier.place}, with other text. Delete the wrong one."
            problems.append(Problem(id, "error", cause))
    return [(first[key], pair) for key, pair in pairs.items()], problems


def _shortened_ids(usable: list[tuple[TranscriptEntry, PairedRecording]]) -> tuple[Problem, ...]:
    return one_warning(
        [
            Problem(
                pair.id,
                "warning",
                f'{entry.place}: "{entry.id}" is taken to mean {pair.file.name}, whose name adds '
                f'"{ending}". If that is wrong, correct the id.',
            )
            for entry, pair in usable
            if (ending := lacks_ending(entry.id, pair.file))
        ]
    )


def _with_named_speakers(
    found: list[tuple[TranscriptEntry, list[File]]], wanted: str | None
) -> list[tuple[TranscriptEntry, list[File]]]:
    """Where no list names the speakers, the recordings' names may."""
    if any(entry.speaker for entry, _ in found):
        return found
    names = [speaker_in_name(files[0]) if len(files) == 1 else "" for _, files in found]
    if wanted is not None:
        known = {_plain_name(name) for name in set(names) if name}
        is_folder = any(wanted in file.folders for _, files in found for file in files)
        if _plain_name(wanted) not in known and (is_folder or not known):
            return found
    named = zip(found, names, strict=True)
    return [(replace(entry, speaker=name), files) for (entry, files), name in named]


def _of_speaker(
    found: list[tuple[TranscriptEntry, list[File]]], source: str, speaker: str | None
) -> list[tuple[TranscriptEntry, list[File]]]:
    counts = Counter(entry.speaker for entry, _ in found if entry.speaker and not entry.fault)
    if speaker is not None:  # whose lines may all be faulty
        counts.update(e.speaker for e, _ in found if e.fault and e.speaker == speaker)
    if not counts and speaker is not None:
        chosen = [pair for pair in found if any(speaker in file.folders for file in pair[1])]
        if not chosen:
            raise CorpusError(
                f'{source}: no speaker column or folder names "{speaker}". '
                "Load the corpus without choosing a speaker."
            )
        return chosen
    if speaker is None and len(set(map(_plain_name, counts))) < 2:
        return found
    wanted = _plain_name(speaker or "")
    if speaker is not None and wanted in map(_plain_name, counts):
        return [
            (entry, files)
            if entry.speaker or not files
            else (replace(entry, fault=entry.fault or _NO_SPEAKER), files)
            for entry, files in found
            if _plain_name(entry.speaker) in (wanted, "")
        ]
    listed = ", ".join(
        f'"{name[:60]}" ({n} lines)' for name, n in counts.most_common(_NAMED_SPEAKERS)
    )
    more = f" and {len(counts) - _NAMED_SPEAKERS} more" if len(counts) > _NAMED_SPEAKERS else ""
    cause = f"has {len(counts)} speakers" if speaker is None else f'has no speaker "{speaker}"'
    raise SpeakerNeeded(
        f"{source}: {cause}. A voice is built from one speaker. Choose from {listed}{more}. "
        "If these are not speakers, add a header line that names the columns: id, text, note.",
        tuple(name for name, _ in counts.most_common()),
    )


def _plain_name(speaker: str) -> str:
    return unicodedata.normalize("NFKC", speaker[:1000]).casefold().strip(" .")


def _suggestions(missing: list[TranscriptEntry], spare: list[File]) -> dict[TranscriptEntry, File]:
    affordable = missing[: 1 + _MOST_COMPARISONS // len(spare)] if spare else []
    return {entry: file for entry in affordable if (file := near_match(entry.id, spare))}


def _fault(
    entry: TranscriptEntry, files: list[File], text: str, folder: Folder, suggestion: File | None
) -> str:
    if not split_id(entry.id)[1]:
        return "the line has no id. Start it with the name of its recording."
    if not files:
        way_out = (
            f"Did you mean {suggestion.name}?" if suggestion else "Add it, or delete the text."
        )
        return f'no recording for "{entry.id}". Looked in {folder.searched}. {way_out}'
    if len(files) > 1:
        return f'"{entry.id}" could be {files[0].name} or {files[1].name}. Give its folder too.'
    if not text and entry.text.strip():
        return f"{entry.text.strip()} is a note, not speech. If words are said, write them down."
    labelled = entry.annotation is not None and bool(entry.annotation.phones)
    return "" if text or labelled else f'"{entry.id}" has no text yet. Write down what is said.'


def _leftovers(
    spare: list[File],
    claimed: set[File],
    suggestions: dict[TranscriptEntry, File],
    transcript: Transcript,
    folder: Folder,
) -> list[Problem]:
    problems, copies = [], []
    meant = {file: entry for entry, file in suggestions.items()}
    for file in spare:
        twins = claimed.intersection(folder.other_forms(file))
        if transcript.layout != "asterisk" and any(_is_copy(file, twin, folder) for twin in twins):
            copies.append(file)
            continue
        way_out = "Add its text, or remove the file."
        if entry := meant.get(file):
            way_out = f'Is it "{entry.id}" of {entry.place}?'
        message = f"{file.name}: has no text in {transcript.source}. {way_out}"
        problems.append(Problem(folder.id_of(file), "error", message, "no text"))
    if copies:
        names = ", ".join(file.name for file in copies[:5])
        more = f" and {len(copies) - 5} more" if len(copies) > 5 else ""
        message = (
            f"{names}{more}: passed over for a recording of the same name. "
            "To use both, give each its own name and text."
        )
        problems.append(Problem("", "warning", message))
    return problems


def _is_copy(file: File, used: File, folder: Folder) -> bool:
    """Another format, microphone or folder of the same take, such as Festvox's recording/."""
    is_beside = used.folders == file.folders or folder.id_of(used) == folder.id_of(file)
    return is_beside or used.plain or file.suffix == ".raw"


def _with_distinct_ids(pairs: list[PairedRecording]) -> list[PairedRecording]:
    """Files such as a.wav and a.flac, both listed, go by their full names."""
    counts = Counter(pair.id for pair in pairs)
    return [p if counts[p.id] == 1 else replace(p, id=p.file.name) for p in pairs]
