"""The stages that train each method, and the choice of the voice's default one."""

from collections.abc import Mapping, Sequence

from voicebuilder_core.build.evaluation import score
from voicebuilder_core.build.stages import Stages
from voicebuilder_core.hmm.model import AcousticModel
from voicebuilder_core.hmm.parametric import ParametricModel, add_global_variance
from voicebuilder_core.hmm.trajectory.training import train_trajectory_model
from voicebuilder_core.hmm.utterances import Aligned
from voicebuilder_core.progress import Step, Task

METHOD_STEPS = {
    "hmm": Step("gv", "Matching the speaker's liveliness (global variance)", 1),
    "trajectory": Step("trajectory", "Learning how sounds flow together (trajectory HMM)", 70),
}


def train_method(
    method: str,
    stages: Stages,
    hmm: AcousticModel,
    training_key: str,
    training: Sequence[Aligned],
    validation: Sequence[Aligned],
) -> ParametricModel:
    """`training_key` stands for the HMM and both sets of utterances."""

    def train(task: Task) -> ParametricModel:
        model, jobs = hmm, stages.jobs
        if method == "trajectory":
            model = train_trajectory_model(
                hmm, training, validation, jobs=jobs, task=task.part(0, 0.98)
            )
            task = task.part(0.98, 1)
        return add_global_variance(model, training, jobs=jobs, task=task)

    return stages.run(METHOD_STEPS[method].name, training_key, ParametricModel, train).value


def default_method(
    models: Mapping[str, ParametricModel], validation: Sequence[Aligned], frame_shift_ms: float
) -> str:
    """The one whose spectra are nearest the validation recordings, or else the first."""
    if len(models) == 1 or not validation:
        return next(iter(models))
    return min(
        models,
        key=lambda name: score(models[name], validation, frame_shift_ms=frame_shift_ms).mcd_db,
    )
