from dataclasses import dataclass
from typing import Annotated

import pytest

from voicebuilder_core.storage.archive import read_archive, write_archive
from voicebuilder_core.storage.records import Tagged, from_plain, to_plain


@dataclass
class Square:
    type_tag = "square"
    size: int


@dataclass
class Circle:
    type_tag = "circle"
    size: int


@dataclass
class Drawing:
    shape: Annotated[object, Tagged({"square": Square, "circle": Circle}.__getitem__)]


@dataclass
class Untagged:
    shape: Square | Circle


def test_records_with_the_same_fields_keep_their_types():
    for shape in (Square(1), Circle(1)):
        assert from_plain(Drawing, to_plain(Drawing(shape))) == Drawing(shape)


def test_a_type_is_never_guessed():
    with pytest.raises(ValueError, match="shape does not say what type it is"):
        from_plain(Drawing, {"shape": {"size": 1}})
    with pytest.raises(NotImplementedError, match="must be Tagged"):
        from_plain(Untagged, {"shape": {"size": 1}})


@pytest.mark.parametrize(("version", "size"), [(1, 20), (2, 10), (3, 1)])
def test_a_file_takes_the_migrations_from_its_version_on(tmp_path, version, size):
    write_archive(tmp_path / "a", Square(1), kind="shape", version=version)
    migrations = {
        2: lambda plain: {"size": plain["size"] * 10},
        1: lambda plain: {"size": plain["size"] + 1},
    }
    found = read_archive(tmp_path / "a", Square, kind="shape", version=3, migrations=migrations)
    assert found == Square(size)
