"""Builds with every stage, but less of each, for tests that do not judge how the voice sounds."""

import pytest

from voicebuilder_core.adaptation import lessons
from voicebuilder_core.methods.gp import learning
from voicebuilder_core.pipeline import training

# Each is a module, a constant of its, and a smaller value.
SHORT_TRIALS = ((training, "_UNHEARD_PHONES", 150),)
QUICK = (*SHORT_TRIALS, (lessons, "AMPLE_PHONES", 2000), (learning, "_FEWEST_STEPS", 4))


@pytest.fixture
def short_trials(monkeypatch):
    """The methods are compared on few sentences. A copy of `small_project` keeps its cache."""
    for change in SHORT_TRIALS:
        monkeypatch.setattr(*change)


@pytest.fixture
def quick_builds(monkeypatch):
    """Few lessons and steps of learning too. A copy of `small_project` is trained anew."""
    for change in QUICK:
        monkeypatch.setattr(*change)
