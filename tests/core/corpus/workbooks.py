"""Workbooks written by hand, so that a test says just what is in the XML."""

import io
import zipfile

SPACE = 'xmlns="http://schemas.openxmlformats.org/spreadsheetml/2006/main"'

_PACKAGE = "http://schemas.openxmlformats.org/package/2006"
_RELATIONS = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"
_TYPE = "application/vnd.openxmlformats-officedocument.spreadsheetml"


def sheet(rows, *, size="A1"):
    """size: what the sheet declares, whatever it holds."""
    return f'<worksheet {SPACE}><dimension ref="{size}"/><sheetData>{rows}</sheetData></worksheet>'


def parts(sheet_xml, *, strings="<si><t>Go on.</t></si>", prolog="", listed=1):
    """A workbook's files by name. listed: how many of its sheets are this one."""
    sheets = "".join(f'<sheet name="S{n}" sheetId="{n + 1}" r:id="a"/>' for n in range(listed))
    return {
        "[Content_Types].xml": (
            f'<Types xmlns="{_PACKAGE}/content-types">'
            f'<Override PartName="/xl/workbook.xml" ContentType="{_TYPE}.sheet.main+xml"/>'
            f'<Override PartName="/xl/sharedStrings.xml" ContentType="{_TYPE}.sharedStrings+xml"/>'
            "</Types>"
        ),
        "xl/workbook.xml": (
            f'<workbook {SPACE} xmlns:r="{_RELATIONS}"><sheets>{sheets}</sheets></workbook>'
        ),
        "xl/_rels/workbook.xml.rels": (
            f'<Relationships xmlns="{_PACKAGE}/relationships">'
            f'<Relationship Id="a" Type="{_RELATIONS}/worksheet" Target="worksheets/sheet1.xml"/>'
            "</Relationships>"
        ),
        "xl/sharedStrings.xml": f"{prolog}<sst {SPACE}>{strings}</sst>",
        "xl/worksheets/sheet1.xml": sheet_xml,
    }


def packed(files):
    archive = io.BytesIO()
    with zipfile.ZipFile(archive, "w", zipfile.ZIP_DEFLATED) as book:
        for name, content in files.items():
            book.writestr(name, content)
    return archive.getvalue()


def workbook(sheet_xml, **options):
    return packed(parts(sheet_xml, **options))
