import random

import pytest

from tests.formats.damage import try_project, try_voice


@pytest.mark.parametrize("attempt", [try_voice, try_project])
def test_a_damaged_file_is_refused_in_words_or_works(stored, tmp_path, attempt):
    outcomes = {attempt(stored, tmp_path, random.Random(seed).randrange) for seed in range(30)}
    assert outcomes == {True, False}
