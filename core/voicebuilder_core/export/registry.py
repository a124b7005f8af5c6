"""Every export format. A new one is a package beside the others, and an entry here."""

from voicebuilder_core.export.device.format import DeviceFormat
from voicebuilder_core.export.festival.format import FestivalFormat
from voicebuilder_core.export.hts.format import HtsVoiceFormat
from voicebuilder_core.export.interface import ExportFormat
from voicebuilder_core.export.options import Option, Switch

# By name, in the order in which the app lists them.
FORMATS: dict[str, ExportFormat] = {
    one.name: one for one in (DeviceFormat(), HtsVoiceFormat(), FestivalFormat())
}
DEFAULT_FORMAT = HtsVoiceFormat.name


def asked_as(export_format: ExportFormat) -> str:
    """What `--format` and `ExportSettings.format` call it."""
    return export_format.variant_of or export_format.name


def format_names() -> list[str]:
    """What `--format` and `ExportSettings.format` take, the default first."""
    return list(dict.fromkeys([DEFAULT_FORMAT, *map(asked_as, FORMATS.values())]))


def all_options() -> dict[Option, list[str]]:
    """Each format's options and each variant's switch, with the `format_names` that take them."""
    takers: dict[Option, list[str]] = {}
    for export_format in FORMATS.values():
        name = asked_as(export_format)
        switches = [_variant_switch(export_format)] if export_format.variant_of else []
        for option in (*switches, *export_format.options):
            if name not in takers.setdefault(option, []):
                takers[option].append(name)
    return takers


def _variant_switch(variant: ExportFormat) -> Switch:
    written = "file" if variant.suffix else "folder"
    return Switch(
        name=variant.name,
        title=variant.title,
        flag=f"--{variant.name}",
        help=f"write a {written} for {variant.target}.",
    )
