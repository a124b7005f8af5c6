"""What a user may decide about a build. The defaults need no change."""

from dataclasses import dataclass, field
from pathlib import Path
from typing import Literal, TypeAlias, get_args

from voicebuilder_core.acoustics.features import HIGHEST_RATE, LOWEST_RATE
from voicebuilder_core.corpus.cleaning import CLEAN_MODES, CleanMode
from voicebuilder_core.errors import SettingsError
from voicebuilder_core.hmm.aligner import Estimation
from voicebuilder_core.methods.registry import method_names

ESTIMATIONS: tuple[Estimation, ...] = get_args(Estimation)
PhoneSource: TypeAlias = Literal["auto", "text", "letters", "labels"]
PHONE_SOURCES: tuple[PhoneSource, ...] = get_args(PhoneSource)
ORDER_RANGE = (12, 79)
F0_LIMITS_HZ = (30.0, 1200.0)
MDL_FACTOR_RANGE = (0.1, 100.0)
AUTO_BASE, NO_BASE = "auto", "none"


@dataclass(frozen=True)
class BuildSettings:
    """None leaves a choice to the build.

    test_ids: recordings that nothing is trained, tuned or chosen on, kept for `evaluate`.
    highest_rate: the voice gets the best rate that the recordings support, up to this.
    order: of the mel-cepstrum. mdl_factor: larger gives smaller trees.
    phones: from the "text" by the language's rules, from its "letters", or from the corpus's
    "labels". "auto" takes labels if the corpus has them, and else the text.
    base: the voice that teaches a small corpus what it lacks. "auto" for those that come with
    Voicebuilder, "none", or the path of a `.voice` file of the same language.
    clean: whether noise, hum and echo are taken out of the recordings, and their tone evened.
    "auto" does what they need, and leaves clean ones as they are.
    """

    language: str = "en"
    methods: tuple[str, ...] = field(default_factory=method_names)
    test_ids: tuple[str, ...] = ()
    highest_rate: int = 24000
    order: int = 39
    f0_range_hz: tuple[float, float] | None = None
    estimation: Estimation = "baum-welch"
    mdl_factor: float | None = None
    phones: PhoneSource = "auto"
    base: str = AUTO_BASE
    clean: CleanMode = "auto"

    def __post_init__(self) -> None:
        if not self.base:
            raise SettingsError(f'The base is empty. Use "{AUTO_BASE}", "{NO_BASE}" or a voice.')
        if self.base not in (AUTO_BASE, NO_BASE):  # a project is opened from any folder
            object.__setattr__(self, "base", str(Path(self.base).absolute()))
        _check_choice("source of phones", self.phones, PHONE_SOURCES)
        _check_choice("choice of cleaning", self.clean, CLEAN_MODES)
        for method in self.methods or ("",):
            _check_choice("method", method, method_names())
        _check_choice("kind of training", self.estimation, ESTIMATIONS)
        _check_range("highest sample rate", self.highest_rate, LOWEST_RATE, HIGHEST_RATE)
        _check_range("mel-cepstral order", self.order, *ORDER_RANGE)
        if self.mdl_factor is not None:
            _check_range("MDL factor", self.mdl_factor, *MDL_FACTOR_RANGE)
        if self.f0_range_hz is not None:
            floor, ceiling = self.f0_range_hz
            _check_range("lowest F0", floor, F0_LIMITS_HZ[0], F0_LIMITS_HZ[1] / 1.5)
            _check_range("highest F0", ceiling, 1.5 * floor, F0_LIMITS_HZ[1])


def _check_choice(name: str, value: str, choices: tuple[str, ...]) -> None:
    if value not in choices:
        raise SettingsError(f'There is no {name} "{value}". Choose from: {", ".join(choices)}.')


def _check_range(name: str, value: float, lowest: float, highest: float) -> None:
    if not lowest <= value <= highest:
        raise SettingsError(
            f"The {name} {value:g} is out of range. Use a value from {lowest:g} to {highest:g}."
        )
