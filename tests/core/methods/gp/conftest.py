from dataclasses import replace

import numpy as np
import pytest

from voicebuilder_core.methods.gp.events import Events, Points
from voicebuilder_core.methods.gp.learning import first_kernel
from voicebuilder_core.methods.gp.processes import frame_points
from voicebuilder_core.text.contexts import contexts
from voicebuilder_core.text.languages import front_end

TEXTS = ("Is the kettle on?", "Nobody answered, so we left.", "A remarkable idea.")


@pytest.fixture(scope="session")
def events():
    return Events.of(front_end("en").phone_set)


@pytest.fixture(scope="session")
def points(events):
    """Every seventh frame of three sentences with random durations."""
    reader, rng, parts = front_end("en"), np.random.default_rng(0), []
    for text in TEXTS:
        table = contexts(reader.read(text), reader.phone_set)
        durations = rng.integers(2, 7, (len(table), 5))
        frames = np.arange(0, durations.sum(), 7)
        parts.append(frame_points(events, table, durations, frames, 0.005))
    return Points.join(parts)


@pytest.fixture(scope="session")
def kernel(events):
    """With every hyperparameter different from the others."""
    start, rng = first_kernel(events), np.random.default_rng(1)
    varied = {
        name: getattr(start, name) * rng.uniform(0.6, 1.4, len(getattr(start, name)))
        for name in ("relevance", "sharpness", "decay")
    }
    return replace(start, **varied)
