"""One file that lists recordings and their text. Its content tells its format."""

from dataclasses import replace

from voicebuilder_core.corpus.choices import Reading
from voicebuilder_core.corpus.contents import Problem
from voicebuilder_core.corpus.readers.asterisk import asterisk_entries, is_asterisk
from voicebuilder_core.corpus.readers.cells import is_header
from voicebuilder_core.corpus.readers.delimited import MOST_ROWS, parse_table
from voicebuilder_core.corpus.readers.entries import TranscriptEntry
from voicebuilder_core.corpus.readers.festvox import festvox_entries, is_festvox
from voicebuilder_core.corpus.readers.files import File
from voicebuilder_core.corpus.readers.kaldi import read_kaldi
from voicebuilder_core.corpus.readers.manifests import is_json, parse_manifest
from voicebuilder_core.corpus.readers.phone_text import without_phones
from voicebuilder_core.corpus.readers.segments import with_segment
from voicebuilder_core.corpus.readers.sphinx import is_sphinx, sphinx_entries
from voicebuilder_core.corpus.readers.subtitles import is_subtitles
from voicebuilder_core.corpus.readers.tables import read_table
from voicebuilder_core.corpus.readers.transcripts import (
    Lookup,
    Transcript,
    decode,
    encoding_warning,
)
from voicebuilder_core.corpus.readers.workbooks import read_workbook
from voicebuilder_core.errors import CorpusError
from voicebuilder_core.storage.text_files import DAMAGE

_ADD_LINES = 'Add a line for each recording, such as "take_001|Go on."'
_DAMAGED = "the line holds a NUL or another control character. Type it again."


class EmptyList(CorpusError):
    """The file is sound, but lists nothing."""


def read_list(file: File, lookup: Lookup) -> Transcript:
    """Raises CorpusError if it is no list, or has no entries."""
    lookup = replace(lookup, home=file.folders)
    if file.suffix == ".xlsx":
        transcript = _from_workbook(file, lookup)
    else:
        decoded = decode(file, mark_damage=True)
        transcript = _from_text(file, decoded.text, lookup)
        problems = (*encoding_warning(file.name, decoded), *transcript.problems)
        transcript = replace(transcript, problems=problems)
    if not transcript.entries:
        raise EmptyList(f"{file.name}: has no lines with an id and its text. {_ADD_LINES}")
    return replace(transcript, entries=tuple(_checked(each, file) for each in transcript.entries))


def _checked(entry: TranscriptEntry, file: File) -> TranscriptEntry:
    fault = _DAMAGED if DAMAGE in entry.id + entry.text + entry.speaker else entry.fault
    id = entry.id.replace(DAMAGE, "")
    return with_segment(replace(entry, id=id, fault=fault, home=file.folders))


def _from_workbook(file: File, lookup: Lookup) -> Transcript:
    sheets = [read_table(table, file.name, lookup) for table in read_workbook(file.path)]
    used = [sheet for sheet in sheets if any(lookup.is_id(entry.id) for entry in sheet.entries)]
    used = [sheet for sheet in used if any(entry.text for entry in sheet.entries)] or used
    return replace(
        (used or sheets)[0],
        entries=tuple(entry for sheet in used or sheets[:1] for entry in sheet.entries),
        questions=tuple(question for sheet in used for question in sheet.questions),
    )


def _from_text(file: File, text: str, lookup: Lookup) -> Transcript:
    name = file.name
    if not text.strip():
        raise EmptyList(f"{name}: is empty. {_ADD_LINES}")
    if is_json(text):
        return _from_manifest(name, text, lookup)
    if text.count("\n") > MOST_ROWS:
        raise CorpusError(f"{name}: has more than {MOST_ROWS:,} lines. Keep one speaker's.")
    if kaldi := read_kaldi(file, text, lookup):
        return kaldi
    if is_subtitles(text):
        raise EmptyList(f"{name}: holds subtitles, but no recording has its name. Rename it.")
    if is_festvox(text):
        layout, entries = "festvox", festvox_entries(text, name=name)
    elif is_sphinx(text, lookup):
        layout, entries = "sphinx", sphinx_entries(file, text, lookup)
    elif is_asterisk(text, is_id=lookup.is_id):
        layout, entries = "asterisk", asterisk_entries(text, name=name)
    else:
        table = parse_table(text, is_id=lookup.is_id)
        transcript = read_table(table, name, lookup)
        if not transcript.entries and any(is_header(row.cells) for row in table.records):
            raise EmptyList(f"{name}: has only a header, and no lines below it. {_ADD_LINES}")
        return transcript
    return Transcript(layout, name, without_phones(entries, lookup.hints), (), (Reading(name),))


def _from_manifest(name: str, text: str, lookup: Lookup) -> Transcript:
    table, broken = parse_manifest(text, name)
    problems = (
        Problem(f"{name}, line {n}", "error", f"{name}, line {n}: is not valid JSON. Mend it.")
        for n in broken
    )
    return replace(read_table(table, name, lookup), layout="manifest", problems=tuple(problems))
