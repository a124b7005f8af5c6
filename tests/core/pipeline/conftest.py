import shutil

import pytest


@pytest.fixture
def tiny_corpus(small_corpus, tmp_path):
    (tmp_path / "tiny").mkdir()
    for path in sorted(small_corpus.iterdir())[:8]:
        shutil.copy(path, tmp_path / "tiny")
    return tmp_path / "tiny"
