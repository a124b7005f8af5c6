"""The readers of users' text, each with samples to start from and the signs that matter to it.

A reader takes any bytes. It raises VoicebuilderError, or else what it read must make sense.
"""

import functools
import io
import math
import shutil
import zipfile
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from tests.core.corpus.recordings import textgrid, write
from tests.core.corpus.workbooks import sheet, workbook
from voicebuilder_core.corpus.chapters.cues import pieces_from_cues
from voicebuilder_core.corpus.chapters.cutting import as_written, grouped
from voicebuilder_core.corpus.chapters.letter_chain import spell
from voicebuilder_core.corpus.chapters.stretches import SoundStretch
from voicebuilder_core.corpus.contents import recording_id
from voicebuilder_core.corpus.joined_audio import CutShort, mp3_parts, ogg_parts
from voicebuilder_core.corpus.readers.annotations import check_length, labels_between
from voicebuilder_core.corpus.readers.archives import unpack
from voicebuilder_core.corpus.readers.files import Folder, file_in
from voicebuilder_core.corpus.readers.lab_files import parse_lab
from voicebuilder_core.corpus.readers.layouts import find_transcript
from voicebuilder_core.corpus.readers.lists import read_list
from voicebuilder_core.corpus.readers.pairing import pair_up
from voicebuilder_core.corpus.readers.prompt_lists import read_ids, read_prompts, safe_file_name
from voicebuilder_core.corpus.readers.textgrids import parse_textgrid
from voicebuilder_core.corpus.readers.transcripts import Lookup
from voicebuilder_core.errors import CorpusError, VoicebuilderError
from voicebuilder_core.execution.progress import SILENT
from voicebuilder_core.storage.text_files import decode_text
from voicebuilder_core.text import hts_labels
from voicebuilder_core.text.contexts import contexts
from voicebuilder_core.text.languages import front_end
from voicebuilder_core.text.ssml import passages

_SECONDS = 0.6
_SOUNDS = [SoundStretch(start, start + 0.1, None) for start in (0.1, 0.4, 3)]


@dataclass(frozen=True)
class Reader:
    """check: takes the bytes and a scratch folder."""

    check: Callable[[bytes, Path], None]
    samples: tuple[str, ...]
    signs: tuple[str, ...]

    def accepts(self, data, scratch):
        try:
            self.check(data, scratch)
        except VoicebuilderError as error:
            assert 0 < len(str(error)) < 3000
            return False
        return True


@functools.cache
def _english():
    return front_end("en")


@functools.cache
def _folder(scratch):
    for name in ("a.wav", "b.wav", "c d.flac"):
        write(scratch / name)
    return Folder(scratch)


def _saved(data, scratch, name="input"):
    (scratch / name).write_bytes(data)
    return scratch / name


def _transcript(data, scratch, name="metadata.csv"):
    folder = _folder(scratch)
    transcript = read_list(file_in(scratch, _saved(data, scratch, name)), Lookup(folder))
    return _paired(transcript, folder)


def _paired(transcript, folder):
    assert all(question.message for question in transcript.questions)
    pairs, problems = pair_up(transcript, folder, speaker=None)
    assert all(pair.file in folder.recordings and "\n" not in pair.text for pair in pairs)
    segments = [each for pair in pairs if pair.annotation for each in pair.annotation.sentences]
    assert all(each.start >= 0 and each.text for each in segments)
    used_or_named = {pair.id for pair in pairs} | {recording_id(each.id) for each in problems}
    by_own_id = any(entry.segment for entry in transcript.entries)
    assert {"a", "b", "c d"} <= used_or_named or by_own_id or any(p.id == "" for p in problems)
    for pair in pairs:
        spell(pair.text)
    return pairs


@functools.cache
def _subfolder(scratch, names):
    """The recordings, and empty files of these names."""
    root = scratch.with_name(f"{scratch.name}-{names[0]}")
    _folder(root)
    for name in names:
        (root / name).touch()
    return Folder(root)


