"""Voices for other programs and for devices: the formats, their options, and drafts to write."""

from voicebuilder_core.export.device.phoneme_strings import phoneme_string
from voicebuilder_core.export.exporting import draft_and_write, draft_export, write_export
from voicebuilder_core.export.interface import Draft, ExportFormat, Summary
from voicebuilder_core.export.options import Amount, Choice, Option, Switch, Values, checked_values
from voicebuilder_core.export.registry import FORMATS, all_options, asked_as, format_names
from voicebuilder_core.export.request import ExportRequest, chosen_format
from voicebuilder_core.export.sizes import format_size

__all__ = [
    "FORMATS",
    "Amount",
    "Choice",
    "Draft",
    "ExportFormat",
    "ExportRequest",
    "Option",
    "Summary",
    "Switch",
    "Values",
    "all_options",
    "asked_as",
    "checked_values",
    "chosen_format",
    "draft_and_write",
    "draft_export",
    "format_names",
    "format_size",
    "phoneme_string",
    "write_export",
]
