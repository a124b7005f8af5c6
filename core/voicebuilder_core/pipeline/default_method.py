"""Which method a voice speaks with unless it is told otherwise."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from voicebuilder_core.arrays import Indices
from voicebuilder_core.evaluation.scores import spectral_error
from voicebuilder_core.execution.progress import SILENT, Task
from voicebuilder_core.hmm.parametric import ParametricModel
from voicebuilder_core.hmm.utterances import Aligned
from voicebuilder_core.methods.units.catalogue import UnitModel
from voicebuilder_core.text.contexts import LARGEST, column

# With less, too many words are pieced together from sounds that never met, and are hard to make
# out. Coverage alone does not show that, as the validation sentences share the corpus's words.
_LEAST_MINUTES_FOR_UNITS = 45
_LEAST_COVERAGE_FOR_UNITS = 0.97
_MOST_COMPARED = 20


@dataclass(frozen=True)
class Choice:
    """reason: a sentence or two for the user."""

    method: str
    reason: str


def choose_method(
    models: Mapping[str, ParametricModel],
    training: Sequence[Aligned],
    validation: Sequence[Aligned],
    *,
    jobs: int | None = None,
    task: Task = SILENT,
) -> Choice:
    """Units if they cover new text, and else the method nearest the validation spectra.

    Distortion cannot rank units beside the others: it favours an average over any real sound.
    """
    if len(models) == 1:
        return Choice(next(iter(models)), "It is the only method that was built.")
    parametric = {name: model for name, model in models.items() if not isinstance(model, UnitModel)}
    if not validation:
        return Choice(
            next(iter(parametric)), "There are too few recordings to compare the methods on."
        )
    remark = ""
    if isinstance(units := models.get("units"), UnitModel):
        minutes, coverage = units.inventory.seconds / 60, _coverage(training, validation)
        facts = (
            f"The {minutes:.0f} minutes of speech hold {coverage:.1%} of the pairs of sounds "
            "in the validation sentences"
        )
        if minutes >= _LEAST_MINUTES_FOR_UNITS and coverage >= _LEAST_COVERAGE_FOR_UNITS:
            return Choice(
                "units", f"{facts}, which is enough to speak in the speaker's own sounds."
            )
        remark = (
            f" {facts}; unit selection needs {_LEAST_MINUTES_FOR_UNITS} minutes and "
            f"{_LEAST_COVERAGE_FOR_UNITS:.0%}."
        )
    errors = {
        name: spectral_error(model, validation[:_MOST_COMPARED], jobs=jobs, task=task)
        for name, model in parametric.items()
    }
    listed = ", ".join(f"{name} {error:.2f} dB" for name, error in errors.items())
    reason = f"Its spectra come nearest the validation recordings ({listed}).{remark}"
    return Choice(min(errors, key=errors.__getitem__), reason)


def _coverage(training: Sequence[Aligned], validation: Sequence[Aligned]) -> float:
    def diphones(side: Sequence[Aligned]) -> Indices:
        phones = [one.alignment.contexts[:, column("phone")].astype(int) for one in side]
        return np.concatenate([own[:-1] * (LARGEST + 1) + own[1:] for own in phones])

    return float(np.isin(diphones(validation), diphones(training)).mean())
