import pytest


@pytest.fixture(scope="session")
def model(voice):
    return voice.model("units")
