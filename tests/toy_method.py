"""A method that the product knows nothing of. Import the fixture to register it for one test."""

from dataclasses import dataclass

import numpy as np
import pytest

from voicebuilder_core.execution.progress import Step
from voicebuilder_core.hmm.variances import hmm_global_variance
from voicebuilder_core.methods.interface import Capabilities, Method
from voicebuilder_core.methods.registry import METHODS


@dataclass(frozen=True)
class _Level:
    log_f0: float
    is_voiced: np.ndarray
    gv = None

    def mean(self, span):
        return np.full((span.stop - span.start, 1), self.log_f0)

    def voiced(self, span):
        return self.is_voiced[span]

    def deviation(self):
        return None


@dataclass(frozen=True)
class MonotoneMethod(Method):
    """It says everything at the speaker's median pitch."""

    name = "monotone"
    title = "On one note (toy)"
    step = Step("monotone", "Finding the speaker's note", 1)
    capabilities = Capabilities(lends_prosody=True)

    log_f0: float

    @classmethod
    def train(cls, material, *, jobs, task):
        heard = [one.features.log_f0[one.features.voiced] for one in material.training]
        gv = hmm_global_variance(material.hmm, material.training, jobs=jobs, task=task)
        gv["f0"].scale[:] = 1
        return cls(material.hmm, gv, float(np.median(np.concatenate(heard))))

    def melody(self, plan):
        sequences = self.acoustic.sequences(plan.contexts, plan.state_durations)
        return _Level(self.log_f0, sequences["f0"].active)

    def contours(self, plan):
        return {"f0": self.melody(plan)}


@pytest.fixture
def toy_method(monkeypatch):
    monkeypatch.setitem(METHODS, MonotoneMethod.name, MonotoneMethod)
    return MonotoneMethod
