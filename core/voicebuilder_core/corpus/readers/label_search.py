"""Finding each recording's label files, which add to its text or stand in for it."""

import re
from collections import defaultdict
from dataclasses import replace
from pathlib import Path

from voicebuilder_core.corpus.audio import AUDIO_SUFFIXES
from voicebuilder_core.corpus.choices import Reading
from voicebuilder_core.corpus.contents import Problem
from voicebuilder_core.corpus.readers.annotations import Annotation, BadLabels
from voicebuilder_core.corpus.readers.beside import BESIDE_LAYOUTS
from voicebuilder_core.corpus.readers.entries import TranscriptEntry
from voicebuilder_core.corpus.readers.files import File, Folder, kinship
from voicebuilder_core.corpus.readers.lab_files import parse_lab
from voicebuilder_core.corpus.readers.textgrids import is_textgrid, parse_textgrid
from voicebuilder_core.corpus.readers.timed_tables import parse_timed_table
from voicebuilder_core.corpus.readers.transcripts import (
    Transcript,
    decode,
    encoding_warning,
    one_warning,
    recordings_of,
)
from voicebuilder_core.errors import CorpusError
from voicebuilder_core.execution.progress import Task

LABEL_SUFFIXES = (".lab", ".textgrid")

# Of synthetic prompts, pitch marks, half phones and sentences to generate.
_OTHER_LABELS = re.compile(r"prompt[-_]lab|pm[-_]?lab|halfphonelab|gen(-lab)?", re.IGNORECASE)


def label_files(folder: Folder) -> list[File]:
    return [
        file
        for file in folder.files
        if file.suffix in LABEL_SUFFIXES and not any(map(_OTHER_LABELS.fullmatch, file.folders))
    ]


def with_labels(transcript: Transcript | None, folder: Folder, task: Task) -> Transcript:
    """A list decides which recordings are used. Without one, label files add their own."""
    listed = transcript is not None and transcript.layout not in BESIDE_LAYOUTS
    entries = list(transcript.entries if transcript else ())
    read: defaultdict[File, list[list[Annotation]]] = defaultdict(list)
    faults: defaultdict[File, list[tuple[File, str]]] = defaultdict(list)
    orphans = []
    guesses: list[Problem] = []
    for file in label_files(folder):
        task.check()
        if not (recordings := _recordings(file, folder)):
            orphans.append(file)
            continue
        try:
            annotations, guessed = _read(file, folder, recordings[0])
        except CorpusError as error:
            for recording in recordings:
                faults[recording].append((file, str(error)))
            continue
        guesses += guessed
        for recording in recordings:
            read[recording].append(annotations)
    found = {recording: _best(files) for recording, files in read.items()}
    problems = [*(transcript.problems if transcript else ()), *one_warning(guesses)]

    claimed = set()
    for number, entry in enumerate(entries):
        files = recordings_of(entry, folder)
        claimed.update(files)
        own = found.get(files[0], []) if len(files) == 1 and not entry.segment else []
        if len(own) == 1 and (not entry.annotation or entry.annotation.rough):
            text = entry.text or own[0].transcript
            entries[number] = replace(entry, annotation=own[0], text=text)
    added: list[TranscriptEntry] = []
    # Phones alone are of no use in a corpus that is otherwise read from its text.
    phones_suffice = 2 * len(entries) < len(found)
    for recording in sorted({*found, *faults}, key=lambda file: file.name):
        id = "/".join([*recording.folders, recording.stem])
        wanted = not listed and recording not in claimed and _is_first(recording, folder)
        if wanted and recording not in found:
            file, message = faults.pop(recording)[0]
            place, _, cause = message.removeprefix(file.name).partition(": ")
            added.append(TranscriptEntry(id, "", file.name + place, fault=cause))
        for each in found.get(recording, []) if wanted else []:
            if each.transcript or phones_suffice:
                speaker = "" if each.speaker == recording.stem else each.speaker
                added.append(
                    TranscriptEntry(id, each.transcript, each.source, speaker, annotation=each)
                )
        if wanted or recording in claimed:
            problems += [
                Problem(folder.id_of(recording), "warning", f"{message} The file is not used.")
                for _, message in faults.get(recording, [])
            ]
    if len({entry.speaker for entry in added} - {""}) < 2:
        added = [replace(entry, speaker="") for entry in added]
    if not listed:
        added += [TranscriptEntry(file.stem, "", file.name) for file in orphans]
    if transcript and (listed or len(entries) >= len(added)):
        return replace(transcript, entries=(*entries, *added), problems=tuple(problems))
    suffixes = sorted({file.suffix for file in label_files(folder)})
    readings = tuple(Reading(f"*{suffix}") for suffix in suffixes)
    return Transcript(
        _layout(found), "the label files", (*entries, *added), tuple(problems), readings
    )


