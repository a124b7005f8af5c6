import os
from pathlib import Path

import pytest
from hypothesis import settings

settings.register_profile("seeded", derandomize=True, deadline=None, max_examples=40, database=None)
settings.load_profile("seeded")


@pytest.fixture(scope="session")
def test_data():
    """The folder of real speech that VOICEBUILDER_TEST_DATA names."""
    folder = os.environ.get("VOICEBUILDER_TEST_DATA")
    if not folder or not (Path(folder) / "arctic_slt").is_dir():
        pytest.skip("VOICEBUILDER_TEST_DATA does not name a folder that holds arctic_slt")
    return Path(folder)
