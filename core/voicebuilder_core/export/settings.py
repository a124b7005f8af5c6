"""What to export, as the Python API takes it."""

from dataclasses import dataclass, fields

from voicebuilder_core.export.device import DEFAULT_PRESET
from voicebuilder_core.export.registry import DEFAULT_FORMAT
from voicebuilder_core.export.request import ExportRequest, chosen_format

_FOR_ALL_FORMATS = ("name", "credit", "licence", "method")


@dataclass(frozen=True)
class ExportSettings:
    """name, credit, licence: None keeps the voice's own.
    method: None takes the best of the voice's methods that the format can hold.

    For "htsvoice":
    festival: a folder that Festival loads, in place of the bare file.
    gv: whether the file holds global variances.

    For "device":
    preset: a budget, of which the next three replace a part.
    text: without, an English voice takes phoneme strings only, and needs no dictionary.
    c_array: also the voice as C source.

    A field goes to the format's option of the same name, and so does one that a subclass adds.
    """

    format: str = DEFAULT_FORMAT
    name: str | None = None
    credit: str | None = None
    licence: str | None = None
    method: str | None = None
    festival: bool = False
    gv: bool = True
    preset: str = DEFAULT_PRESET
    flash_bytes: int | None = None
    ram_bytes: int | None = None
    instructions_per_second: int | None = None
    text: bool = True
    c_array: bool = False

    def __post_init__(self) -> None:
        self.request()  # so that bad settings are refused where they are made

    def request(self) -> ExportRequest:
        settings = {field.name: getattr(self, field.name) for field in fields(self)}
        common = {name: settings.pop(name) for name in _FOR_ALL_FORMATS}
        export_format, values = chosen_format(settings.pop("format"), settings)
        return ExportRequest(export_format, values, **common)