def _several(*names):
    """A corpus of several files, whose contents a line of "==" separates."""

    def check(data, scratch):
        folder = _subfolder(scratch, names)
        for name, content in zip(names, data.split(b"\n==\n") + [b""] * len(names), strict=False):
            _saved(content, folder.root, name)
        pairs = _paired(find_transcript(Lookup(folder), SILENT), folder)
        if not pairs:
            raise CorpusError("Nothing is usable.")
        for annotation in filter(None, (pair.annotation for pair in pairs)):
            cut = pieces_from_cues(annotation.sentences, _SOUNDS)
            assert " ".join(each.text for each in cut) == " ".join(
                each.text for each in annotation.sentences
            )
            if not annotation.listed:
                _annotation(annotation)

    return check


def zipped(names):
    """An archive with a file for each line."""
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w", zipfile.ZIP_DEFLATED) as archive:
        for name in dict.fromkeys(filter(None, names.replace("\0", "").split("\n"))):
            archive.writestr(zipfile.ZipInfo(name), "Go on.")
    return packed.getvalue()


def _archive(data, scratch):
    """Names are packed here, like a workbook's XML. Whatever they are, nothing may escape."""
    home = scratch / ".zip"
    project = home / "1" / "2" / "3" / "4"
    packed = data if data.startswith(b"PK") else zipped(data.decode(errors="replace"))
    try:
        root = unpack(_saved(packed, scratch, "a.zip"), project, SILENT).root
        made = [path for path in home.rglob("*") if path not in project.parents]
        assert all(path.is_relative_to(project) and not path.is_symlink() for path in [root, *made])
    finally:
        shutil.rmtree(home, ignore_errors=True)


def _joined(data, scratch):
    """Samples are text, so each character stands for a byte."""
    raw = bytes(ord(sign) % 256 for sign in data.decode(errors="replace"))
    try:
        edges = [
            edge for part in (ogg_parts if b"OggS" in raw else mp3_parts)(raw) for edge in part
        ]
    except CutShort as error:
        raise CorpusError("It is cut short.") from error
    assert [0, *edges, len(raw)] == sorted([0, *edges, len(raw)])


def _workbook(data, scratch):
    """A sheet's XML is packed here, since few changes to an archive get past its checksums."""
    _transcript(data if data.startswith(b"PK") else workbook(data), scratch, "list.xlsx")


def _prompts(data, scratch):
    path = _saved(data, scratch)
    ids = [id for id, _ in read_prompts(path)]
    assert set(ids) == read_ids(path) and len(set(ids)) == len(ids)
    assert all((scratch / safe_file_name(id)).parent == scratch for id in ids)


def _annotation(annotation):
    grouped(as_written(annotation.words, annotation.transcript))
    check_length(annotation, _SECONDS, speech_end=0)
    if labels := labels_between(annotation, 0, _SECONDS):
        assert len(labels.edges) in (0, len(labels.phones) + 1)
        assert (np.diff([-1e-6, *labels.edges, _SECONDS + 1e-6]) > 0).all()
        assert all(0 <= word.first < word.stop <= len(labels.phones) for word in labels.words)


def _lab(data, scratch):
    _annotation(parse_lab(decode_text(data)))


def _textgrid(data, scratch):
    for annotation in parse_textgrid(decode_text(data)):
        _annotation(annotation)


def _full_context(data, scratch):
    phone_set = _english().phone_set
    labels = hts_labels.read_labels(_saved(data, scratch), phone_set)
    assert labels.times_ms is None or (np.diff(labels.times_ms) >= 0).all()
    assert hts_labels.format_labels(labels.contexts, phone_set).count("\n") == len(labels.contexts)


def _ssml(data, scratch):
    text = decode_text(data)
    for passage in passages(text, _english(), ssml=True):
        assert all(word.span[1] <= len(text) for word in passage.sentence.words)
        assert all(math.isfinite(length or 0) for length in passage.breaks_ms)


