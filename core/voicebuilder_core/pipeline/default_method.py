"""Which method a voice speaks with unless it is told otherwise."""

from collections.abc import Mapping
from dataclasses import dataclass

from voicebuilder_core.evaluation.scores import spectral_error
from voicebuilder_core.execution.progress import SILENT, Task
from voicebuilder_core.hmm.listener import Listener
from voicebuilder_core.methods.clarity import Clarity, measure_clarity
from voicebuilder_core.methods.interface import Method
from voicebuilder_core.methods.material import Material

_MOST_COMPARED = 20


@dataclass(frozen=True)
class Choice:
    """reason: a sentence or two for the user."""

    method: str
    reason: str
    listener: Listener
    clarity: Mapping[str, Clarity]


def choose_method(
    models: Mapping[str, Method],
    material: Material,
    listener: Listener,
    *,
    jobs: int | None = None,
    task: Task = SILENT,
) -> Choice:
    parts = task.parts(len(models))
    clarity = {
        name: measure_clarity(model, listener, jobs=jobs, task=part)
        for (name, model), part in zip(models.items(), parts, strict=True)
    }
    return Choice(*_best(models, material, jobs, task.part(1, 1)), listener, clarity)


def _best(
    models: Mapping[str, Method], material: Material, jobs: int | None, task: Task
) -> tuple[str, str]:
    """One whose own claim holds, and else the one nearest the validation spectra."""
    first = next(iter(models))
    if len(models) == 1:
        return (first, "It is the only method that was built.")
    if not material.validation:
        return (first, "There are too few recordings to compare the methods on.")
    claims = {name: claim for name, model in models.items() if (claim := model.claim(material))}
    for name, claim in claims.items():
        if claim.holds:
            return (name, claim.reason)
    compared = material.validation[:_MOST_COMPARED]
    errors = {
        name: spectral_error(models[name], compared, jobs=jobs, task=task)
        for name in [name for name in models if name not in claims] or models
    }
    listed = ", ".join(f"{name} {error:.2f} dB" for name, error in errors.items())
    reasons = [f"Its spectra come nearest the validation recordings ({listed})."]
    reasons += [claim.reason for claim in claims.values()]
    return (min(errors, key=errors.__getitem__), " ".join(reasons))
