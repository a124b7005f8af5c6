"""The steps of a build, as its progress and its report name them. The weights are for an hour.

An hour skips adaptation, whose weight is its share of a small build instead.
"""

from collections.abc import Collection
from dataclasses import replace

from voicebuilder_core.execution.progress import Step
from voicebuilder_core.methods.registry import METHODS

TEXT = Step("text", "Reading the transcripts", 1)
ANALYSIS = Step("analysis", "Analysing the recordings", 100)
PHONES = Step("phones", "Learning the speaker's sounds", 24)
ALIGNMENT = Step("alignment", "Finding each sound in the recordings", 9)
MATCHING = Step("matching", "Checking each recording against its text", 1)
ADAPTATION = Step("adaptation", "Learning from the base voices", 80)
HMM = Step("hmm", "Learning sounds in context (HMM)", 33)
SEGMENTATION = Step("segmentation", "Refining where each sound lies", 3)
CHOICE = Step("choice", "Comparing the methods", 6)


def build_steps(methods: Collection[str] | None = None, *, adapts: bool = True) -> list[Step]:
    """In order, for a build of `methods`, or of all. adapts: whether it is likely to."""
    adaptation = ADAPTATION if adapts else replace(ADAPTATION, weight=0)
    own = [method.step for name, method in METHODS.items() if methods is None or name in methods]
    first = [TEXT, ANALYSIS, PHONES, ALIGNMENT, MATCHING, adaptation, HMM, SEGMENTATION]
    return [*first, *own, CHOICE]


def step_title(name: str) -> str:
    return next((step.title for step in build_steps() if step.name == name), name)
