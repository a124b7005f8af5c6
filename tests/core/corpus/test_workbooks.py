import openpyxl
import pytest

from tests.core.corpus.recordings import texts, write
from tests.core.corpus.workbooks import packed, parts, sheet, workbook
from voicebuilder_core.corpus.loading import load_corpus
from voicebuilder_core.corpus.readers import workbooks
from voicebuilder_core.errors import CorpusError

ROW = '<row><c><v>1</v></c><c t="s"><v>0</v></c></row>'


@pytest.fixture
def read(tmp_path):
    def cells_by_line(data):
        (tmp_path / "list.xlsx").write_bytes(data)
        (table,) = workbooks.read_workbook(tmp_path / "list.xlsx")
        return {record.line: record.cells for record in table.records}

    return cells_by_line


@pytest.mark.parametrize(
    ("cell", "text"),
    [
        ('t="str"><f>A2</f><v>version 2.0</v>', "version 2.0"),
        ('t="inlineStr"><is><t>2.0</t></is>', "2.0"),
        ('t="inlineStr"><is><t>one_x000A_two</t></is>', "one\ntwo"),
        ('t="inlineStr"><is><t>cafe\u0301</t></is>', "caf\xe9"),
        ("><v>7.0</v>", "7"),
        ("><v>2.5</v>", "2.5"),
        ("><f>6+1</f><v>7</v>", "7"),
        ('t="b"><v>1</v>', "1"),
        ('t="e"><v>#N/A</v>', ""),
    ],
)
def test_a_cell_as_text(read, cell, text):
    assert read(workbook(sheet(f"<row><c><v>1</v></c><c {cell}</c></row>"))) == {1: ("1", text)}


def test_rows_and_cells_keep_their_places_whatever_size_the_sheet_declares(read):
    rows = '<row r="3"><c r="C3"><v>1</v></c></row><row r="9"><c r="A9"><v>2</v></c></row>'
    assert read(workbook(sheet(rows, size="A1"))) == {3: ("", "", "1"), 9: ("2",)}


def test_a_workbook_whose_ids_lost_their_zeros(tmp_path):
    for id in ("001", "002"):
        write(tmp_path / f"{id}.wav")
    strings = "<si><r><t>Hello, </t></r><r><t>you.</t></r></si><si><t>Go on.</t></si>"
    rows = "".join(
        f'<row r="{n}"><c r="B{n}"><v>{n}</v></c><c r="D{n}" t="s"><v>{n - 1}</v></c></row>'
        for n in (1, 2)
    )
    (tmp_path / "Book1.xlsx").write_bytes(workbook(sheet(rows), strings=strings))
    assert texts(load_corpus(tmp_path)) == {"001": "Hello, you.", "002": "Go on."}


def test_the_sheet_that_names_recordings_is_found_among_notes_and_charts(tmp_path):
    write(tmp_path / "a.wav")
    book = openpyxl.Workbook()
    book.active.append(["Notes", "Recorded in May."])
    book.create_chartsheet()
    book.create_sheet().append(["a", "This is version 2.0"])
    book.save(tmp_path / "list.xlsx")
    assert texts(load_corpus(tmp_path)) == {"a": "This is version 2.0"}


def test_strict_open_xml_is_read(read):
    strict = {
        name: xml.replace(
            "schemas.openxmlformats.org/spreadsheetml/2006", "purl.oclc.org/ooxml/spreadsheetml"
        ).replace(
            "schemas.openxmlformats.org/officeDocument/2006", "purl.oclc.org/ooxml/officeDocument"
        )
        for name, xml in parts(sheet(ROW)).items()
    }
    assert read(packed(strict)) == {1: ("1", "Go on.")}


def test_damaged_styles_do_not_matter(read):
    assert read(packed(parts(sheet(ROW)) | {"xl/styles.xml": "<fill"})) == {1: ("1", "Go on.")}


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (b"not a zip", "not a zip file"),
        (packed({"letter.txt": "Hello."}), "it has no sheet"),
        (workbook(sheet(ROW), listed=0), "it has no sheet"),
        (workbook(sheet(ROW), prolog='<!DOCTYPE sst [<!ENTITY a "b">]>'), "a document type"),
        (workbook(sheet(ROW * 100), listed=50), "the same sheet many times"),
        (workbook(sheet('<row r="99999999999"/>')), "more than 1,000 rows"),
        (workbook(sheet(ROW * 200)), "more than 1,000 characters"),
    ],
    ids=["text", "other archive", "no sheet", "entity", "one sheet again", "far row", "much text"],
)
def test_a_refusal_names_its_cause(read, monkeypatch, data, cause):
    monkeypatch.setattr(workbooks, "MOST_SHEET_ROWS", 1000)
    monkeypatch.setattr(workbooks, "MOST_CHARACTERS", 1000)
    with pytest.raises(CorpusError, match=f"list.xlsx: cannot be read as a workbook .*{cause}"):
        read(data)
