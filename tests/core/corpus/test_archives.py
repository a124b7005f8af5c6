import stat
import zipfile

import pytest

from tests.core.corpus.laid_out import SAID, TAKES, heard, lines, wav_of
from voicebuilder_core.corpus.loading import load_corpus
from voicebuilder_core.corpus.readers import archives
from voicebuilder_core.errors import Cancelled, CorpusError, ProjectError
from voicebuilder_core.execution.progress import Progress
from voicebuilder_core.project.folder import Project
from voicebuilder_core.project.project_corpus import load_for_project
from voicebuilder_core.project.settings import BuildSettings

CORPUS = {f"ann/wavs/{id}.wav": wav_of(text) for id, text in zip(TAKES, SAID, strict=True)}
CORPUS["ann/metadata.csv"] = lines("{id}|{text}")
SETTINGS = BuildSettings()


def packed(path, entries=CORPUS, method=zipfile.ZIP_STORED):
    with zipfile.ZipFile(path, "w", method) as archive:
        for name, content in entries.items():
            archive.writestr(name, content)
    return path


def files_in(folder):
    return {path for path in folder.rglob("*") if not path.is_dir()}


def test_without_a_project_nothing_is_written_beside_the_zip(tmp_path):
    entries = {name.replace("/", "\\"): data for name, data in CORPUS.items()}
    path = packed(tmp_path / "Ann.ZIP", entries | {"__MACOSX/._t1.wav": "x"}, zipfile.ZIP_DEFLATED)
    corpus = load_corpus(path)
    assert (heard(corpus), corpus.problems, corpus.root.name) == (SAID, (), "ann")
    assert files_in(tmp_path) == {path}


def test_a_project_keeps_one_copy_follows_the_zip_and_outlives_it(tmp_path):
    path, project = packed(tmp_path / "ann.zip"), Project(tmp_path / "project")
    first = load_for_project(project, path, SETTINGS)
    assert all(each.path.is_relative_to(project.folder) for each in first.utterances)
    written = first.utterances[0].path.stat().st_mtime_ns
    assert load_for_project(project, path, SETTINGS) == first
    assert first.utterances[0].path.stat().st_mtime_ns == written
    packed(path, CORPUS | {"ann/metadata.csv": lines("{id}|{text}").upper()})
    second = load_for_project(project, path, SETTINGS)
    with project.building("ann", second, SETTINGS):
        assert not first.root.exists() and project.corpus_path() == path
    path.unlink()
    assert load_corpus(project.corpus_path()).utterances == second.utterances


def test_no_entry_escapes_or_becomes_a_link_and_each_is_named(tmp_path):
    link, outside = zipfile.ZipInfo("ann/out"), tmp_path / "outside"
    link.external_attr = (stat.S_IFLNK | 0o777) << 16
    bad = {link: str(tmp_path), "../../../../up.txt": "x", "ann\\..\\..\\..\\..\\..\\up.txt": "x"}
    bad |= {str(outside): "x", "C:/drive.txt": "x", "ann/metadata.csv/under": "x", "a" * 300: "x"}
    path = packed(tmp_path / "ann.zip", CORPUS | bad)
    for _ in range(2):
        corpus = load_corpus(path, project=tmp_path / "project")
        assert heard(corpus) == SAID
        assert sum("was not unpacked" in each.message for each in corpus.problems) == len(bad)
    made = {each.name for each in files_in(tmp_path) if not each.name.startswith(".")}
    assert made == {"ann.zip", "metadata.csv", *(f"{id}.wav" for id in TAKES)}


def test_a_damaged_entry_is_named_and_spoils_no_other(tmp_path):
    path = packed(tmp_path / "ann.zip")
    data = bytearray(path.read_bytes())
    data[5000] ^= 1
    path.write_bytes(data)
    corpus = load_corpus(path, project=tmp_path / "project")
    assert heard(corpus) == (None, *SAID[1:])
    assert "t1.wav: was not unpacked, as it is damaged" in corpus.problems[0].message


@pytest.mark.parametrize("encoding", ["utf-8", "cp866"])
def test_names_in_an_undeclared_encoding(tmp_path, encoding):
    name = "первая запись"
    stand_in = "x" * len(name.encode(encoding))
    path = packed(tmp_path / "a.zip", {f"{stand_in}.wav": wav_of(SAID[0]), "a.csv": f"{name}|Да."})
    path.write_bytes(path.read_bytes().replace(stand_in.encode(), name.encode(encoding)))
    assert [each.id for each in load_corpus(path, project=tmp_path).utterances] == [name]


@pytest.mark.parametrize(
    ("limits", "cause"),
    [
        ({"MOST_FILES": 5}, "more than 5 files"),
        ({"LARGEST_BYTES": 10**6}, "unpacks to more than"),
        ({"ANY_EXPANSION_BYTES": 10**6, "MOST_EXPANSION": 5}, "more than 5 times its size"),
    ],
)
def test_past_a_limit_nothing_is_unpacked(tmp_path, monkeypatch, limits, cause):
    for name, value in limits.items():
        monkeypatch.setattr(archives, name, value)
    path = packed(tmp_path / "a.zip", CORPUS | {"zeros": bytes(10**6)}, zipfile.ZIP_DEFLATED)
    with pytest.raises(CorpusError, match=cause):
        load_for_project(Project(tmp_path / "project"), path, SETTINGS)
    assert list(tmp_path.iterdir()) == [path]


def test_an_entry_gives_no_more_than_its_stated_size(tmp_path):
    path = packed(tmp_path / "a.zip", CORPUS | {"zeros": bytes(10**6)}, zipfile.ZIP_DEFLATED)
    size = (10**6).to_bytes(4, "little")
    path.write_bytes(path.read_bytes().replace(size, (10).to_bytes(4, "little")))
    load_corpus(path, project=tmp_path / "project")
    assert max(each.stat().st_size for each in files_in(tmp_path / "project")) < 10**5


def test_what_cannot_be_unpacked_says_why_and_leaves_nothing(tmp_path):
    class Stop(Progress):
        def cancelled(self):
            return any(project.folder.rglob("t2.wav"))

    path, project = packed(tmp_path / "a.zip"), Project(tmp_path / "project")
    whole = path.read_bytes()
    with pytest.raises(Cancelled):
        load_corpus(path, project=project.folder, progress=Stop())
    assert not files_in(project.folder)
    flag = whole.rindex(b"PK\1\2") + 8
    for data, cause in (
        (whole[:-100], "cut short"),
        (whole[:flag] + b"\1" + whole[flag + 1 :], "password"),
        (packed(path, method=zipfile.ZIP_BZIP2).read_bytes(), "another method"),
        (packed(path, {"t1.wav": wav_of(SAID[0])}).read_bytes(), r"a\.zip: found 1 recordings"),
    ):
        path.write_bytes(data)
        with pytest.raises(CorpusError, match=cause):
            load_for_project(project, path, SETTINGS)
        assert not project.folder.exists()
    with pytest.raises(ProjectError, match="holds other files"):
        load_for_project(Project(tmp_path), packed(path), SETTINGS)
