"""Projects, their builds, and what a build's settings may be.

`build_voice` and `BuildSettings` are in `voicebuilder_core` itself.
"""

from voicebuilder_core.corpus.contents import VOICE_RATES
from voicebuilder_core.corpus.readers.prompt_lists import read_ids
from voicebuilder_core.pipeline.bases import open_bases
from voicebuilder_core.project.folder import PROJECT_FILE, Project
from voicebuilder_core.project.label_export import write_labels
from voicebuilder_core.project.last_build import Build, Recording, sources_of
from voicebuilder_core.project.project_corpus import load_for_project
from voicebuilder_core.project.settings import (
    AUTO_BASE,
    ESTIMATIONS,
    F0_LIMITS_HZ,
    MDL_FACTOR_RANGE,
    NO_BASE,
    ORDER_RANGE,
)
from voicebuilder_core.project.steps import build_steps, step_title
from voicebuilder_core.project.tuning import Tuning

__all__ = [
    "AUTO_BASE",
    "ESTIMATIONS",
    "F0_LIMITS_HZ",
    "MDL_FACTOR_RANGE",
    "NO_BASE",
    "ORDER_RANGE",
    "PROJECT_FILE",
    "VOICE_RATES",
    "Build",
    "Project",
    "Recording",
    "Tuning",
    "build_steps",
    "load_for_project",
    "open_bases",
    "read_ids",
    "sources_of",
    "step_title",
    "write_labels",
]
