import pytest

from voicebuilder_core.errors import FileFormatError, TextError
from voicebuilder_core.text.languages import read_lexicon
from voicebuilder_core.text.lexicon_files import (
    export_lexicon,
    import_lexicon,
    load_lexicon,
    save_lexicon,
)

ENTRIES = {"café": ("K AE0 F EY1",), "read": ("R IY1 D", "R EH1 D")}
ROWS = [(word, phones) for word, forms in ENTRIES.items() for phones in forms]


def lines(layout, first=""):
    return first + "".join(layout.format(*row) + "\n" for row in ROWS)


@pytest.mark.parametrize(
    "text",
    [
        ";;; a comment\nCAFÉ  K AE0 F EY1\nREAD  R IY1 D\nREAD(1)  R EH1 D # past\n",
        lines("{}\t0.99\t0.1\t1.0\t1.0\t{}", "<unk>\tspn\n"),
        lines("{} 1.0 {}"),
        lines('"{}";"{}"', "My words\n\nWord;Pronunciation\n"),
        lines("{1},{0}", "phones,word\n"),
        lines("7,{},{},checked by me", "id,word,phones,remark\n"),
        lines("{}|{}|"),
        lines("{}\t{}").replace(" ", "\t"),
        lines("{}  {}", "word phones\n").replace("é", "e\u0301"),
    ],
)
@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_every_ordinary_form_gives_the_same_entries(tmp_path, text, encoding):
    (tmp_path / "words").write_text(text, encoding=encoding, newline="\r\n")
    assert import_lexicon(tmp_path / "words") == ENTRIES


def test_a_cell_may_list_several_forms_between_slashes(tmp_path):
    (tmp_path / "words").write_text("weg\t/vɛk/, /veːk/\n", encoding="utf-8")
    assert read_lexicon(tmp_path / "words", "de") == {"weg": ("/vɛk/", "/veːk/")}


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "holds no entries"),
        ("a  EY1\nb\n", 'line 2: "b" has no phones'),
        ("a  EY1\nb  B QQ1\n", 'line 2: "QQ1" is not an ARPAbet phone'),
        ("New York\tN UW1 Y AO1 R K\n", "line 1: .* is several words"),
        (lines("{}\t{}\tchecked"), "line 1: more than one column"),
        (lines("{}\t{}", "My words\n\n"), "line 1: looks like a title"),
        ('word,phones\nbe,"B\nIY1"\n', "line 2: a quotation mark"),
    ],
)
def test_a_fault_is_named_with_its_line(tmp_path, text, message):
    (tmp_path / "words").write_text(text, encoding="utf-8")
    with pytest.raises(TextError, match=message):
        read_lexicon(tmp_path / "words", "en")


def test_what_is_written_reads_back(tmp_path):
    entries = ENTRIES | {"r2d2": ("' a r2 . t u",), "c#": ("s iː",), '"quote': ("K W OW1 T",)}
    export_lexicon(tmp_path / "out.dict", entries)
    assert "read(2)  R EH1 D\n" in (tmp_path / "out.dict").read_text(encoding="utf-8")
    save_lexicon(tmp_path / "out.json", entries)
    assert import_lexicon(tmp_path / "out.dict") == load_lexicon(tmp_path / "out.json") == entries


@pytest.mark.parametrize("entries", ['{"a": "EY1"}', '{"a": []}', "[]", "{"])
def test_a_damaged_store_is_refused(tmp_path, entries):
    text = f'{{"format": "voicebuilder lexicon", "version": 1, "entries": {entries}}}'
    (tmp_path / "lexicon.json").write_text(text)
    with pytest.raises(FileFormatError, match="damaged"):
        load_lexicon(tmp_path / "lexicon.json")
