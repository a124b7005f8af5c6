"""The readers of users' text, each with samples to start from and the signs that matter to it.

A reader takes any bytes. It raises VoicebuilderError, or else what it read must make sense.
"""

import functools
import math
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from tests.core.corpus.recordings import textgrid
from tests.core.corpus.workbooks import sheet, workbook
from voicebuilder_core.corpus.chapters.cutting import as_written, grouped
from voicebuilder_core.corpus.chapters.letter_chain import spell
from voicebuilder_core.corpus.readers.annotations import check_length, labels_between
from voicebuilder_core.corpus.readers.files import Folder, file_in
from voicebuilder_core.corpus.readers.lab_files import parse_lab, parse_timed_text
from voicebuilder_core.corpus.readers.layouts import read_list
from voicebuilder_core.corpus.readers.pairing import pair_up
from voicebuilder_core.corpus.readers.prompt_lists import read_ids, read_prompts, safe_file_name
from voicebuilder_core.corpus.readers.textgrids import parse_textgrid
from voicebuilder_core.errors import VoicebuilderError
from voicebuilder_core.storage.text_files import decode_text
from voicebuilder_core.text import hts_labels
from voicebuilder_core.text.contexts import contexts
from voicebuilder_core.text.languages import front_end
from voicebuilder_core.text.ssml import passages

_SECONDS = 0.6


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
        (scratch / name).touch()
    return Folder(scratch)


def _saved(data, scratch, name="input"):
    (scratch / name).write_bytes(data)
    return scratch / name


def _transcript(data, scratch, name="metadata.csv"):
    folder = _folder(scratch)
    transcript = read_list(file_in(scratch, _saved(data, scratch, name)), folder)
    pairs, problems = pair_up(transcript, folder, speaker=None)
    assert all(pair.file in folder.recordings and "\n" not in pair.text for pair in pairs)
    used_or_named = {pair.id for pair in pairs} | {problem.id for problem in problems}
    assert {"a", "b", "c d"} <= used_or_named or any(p.id == "" for p in problems)
    for pair in pairs:
        spell(pair.text)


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
    text = decode_text(data)
    _annotation(parse_timed_text(text) or parse_lab(text))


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
            "; Prompts\na: Press * to go on.\nb: (silence)\n",
        ),
        _LIST_SIGNS,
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