def _full_context_sample():
    table = contexts(_english().read("Go."), _english().phone_set)
    times_ms = 100 * np.arange(len(table) + 1)
    return hts_labels.format_labels(table, _english().phone_set, times_ms=times_ms)


_COMMON = ("\n", " ", "\t", "0", "9", ".", "-", "a", "é", '"', "\r", "\0", "\ufeff")
_LIST_SIGNS = (
    *_COMMON,
    *("|", ",", ";", ":", "(", ")", "[", "]", "<", ">", "{", "*", "#", "&", "\\", "../", '""'),
    *("a|", "b.wav", "id", "text", "speaker", "(note:", "(long ", "silence", "www.", "sep=;"),
)
_LABEL_SIGNS = (*_COMMON, "#", ";", "^", "+", "/A:", "[2]", "1e99", "3000000", "sil", "0.2 ", ",")
_TIME_SIGNS = (*_COMMON, ":", ",", ";", "-->", "1e99", "00:00:01,5", "9600", "\n\n", "start", "end")
_JSON_SIGNS = (
    *_COMMON,
    *("{", "}", "[", "]", ",", ":", "\\", "\\ud800", "null", "1e999", '"text":', '"a":', '"id":'),
)
_MP3_FRAME = "\xff\xf3\x18\xc4" + "\0" * 32  # 8 kbit/s at 16 kHz
_OGG_PAGE = "OggS\0{}" + "\0" * 20 + "\1\2ab"
_TIERS = {
    "ann - words": [(0, 0.1, ""), (0.1, 0.5, 'g"o')],
    "tones": [(0.2, "H*")],
    "ann - phones": [(0, 0.1, "sil"), (0.1, 0.3, "g"), (0.3, 0.5, "ow")],
}
_ROW = '<row r="1"><c r="A1" t="inlineStr"><is><t>a</t></is></c><c r="B1" t="s"><v>0</v></c></row>'

