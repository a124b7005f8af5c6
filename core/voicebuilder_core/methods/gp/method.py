"""The method `gp`."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Self

from voicebuilder_core.arrays import Array, Indices
from voicebuilder_core.execution.progress import Step, Task
from voicebuilder_core.hmm.observations import STREAMS
from voicebuilder_core.methods.gp.contour import Predictions, ProcessContour
from voicebuilder_core.methods.gp.processes import OUTPUTS, Processes
from voicebuilder_core.methods.interface import Capabilities, Method
from voicebuilder_core.methods.material import Material
from voicebuilder_core.methods.plan import SentencePlan
from voicebuilder_core.methods.tracks import Contour
from voicebuilder_core.storage.records import require


@dataclass(frozen=True)
class GpMethod(Method):
    """`acoustic` is the HMM whose trees make the blocks, and which times the pauses.

    If it has learned from a base voice, its speech is also the processes' prior mean.
    """

    name = "gp"
    title = "Detailed model (Gaussian processes)"
    step = Step("gp", "Learning the speaker's melody (Gaussian processes)", 112)
    capabilities = Capabilities(lends_prosody=True)

    processes: Processes

    def __post_init__(self) -> None:
        super().__post_init__()
        require(set(self.processes.outputs) == set(OUTPUTS), "a process is missing")
        for name, output in self.processes.outputs.items():
            width = self.acoustic.dimensions(name) if name in STREAMS else 1
            require(len(output.centre) == width, f"the process for {name} has the wrong size")
            last_question = output.tree.question.max()
            require(last_question < len(self.acoustic.questions), "a question is missing")

    @classmethod
    def train(cls, material: Material, *, jobs: int | None, task: Task) -> Self:
        from voicebuilder_core.methods.gp.training import gp_global_variance, train_processes

        hmm = material.refined_hmm or material.hmm
        processes = train_processes(
            hmm,
            material.training,
            material.phone_set,
            frame_seconds=material.frame_format.frame_shift_ms / 1000,
            prior_weight=material.lessons.share if material.lessons else 0.0,
            jobs=jobs,
            task=task.part(0, 0.95),
        )
        gv = gp_global_variance(processes, hmm, material, jobs=jobs, task=task.part(0.95, 1))
        return cls(hmm, gv, processes)

    def durations(self, contexts: Indices) -> Array:
        return self.processes.durations(self.acoustic, contexts)

    def contours(self, plan: SentencePlan) -> Mapping[str, Contour]:
        predictions = Predictions(
            self.processes, self.acoustic, plan.contexts, plan.state_durations
        )
        return {name: ProcessContour(predictions, name, self.gv.get(name)) for name in STREAMS}

    def melody(self, plan: SentencePlan) -> Contour:
        return self.contours(plan)["f0"]
