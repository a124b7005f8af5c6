from pathlib import PureWindowsPath

import pytest
from hypothesis import given
from hypothesis import strategies as st

from voicebuilder_core.corpus.readers.prompt_lists import read_ids, read_prompts, safe_file_name
from voicebuilder_core.errors import TextError


def test_prompts_and_ids(tmp_path):
    path = tmp_path / "prompts.txt"
    path.write_text('id|text\r\n a | "One\r\n\r\nb|Two\r\nc|3\r\n', encoding="utf-16")
    assert read_prompts(path) == [("a", '"One'), ("b", "Two"), ("c", "3")]
    assert read_ids(path) == {"a", "b", "c"}
    path.write_text("a\nb|Two\n")
    assert read_ids(path) == {"a", "b"}


@pytest.mark.parametrize(
    "content",
    [
        "a\t1, 2\nb\tGo\n",
        'a,"1, 2"\nb,Go\n',
        "a;1, 2\nb;Go\n",
        "a|1, 2|One, two\nb|Go|Go\n",
        "My list\nID|Text\na|1,\xa02\n# later\nb|Go\n",
    ],
)
def test_other_forms(tmp_path, content):
    (tmp_path / "prompts.txt").write_text(content, encoding="utf-8")
    assert read_prompts(tmp_path / "prompts.txt") == [("a", "1, 2"), ("b", "Go")]


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("a|One\nno bar\n", "line 2: expected"),
        ("a|One\n|Two\n", "line 2: expected"),
        ("a|One\n\na|Two\n", "line 3.*repeated from line 1"),
        ("a|One|or|two\n", "line 1: has 4 columns"),
        ("Well, no.\nYes, please.\n", "line 1: expected"),
        ("My list|\na|One\n", "line 1.*has no text"),
        ("It is one|a\nIt is two|b\nIt is three|c\n", "Swap them"),
        ("\n", "is empty"),
    ],
)
def test_errors_name_the_line(tmp_path, content, message):
    (tmp_path / "prompts.txt").write_text(content)
    with pytest.raises(TextError, match=message):
        read_prompts(tmp_path / "prompts.txt")


@pytest.mark.parametrize("id", ["arctic_a0001", "LJ001-0002", "café 1", "v1.2", "console"])
def test_ordinary_ids_are_kept(id):
    assert safe_file_name(id) == id


def test_awkward_ids_stay_distinct():
    ids = ["../x", "..\\x", "a/b", "a_b", "a:b", "", ".", "..", "NUL", "com1.x", "é" * 300, "-o"]
    names = [safe_file_name(id) for id in ids]
    assert len(set(names)) == len(ids)
    assert [id for id, name in zip(ids, names, strict=True) if id == name] == ["a_b"]


@given(st.text())
def test_any_id_is_one_visible_name(id):
    name = safe_file_name(id)
    assert PureWindowsPath(name).parts == (name,)
    assert name[0] != "." and "\0" not in name and len(name.encode()) < 250