READERS = {
    "transcript": Reader(
        _transcript,
        (
            "a|It cost $4.|It cost four dollars.\nb|[laughs] Go on.|Go on.\nc d|No.|No.\n",
            'Takes\nfile,speaker,text\nwavs/a.wav,ann,"Well,\n""go"" on."\nb,ann,No.\n',
            '( a "Go \\"on\\"." )\n( b "No." )\n',
            "n,file,start,end,text\n1,a.wav,0,0.3,Go, on.\n2,a.wav,0.3,0.5,No.\n",
            "a#t=0,0.3|Go on.|ɡˈoʊ ˈɑːn|Weiter so.\nb|No.|nˈoʊ|Nein doch.\n",
            "; Prompts\na: Press * to go on.\nb: (silence)\n",
        ),
        _LIST_SIGNS,
    ),
    "manifest": Reader(
        _transcript,
        (
            '{"audio": {"path": "a.wav"}, "text": "Go on."}\n{"audio": "b", "text": "No."}\n',
            '{"data": [{"wav": "a", "segments": [{"start": 0, "end": 0.3, "text": "Go on."}]}]}',
            '{"a": "Go on.", "b": "No."}',
            '{"file": ["a", "b"], "text": ["Go on.", "No."]}',
        ),
        _JSON_SIGNS,
    ),
    "kaldi": Reader(
        _several("text", "wav.scp", "segments", "utt2spk"),
        (
            "u1 Go on.\n==\nr sox a.wav -t wav - |\n==\nu1 r 0.1 -1\n==\nu1 ann",
            "u No.\n==\nu b.wav",
        ),
        (*_TIME_SIGNS, "|", "'", "u1 ", "r ", "a.wav", "trim ", "-1"),
    ),
    "sphinx": Reader(
        _several("db.transcription", "db.fileids"),
        ("<s> go(2) on ++UM++ </s> (a)\n==\nwav/a\n",),
        (*_COMMON, "(", ")", "<s>", "</s>", "(b)", "/", "++"),
    ),
    "subtitles": Reader(
        _several("a.srt"),
        (
            "1\n00:00:00,100 --> 00:00:00,300\n<i>Go</i>\n\n"
            "2\n00:00:00,300 --> 00:00:00,500\non.\n",
            "WEBVTT\n\nNOTE no\n\nx\n00:00.100 --> 00:00.500 line:1\n"
            "<v Ann>Go<00:00.200><c> on</c>\n",
        ),
        (*_TIME_SIGNS, "<", ">", "<v B>", "NOTE ", "{\\", "[", "]", "♪"),
    ),
    "timed-text": Reader(
        _several("a.txt"),
        (
            "tx\tAnn\t00:00:00.100\t0.1\t00:00:00.500\t0.5\tGo on.\n"
            "en\t\t0:00.1\t0.1\t0:00.5\t0.5\tSo on.\n",
            "start,end,text\n100,500,Go, on.\n",
            "0 9600 Go on.\n",
            '{"text": "Go on.", "segments": [{"start": 0.1, "end": 0.5, "text": "Go on."}]}',
        ),
        (*_TIME_SIGNS, "|", "text", "ft", "[0:01]", "{", "}"),
    ),
    "zip": Reader(_archive, ("c/a.wav\nc/d/b.txt",), (*_COMMON, "../", "/", "\\", "C:", "c/a.wav")),
    "joined-audio": Reader(
        _joined,
        (
            "ID3\3\0\0\0\0\0\1x" + _MP3_FRAME * 4 + "TAG" + _MP3_FRAME * 3,
            (_OGG_PAGE.format("\2") + _OGG_PAGE.format("\0")) * 2,
        ),
        (*_COMMON, _MP3_FRAME, "Xing\0\0\0\1\0\0\0\x09", "ID3\3\0", "OggS", "\xff\xfb"),
    ),
    "workbook": Reader(
        _workbook,
        (sheet(_ROW),),
        (*_COMMON, _ROW, "<c>", "</c>", "<c/>", "<row>", "<v>1</v>", ' t="e"', "Z", "_x000A_"),
    ),
    "prompts": Reader(_prompts, ("id|text\na|Go on.\nb|No.\n", 'a,"Go, on."\n'), _LIST_SIGNS),
    "lab": Reader(
        _lab,
        (
            "#\n0.1 125 pau\n0.3 125 g\n0.5 125 ow ; stress 1\n",
            "0 1000000 sil\n1000000 3000000 g -71.5\n3000000 5000000 ow\n",
            "0 1000000 x^x-g+ow=x/A:1[2]\n1000000 3000000 x^x-g+ow=x/A:1[3]\n",
            "0.1\t0.3\tGo on\n0.3\t0.5\tthen.\n",
            "sil\ng\now\n",
        ),
        _LABEL_SIGNS,
    ),
    "textgrid": Reader(
        _textgrid,
        (textgrid(_TIERS), textgrid(_TIERS, short=True)),
        (*_COMMON, "=", "!", '""', "1e99", "999999999", '"IntervalTier"', "words", "_", '0 1 "a" '),
    ),
    "full-context": Reader(_full_context, (_full_context_sample(),), (*_LABEL_SIGNS, "x", "²")),
    "ssml": Reader(
        _ssml,
        (
            '<speak><p>Go <prosody rate="80%" pitch="+2st" range="+5Hz" volume="+6dB">on</prosody>'
            '<break time="1s"/>AT&amp;T<mark name="m"/></p></speak>',
            '<?xml version="1.0"?><speak><say-as interpret-as="date" format="dmy">1/2/03</say-as> '
            '<sub alias="go">g</sub> <phoneme ph="ˈɡoʊ">go</phoneme><![CDATA[<]]></speak>',
        ),
        (
            *_COMMON,
            *("<", ">", "&", "&#10;", "<s>", "</s>", "<s/>", "<break/>", '<mark name=""/>', "%"),
            *('<!DOCTYPE speak [<!ENTITY e "e">]>', "&e;", "ordinal", "digits", "time", "<!--"),
        ),
    ),
}
