"""What a user changes about a built voice. It is kept apart from the build, and outlasts it."""

from dataclasses import dataclass, replace

from voicebuilder_core.methods.units.catalogue import UnitModel
from voicebuilder_core.methods.units.observations import MODELS
from voicebuilder_core.storage.records import require
from voicebuilder_core.voice.voice import Voice

TUNING_VERSION = 1


@dataclass(frozen=True)
class Tuning:
    """None leaves a choice to the build.

    banned: for each unit its recording, and the frame of that file at its middle. Those still
    name the same sound when another build has numbered the units anew.
    """

    default_method: str | None = None
    weights: tuple[float, ...] | None = None
    banned: tuple[tuple[str, int], ...] = ()
    name: str | None = None
    credit: str | None = None
    licence: str | None = None

    def __post_init__(self) -> None:
        if self.weights is not None:
            require(
                len(self.weights) == len(MODELS) and min(self.weights) >= 0, "a weight is amiss"
            )

    @classmethod
    def of(cls, voice: Voice) -> "Tuning":
        """The tuning that changes nothing about `voice`."""
        if not isinstance(model := voice.models.get("units"), UnitModel):
            return cls(voice.default_method)
        weights = None if model.weights == model.tuned.weights else model.weights
        return cls(
            voice.default_method, weights, tuple(map(model.inventory.place_of, model.banned))
        )

    def applied(self, voice: Voice, *, chosen: str) -> Voice:
        """`chosen` is the default method that the build chose."""
        models = dict(voice.models)
        if isinstance(model := models.get("units"), UnitModel):
            banned = {model.inventory.unit_at(*place) for place in self.banned}
            models["units"] = replace(
                model,
                weights=self.weights or model.tuned.weights,
                banned=tuple(sorted(unit for unit in banned if unit is not None)),
            )
        default = self.default_method if self.default_method in models else None
        about = {key: getattr(self, key) for key in ("name", "credit", "licence")}
        about = {key: text for key, text in about.items() if text is not None}
        return replace(voice, models=models, default_method=default or chosen, **about)
