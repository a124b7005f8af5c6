"""The method `hmm`."""

from dataclasses import dataclass
from typing import Self

from voicebuilder_core.execution.progress import Step, Task
from voicebuilder_core.hmm.variances import hmm_global_variance
from voicebuilder_core.methods.interface import Capabilities, Method
from voicebuilder_core.methods.material import Material


@dataclass(frozen=True)
class HmmMethod(Method):
    name = "hmm"
    title = "Standard model (HMM)"
    step = Step("gv", "Matching the speaker's liveliness (global variance)", 1)
    capabilities = Capabilities(exports=True, solves_blocks=True)

    @classmethod
    def train(cls, material: Material, *, jobs: int | None, task: Task) -> Self:
        gv = hmm_global_variance(
            material.hmm, material.training, unheard=material.unheard, jobs=jobs, task=task
        )
        return cls(material.hmm, gv)
