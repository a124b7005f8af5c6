"""Which method a voice speaks with unless it is told otherwise."""

from collections.abc import Mapping
from dataclasses import dataclass

from voicebuilder_core.evaluation.scores import spectral_error
from voicebuilder_core.execution.progress import SILENT, Task
from voicebuilder_core.methods.clarity import Clarity
from voicebuilder_core.methods.interface import Method
from voicebuilder_core.methods.material import Material

_MOST_COMPARED = 20
_AS_CLEAR_POINTS = 3.0  # a smaller difference in clarity may be the sentences' doing


@dataclass(frozen=True)
class Choice:
    """reason: a sentence or two for the user."""

    method: str
    reason: str


def choose_method(
    models: Mapping[str, Method],
    clarity: Mapping[str, Clarity],
    material: Material,
    *,
    jobs: int | None = None,
    task: Task = SILENT,
) -> Choice:
    """Among the clearest, one whose own claim holds, or else the nearest in its spectra."""
    if len(models) == 1:
        return Choice(next(iter(models)), "It is the only method that was built.")
    claims = {name: claim for name, model in models.items() if (claim := model.claim(material))}
    ranked = [name for name in models if name not in claims] or list(models)
    clearest = max(ranked, key=lambda name: clarity[name].percent)
    least = clarity[clearest].percent - _AS_CLEAR_POINTS
    for name, claim in claims.items():
        if claim.holds and clarity[name].percent >= least:
            return Choice(name, claim.reason)

    rivals = [name for name in ranked if clarity[name].percent >= least]
    listed = ", ".join(f"{name} {clarity[name].percent:.0f}%" for name in models)
    choice = Choice(clearest, f"It is the clearest ({listed}).")
    if len(rivals) > 1 and material.validation:
        compared = material.validation[:_MOST_COMPARED]
        errors = {
            name: spectral_error(models[name], compared, jobs=jobs, task=task) for name in rivals
        }
        distortions = ", ".join(f"{name} {error:.2f} dB" for name, error in errors.items())
        choice = Choice(
            min(errors, key=errors.__getitem__),
            f"It is among the clearest ({listed}), and its spectra come nearest the validation "
            f"recordings ({distortions}).",
        )
    refusals = [claim.reason for claim in claims.values() if not claim.holds]
    return Choice(choice.method, " ".join([choice.reason, *refusals]))
