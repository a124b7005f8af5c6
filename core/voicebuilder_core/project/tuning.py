"""What a user changes about a built voice. It is kept apart from the build, and outlasts it."""

from dataclasses import dataclass, replace

from voicebuilder_core.errors import FileFormatError
from voicebuilder_core.methods.interface import Adjustments
from voicebuilder_core.storage.records import require
from voicebuilder_core.voice.voice import Voice

TUNING_VERSION = 1


@dataclass(frozen=True)
class Tuning:
    """None leaves a choice to the build.

    weights, banned: as in `Adjustments`, for the methods that take them.
    """

    default_method: str | None = None
    weights: tuple[float, ...] | None = None
    banned: tuple[tuple[str, int], ...] = ()
    name: str | None = None
    credit: str | None = None
    licence: str | None = None

    def __post_init__(self) -> None:
        require(all(weight >= 0 for weight in self.weights or ()), "a weight is negative")

    @classmethod
    def of(cls, voice: Voice) -> "Tuning":
        """The tuning that changes nothing about `voice`."""
        made = (model.adjustments() for model in voice.models.values())
        own = next((one for one in made if one != Adjustments()), Adjustments())
        return cls(voice.default_method, own.weights, own.banned)

    def applied(self, voice: Voice, *, chosen: str) -> Voice:
        """`chosen` is the default method that the build chose."""
        adjustments = Adjustments(self.weights, self.banned)
        try:
            models = {name: model.adjusted(adjustments) for name, model in voice.models.items()}
        except ValueError as error:
            raise FileFormatError(
                f'The tuning of the voice "{voice.name}" is damaged ({error}). '
                'Delete the file "tuning" in its project.'
            ) from error
        default = self.default_method if self.default_method in models else None
        about = {key: getattr(self, key) for key in ("name", "credit", "licence")}
        about = {key: text for key, text in about.items() if text is not None}
        return replace(voice, models=models, default_method=default or chosen, **about)
