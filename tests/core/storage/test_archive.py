import io
import json
import zipfile
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Literal

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from voicebuilder_core.arrays import Array
from voicebuilder_core.errors import FileFormatError, ProjectError
from voicebuilder_core.storage.archive import read_archive, write_archive
from voicebuilder_core.storage.atomic import atomic_write


@dataclass(frozen=True)
class Sample:
    name: str
    kind: Literal["a", "b"]
    arrays: Mapping[str, Array]
    pair: tuple[int, float] | None = None


SAMPLE = Sample('"é" <b>', "b", {"$array": np.arange(6.0).reshape(2, 3).T}, (1, 2.5))


def stored(folder):
    write_archive(folder / "file", SAMPLE, kind="sample", version=2)
    return folder / "file"


def read(path, version=2):
    return read_archive(path, Sample, kind="sample", version=version)


def rewrite(path, change, compression=zipfile.ZIP_STORED):
    with zipfile.ZipFile(path) as archive:
        members = {name: archive.read(name) for name in archive.namelist()}
    with zipfile.ZipFile(path, "w", compression) as archive:
        for name, data in {**members, **change(members)}.items():
            archive.writestr(name, data)


def test_round_trip_and_equal_bytes(tmp_path):
    first, found = stored(tmp_path).read_bytes(), read(stored(tmp_path), version=3)
    assert (found.name, found.kind, found.pair) == (SAMPLE.name, "b", (1, 2.5))
    np.testing.assert_array_equal(found.arrays["$array"], SAMPLE.arrays["$array"])
    assert stored(tmp_path).read_bytes() == first


def test_newer_and_missing_files_say_so(tmp_path):
    with pytest.raises(FileFormatError, match="newer Voicebuilder"):
        read(stored(tmp_path), version=1)
    with pytest.raises(FileFormatError, match="cannot be read"):
        read(tmp_path / "absent")


@pytest.mark.parametrize(
    ("field", "value"), [("name", 3), ("kind", "c"), ("pair", [1]), ("arrays", {"x": 1})]
)
def test_wrong_types_are_named(tmp_path, field, value):
    def change(members):
        header = json.loads(members["header.json"])
        header["content"][field] = value
        return {"header.json": json.dumps(header)}

    rewrite(stored(tmp_path), change)
    with pytest.raises(FileFormatError, match=f"Sample.{field}"):
        read(tmp_path / "file")


@pytest.mark.parametrize("array", [np.array([print], dtype=object), np.array([np.nan])])
def test_pickles_and_nan_are_refused(tmp_path, array):
    data = io.BytesIO()
    np.save(data, array)
    rewrite(stored(tmp_path), lambda _: {"0.npy": data.getvalue()})
    with pytest.raises(FileFormatError, match=r"0\.npy"):
        read(tmp_path / "file")


def test_compressed_members_are_refused(tmp_path):
    rewrite(stored(tmp_path), lambda _: {}, zipfile.ZIP_DEFLATED)
    with pytest.raises(FileFormatError, match="compressed"):
        read(tmp_path / "file")


@given(place=st.floats(0, 1, exclude_max=True), byte=st.integers(0, 255), cut=st.booleans())
def test_damage_gives_an_error_or_the_same_record(tmp_path_factory, place, byte, cut):
    path = stored(tmp_path_factory.mktemp("damage"))
    data = bytearray(path.read_bytes())
    data[int(place * len(data))] = byte
    path.write_bytes(data[: int(place * len(data))] if cut else data)
    try:
        found = read(path)
    except FileFormatError:
        return
    np.testing.assert_array_equal(found.arrays["$array"], SAMPLE.arrays["$array"])


def test_a_failed_write_leaves_the_old_file_and_nothing_else(tmp_path):
    before = stored(tmp_path).read_bytes()
    with pytest.raises(ProjectError, match="No space"), atomic_write(tmp_path / "file") as file:
        file.write(b"half")
        raise OSError(28, "No space left on device")
    assert [path.read_bytes() for path in tmp_path.iterdir()] == [before]
