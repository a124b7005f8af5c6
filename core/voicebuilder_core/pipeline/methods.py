"""The stages that train each method."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass

from voicebuilder_core.acoustics.features import FrameFormat
from voicebuilder_core.arrays import Samples
from voicebuilder_core.execution.progress import Step, Task
from voicebuilder_core.hmm.acoustic_model import AcousticModel
from voicebuilder_core.hmm.parametric import ParametricModel, add_global_variance
from voicebuilder_core.hmm.utterances import Aligned
from voicebuilder_core.methods.gp.processes import GpModel
from voicebuilder_core.methods.gp.training import train_gp_model
from voicebuilder_core.methods.trajectory.training import train_trajectory_model
from voicebuilder_core.methods.units.catalogue import UnitModel
from voicebuilder_core.methods.units.inventory import collect_inventory
from voicebuilder_core.methods.units.muse import train_muse
from voicebuilder_core.methods.units.training import train_catalogue
from voicebuilder_core.pipeline.stages import Stages
from voicebuilder_core.text.phones import PhoneSet

METHOD_STEPS = {
    "hmm": Step("gv", "Matching the speaker's liveliness (global variance)", 1),
    "trajectory": Step("trajectory", "Learning how sounds flow together (trajectory HMM)", 120),
    "gp": Step("gp", "Learning the speaker's melody (Gaussian processes)", 112),
    "units": Step("units", "Choosing pieces of the recordings (unit selection)", 52),
}


@dataclass(frozen=True)
class Material:
    """What every method learns from. `key` stands for all of it.

    audio_of: a recording's samples, as they were analysed, from its id.
    """

    key: str
    hmm: AcousticModel
    mdl_factors: Mapping[str, float]
    training: Sequence[Aligned]
    validation: Sequence[Aligned]
    phone_set: PhoneSet
    frame_format: FrameFormat
    audio_of: Callable[[str], Samples]


def is_trained(method: str, stages: Stages, material: Material) -> bool:
    return stages.has(METHOD_STEPS[method].name, material.key)


def train_method(method: str, stages: Stages, material: Material) -> ParametricModel:
    kind, train = _TRAINERS[method]
    step = METHOD_STEPS[method].name
    return stages.run(
        step, material.key, kind, lambda task: train(material, stages.jobs, task)
    ).value


def _hmm(material: Material, jobs: int | None, task: Task) -> ParametricModel:
    return add_global_variance(material.hmm, material.training, jobs=jobs, task=task)


def _trajectory(material: Material, jobs: int | None, task: Task) -> ParametricModel:
    model = train_trajectory_model(
        material.hmm,
        material.training,
        material.validation,
        f0_mdl_factor=material.mdl_factors["f0"],
        jobs=jobs,
        task=task.part(0, 0.98),
    )
    return add_global_variance(model, material.training, jobs=jobs, task=task.part(0.98, 1))


def _gp(material: Material, jobs: int | None, task: Task) -> GpModel:
    return train_gp_model(
        material.hmm,
        material.training,
        material.validation,
        material.phone_set,
        frame_seconds=material.frame_format.frame_shift_ms / 1000,
        jobs=jobs,
        task=task,
    )


def _units(material: Material, jobs: int | None, task: Task) -> UnitModel:
    sides, hmm = (material.training, material.validation), _hmm(material, jobs, task.part(0, 0.02))
    inventory = collect_inventory(
        [*sides[0], *sides[1]],
        material.audio_of,
        material.frame_format,
        jobs=jobs,
        task=task.part(0.02, 0.3),
    )
    catalogue = train_catalogue(material.hmm, inventory, jobs=jobs, task=task.part(0.3, 0.35))
    training, held_out = ([one.alignment.id for one in side] for side in sides)
    tuned = train_muse(catalogue, training, held_out, jobs=jobs, task=task.part(0.35, 1))
    return UnitModel(hmm.acoustic, hmm.gv, catalogue, tuned, tuned.weights)


_TRAINERS: dict[
    str, tuple[type[ParametricModel], Callable[[Material, int | None, Task], ParametricModel]]
] = {
    "hmm": (ParametricModel, _hmm),
    "trajectory": (ParametricModel, _trajectory),
    "gp": (GpModel, _gp),
    "units": (UnitModel, _units),
}
