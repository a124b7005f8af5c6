"""What is asked for, in terms that serve any format."""

from dataclasses import dataclass

from voicebuilder_core.errors import SettingsError
from voicebuilder_core.export.interface import ExportFormat
from voicebuilder_core.export.options import Values, checked_values
from voicebuilder_core.export.registry import FORMATS, all_options, format_names


@dataclass(frozen=True)
class ExportRequest:
    """values: one for each of the format's options.

    name, credit, licence: None keeps the voice's own.
    method: None takes the best that the format can hold.
    """

    format: ExportFormat
    values: Values
    name: str | None = None
    credit: str | None = None
    licence: str | None = None
    method: str | None = None

    def __post_init__(self) -> None:
        if self.name is not None and not self.name.strip():
            raise SettingsError("The voice's name is empty. Give it one.")


def chosen_format(name: str, settings: Values) -> tuple[ExportFormat, Values]:
    """The format or the variant that is asked for, and the checked values of its options.

    settings: may hold those of any format, but other formats' must be at their defaults.
    """
    if name not in format_names():
        raise SettingsError(f'No format "{name}". Use {" or ".join(format_names())}.')
    options = all_options()
    defaults = {option.name: option.default for option in options}
    given = {key: value for key, value in settings.items() if value != defaults.get(key)}
    chosen = FORMATS[name]
    for variant in FORMATS.values():
        if variant.variant_of == name and given.pop(variant.name, False):
            chosen = variant
    if misplaced := given.keys() - {option.name for option in chosen.options}:
        setting = min(misplaced)
        takers = next((names for option, names in options.items() if option.name == setting), [])
        meant_for = f"the format {' or '.join(takers)}" if takers else "another format"
        raise SettingsError(
            f'The setting "{setting}" is for {meant_for}, not for {chosen.name}. Leave it out.'
        )
    return chosen, checked_values(chosen.options, given)