def question_file(folder: Folder) -> Path | None:
    """The HTS demo also has questions about whole utterances, and Merlin scripts of other kinds."""
    files = [file for file in folder.files if file.suffix in (".hed", ".qst")]
    for file in sorted(files, key=lambda file: ("utt" in file.stem, "quest" not in file.name)):
        try:
            if re.search(r"^[ \t]*QS\s", decode(file).text, re.MULTILINE):
                return file.path
        except CorpusError:
            continue
    return None


def _read(
    file: File, folder: Folder, recording: File
) -> tuple[list[Annotation], tuple[Problem, ...]]:
    decoded = decode(file)
    try:
        if file.suffix == ".textgrid" or is_textgrid(decoded.text):
            annotations = parse_textgrid(decoded.text)
        else:
            annotations = [parse_lab(decoded.text)]
        # What is no label file's form may still have times, as TIMIT's "0 46797 She had".
        if tiers := parse_timed_table(annotations[0].text, lambda: folder.length(recording)):
            annotations = [Annotation(text=" ".join(tiers[0].texts))]
    except BadLabels as error:
        raise CorpusError(error.about(file.name)) from error
    named = [replace(each, source=file.name) for each in annotations]
    return named, encoding_warning(file.name, decoded)


def _recordings(labels: File, folder: Folder) -> list[File]:
    """Its nearest namesakes: several where a recording is kept in two forms."""
    nearness = {file: kinship(labels, file) for file in folder.namesakes(labels.stem)}
    return [file for file, near in nearness.items() if near == max(nearness.values())]


def _is_first(recording: File, folder: Folder) -> bool:
    """False for a copy: another format, or in a folder such as raw/ beside wav/."""

    def rank(file: File) -> tuple[int, bool]:
        return AUDIO_SUFFIXES.index(file.suffix), not file.plain

    return not any(
        rank(other) < rank(recording)
        and (other.folders == recording.folders or recording.suffix == ".raw" or other.plain)
        for other in folder.namesakes(recording.stem)
    )


def _best(files: list[list[Annotation]]) -> list[Annotation]:
    """What one recording's files say together, as an aligner's input and its output do."""
    if len(most := max(files, key=len)) > 1:
        return max((each for each in files if len(each) == len(most)), key=lambda a: _worth(a[0]))
    parts = sorted((each[0] for each in files), key=_worth, reverse=True)
    best = parts[0]
    for other in parts[1:]:
        if not best.timed and other.timed and _names(other) == _names(best):
            timed = zip(other.phones, best.phones, strict=True)
            phones = tuple(replace(phone, context=full.context) for phone, full in timed)
            best = replace(best, phones=phones, timed=True)
        best = replace(
            best,
            words=best.words or other.words,
            sentences=best.sentences or other.sentences,
            text=best.text or other.text,
        )
    return [best]


def _names(annotation: Annotation) -> list[str]:
    return [phone.text for phone in annotation.phones]


def _worth(annotation: Annotation) -> tuple[bool, ...]:
    phones = annotation.phones
    return (
        bool(phones) and "/A:" in phones[0].context,
        bool(phones) and annotation.timed,
        bool(phones),
        bool(annotation.words),
        annotation.source.startswith("lab/"),
    )


def _layout(found: dict[File, list[Annotation]]) -> str:
    annotations = [each[0] for each in found.values()]
    if any(each.has_contexts for each in annotations):
        return "hts"
    return "mfa" if any(each.transcript for each in annotations) else "label files"
