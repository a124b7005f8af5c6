"""Projects, their builds, and what a build's settings may be.

`build_voice` and `BuildSettings` are in `voicebuilder_core` itself.
"""

from voicebuilder_core.corpus.contents import VOICE_RATES
from voicebuilder_core.corpus.readers.prompt_lists import read_ids
from voicebuilder_core.project.folder import PROJECT_FILE, Project
from voicebuilder_core.project.label_export import write_labels
from voicebuilder_core.project.last_build import Build, Recording, sources_of
from voicebuilder_core.project.remembered_files import remembered_files
from voicebuilder_core.project.settings import (
    ESTIMATIONS,
    F0_LIMITS_HZ,
    MDL_FACTOR_RANGE,
    ORDER_RANGE,
)
from voicebuilder_core.project.steps import build_steps, step_title
from voicebuilder_core.project.tuning import Tuning

__all__ = [
    "ESTIMATIONS",
    "F0_LIMITS_HZ",
    "MDL_FACTOR_RANGE",
    "ORDER_RANGE",
    "PROJECT_FILE",
    "VOICE_RATES",
    "Build",
    "Project",
    "Recording",
    "Tuning",
    "build_steps",
    "read_ids",
    "remembered_files",
    "sources_of",
    "step_title",
    "write_labels",
]
