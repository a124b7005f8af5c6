import codecs
import contextlib
import unicodedata

import pytest
from hypothesis import given
from hypothesis import strategies as st

from voicebuilder_core.errors import TextError
from voicebuilder_core.storage.text_files import decode_file, decode_text, read_text_file

WESTERN = "The café’s owner said “no”.\nIt cost £5 – or €6.\n"
RUSSIAN = "Утром мы пошли к реке, но вода была ещё холодной.\nПотом вернулись домой пить чай.\n"
UKRAINIAN = "Вранці ми пішли до річки.\nЇхній ґанок є біля лісу.\n"
GREEK = "Άρχισε να βρέχει το πρωί και μείναμε στο σπίτι.\nΉταν όμως μια ωραία μέρα.\n"
JAPANESE = "今日は朝から雨が降っています。\n駅まで歩いて、電車に乗りました。\n"


@pytest.mark.parametrize("mark", ["", "\ufeff"])
@pytest.mark.parametrize("encoding", ["utf-8", "utf-16-le", "utf-16-be", "utf-32-le", "utf-32-be"])
@pytest.mark.parametrize("text", [WESTERN, RUSSIAN, JAPANESE, "Hi"])
def test_unicode_with_or_without_a_mark(text, encoding, mark):
    assert decode_text((mark + text).encode(encoding)) == text


@pytest.mark.parametrize(
    ("text", "encoding"),
    [
        (WESTERN, "cp1252"),
        ("It’s late.", "cp1252"),
        ("A naïve café", "cp1252"),
        ("Über die Straße, schön.", "cp1252"),
        ("¿Dónde está el niño?", "cp1252"),
        ("Über die Straße, schön.", "cp850"),
        ("Über die Straße: it’s a café.", "mac_roman"),
        ("Wczoraj poszła na łąkę i śpiewała piosenkę.", "cp1250"),
        ("Včera řekl, že přijde ještě večer.", "cp1250"),
        ("Bugün dışarıda yağmur yağıyor.", "cp1254"),
        (RUSSIAN, "cp1251"),
        (RUSSIAN, "koi8_r"),
        (RUSSIAN, "iso8859_5"),
        (RUSSIAN, "cp866"),
        (RUSSIAN, "mac_cyrillic"),
        (UKRAINIAN, "koi8_u"),
        (UKRAINIAN, "cp1251"),
        (GREEK, "iso8859_7"),
        (GREEK, "cp1253"),
        ("Η Άννα πήγε σ’ ένα μικρό χωριό.", "iso8859_7"),
        ("הבוקר הלכנו אל הנהר, אבל המים היו קרים.", "cp1255"),
        (JAPANESE, "cp932"),
    ],
)
def test_legacy_pages(text, encoding):
    assert decode_text(text.encode(encoding)) == text


def test_a_guess_is_told_from_a_certainty(tmp_path):
    for encoding, guess in [("cp1252", "cp1252"), ("utf-16", ""), ("utf-8", "")]:
        (tmp_path / "a").write_bytes(WESTERN.encode(encoding))
        assert decode_file(tmp_path / "a").guessed_encoding == guess


def test_a_legacy_line_does_not_spoil_utf8_lines():
    assert decode_text(WESTERN.encode() + "Déjà vu".encode("cp1252")) == WESTERN + "Déjà vu"


def test_a_stray_byte_does_not_spoil_its_line():
    assert decode_text("Zoë’s café".encode().replace("ë".encode(), b"\xeb")) == "Zoë’s café"


@pytest.mark.parametrize("end", ["\r\n", "\r", "\r\r\n", "\u2028"])
def test_line_ends_composition_and_joined_files(end):
    saved = unicodedata.normalize("NFD", WESTERN).replace("\n", end).encode("utf-8-sig")
    assert decode_text(saved + saved + b"\x1a") == 2 * WESTERN


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (b"PK\x03\x04abc", "office document"),
        (b"{\\rtf1 Hello}", "rich text"),
        (bytes(range(256)) + b"x", "binary"),
        (codecs.BOM_UTF16_LE + b"a\0b", "damaged"),
    ],
)
def test_what_is_not_text_is_named(tmp_path, data, cause):
    (tmp_path / "list.txt").write_bytes(data)
    with pytest.raises(TextError, match=rf"list\.txt.*{cause}.*UTF-8"):
        read_text_file(tmp_path / "list.txt")


def test_missing_file_and_folder(tmp_path):
    with pytest.raises(TextError, match="no such file"):
        read_text_file(tmp_path / "none")
    with pytest.raises(TextError, match="is a folder"):
        read_text_file(tmp_path)


@given(st.binary(max_size=60))
def test_any_bytes_give_text_or_a_clear_error(data):
    with contextlib.suppress(TextError):
        assert not {"\r", "\0"} & set(decode_text(data))


@pytest.mark.parametrize("ending", [b"", b"\n"])
def test_a_stray_zero_does_not_make_text_utf16(ending):
    with pytest.raises(TextError, match="line 1: holds binary data"):
        decode_text(b"0.100000\t0.300000\tGo on\0\n0.300000\t0.500000\tthen, now.\n" + ending)


def test_xml_is_read_in_the_encoding_that_it_declares():
    text = '<?xml version="1.0" encoding="GBK"?><speak>café</speak>'
    assert decode_text(text.encode("gbk")) == decode_text(text.encode()) == text
