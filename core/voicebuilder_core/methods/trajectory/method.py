"""The method `trajectory`. Only its training differs from the HMM's."""

from dataclasses import dataclass
from typing import Self

from voicebuilder_core.execution.progress import Step, Task
from voicebuilder_core.hmm.variances import hmm_global_variance
from voicebuilder_core.methods.interface import Capabilities, Method
from voicebuilder_core.methods.material import Material


@dataclass(frozen=True)
class TrajectoryMethod(Method):
    name = "trajectory"
    title = "Refined model (trajectory HMM)"
    step = Step("trajectory", "Learning how sounds flow together (trajectory HMM)", 120)
    capabilities = Capabilities(exports=True, solves_blocks=True, refines_hmm=True)

    @classmethod
    def train(cls, material: Material, *, jobs: int | None, task: Task) -> Self:
        from voicebuilder_core.methods.trajectory.training import train_trajectory_model

        acoustic = train_trajectory_model(
            material.hmm,
            material.training,
            material.validation,
            f0_mdl_factor=material.mdl_factors["f0"],
            lessons=material.lessons,
            jobs=jobs,
            task=task.part(0, 0.98),
        )
        gv = hmm_global_variance(
            acoustic,
            material.training,
            unheard=material.unheard,
            jobs=jobs,
            task=task.part(0.98, 1),
        )
        return cls(acoustic, gv)
