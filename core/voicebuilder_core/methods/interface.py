"""What every method is: one class, whose instances are the trained models that a voice holds."""

from abc import ABC, abstractmethod
from collections.abc import Mapping
from dataclasses import dataclass
from typing import ClassVar, Protocol, Self

from voicebuilder_core.acoustics.features import Features, FrameFormat
from voicebuilder_core.acoustics.vocoder import VocoderStream
from voicebuilder_core.arrays import Array, Indices, Samples
from voicebuilder_core.execution.progress import Step, Task
from voicebuilder_core.generation.global_variance import GlobalVariance
from voicebuilder_core.hmm.acoustic_model import AcousticModel
from voicebuilder_core.hmm.variances import GV_STREAMS
from voicebuilder_core.methods.material import Material
from voicebuilder_core.methods.plan import SentencePlan
from voicebuilder_core.methods.synthesis import Synthesis
from voicebuilder_core.methods.tracks import Contour, GeneratedTracks, Tracks
from voicebuilder_core.storage.records import require


@dataclass(frozen=True)
class Capabilities:
    """exports: its HMM and GV are the whole model, so other programs can speak with it.

    solves_blocks: its tracks are solved as `Synthesis.blocks` says.
    lends_prosody: it has a `melody`, and `Synthesis.prosody` may name it.
    plays_recordings: its sound is the speaker's own, so GV and the vocoder have no say in it.
    refines_hmm: in a build with lessons, later methods get its HMM as `Material.refined_hmm`.
    """

    exports: bool = False
    solves_blocks: bool = False
    lends_prosody: bool = False
    plays_recordings: bool = False
    refines_hmm: bool = False


@dataclass(frozen=True)
class LearningCurves:
    """The names under which training reports its progress, and what both measure."""

    training: str = "training"
    validation: str = "validation"
    measure: str = "Fit (log likelihood per frame)"


@dataclass(frozen=True)
class Claim:
    """Whether a method should be the voice's default, and why, in a sentence for the user."""

    holds: bool
    reason: str


@dataclass(frozen=True)
class Adjustments:
    """What a user may change in a trained model, in terms that outlast another build.

    weights: of its costs; None for those that it learned.
    banned: pieces never to play: for each its recording, and the frame of that file at its middle.
    """

    weights: tuple[float, ...] | None = None
    banned: tuple[tuple[str, int], ...] = ()


class Sound(Protocol):
    """Frames to samples, for one stream. How the frames are cut into blocks does not matter."""

    def push(self, features: Features, source: Indices | None) -> Samples:
        """The samples that these frames make final. source: theirs in `Tracks.source`."""

    def finish(self) -> Samples:
        """The rest."""


@dataclass(frozen=True)
class Method(ABC):
    """A way to make speech. The fields of a subclass are its stored model, which never changes.

    A sentence passes through `durations`, `plan`, `tracks` and `sound`. As they stand here they
    speak from the HMM, so a subclass overrides only what it does otherwise.

    name: in commands and files. title: for people. step: its place in a build's progress.
    revision: raise it when the same material would train another model, to outdate the cache.
    """

    name: ClassVar[str]
    title: ClassVar[str]
    step: ClassVar[Step]
    capabilities: ClassVar[Capabilities]
    curves: ClassVar[LearningCurves] = LearningCurves()
    revision: ClassVar[int] = 1

    acoustic: AcousticModel
    gv: Mapping[str, GlobalVariance]

    def __post_init__(self) -> None:
        require(set(self.gv) == set(GV_STREAMS), "a global variance is missing")
        for name, gv in self.gv.items():
            require(len(gv.mean) == self.acoustic.dimensions(name), "a GV has the wrong size")

    @property
    def type_tag(self) -> str:
        return self.name

    @classmethod
    def among(cls, models: Mapping[str, "Method"]) -> Self | None:
        """This method's model in a voice's, for a view of what only it has."""
        model = models.get(cls.name)
        return model if isinstance(model, cls) else None

    @classmethod
    @abstractmethod
    def train(cls, material: Material, *, jobs: int | None, task: Task) -> Self:
        """The same for any number of `jobs`. Import here what only training needs."""

    def fits(self, frame_format: FrameFormat) -> bool:
        found = (self.acoustic.dimensions("spectrum"), self.acoustic.dimensions("aperiodicity"))
        return found == (frame_format.order + 1, frame_format.bands)

    def claim(self, material: Material) -> Claim | None:
        """None lets the build rank it beside the others by its measures."""
        return None

    def adjustments(self) -> Adjustments:
        return Adjustments()

    def adjusted(self, adjustments: Adjustments) -> Self:
        """Raises ValueError if they cannot be meant for it."""
        return self

    def durations(self, contexts: Indices) -> Array:
        """(phones, STATES), in frames, not yet whole."""
        return self.acoustic.expected_durations(contexts)

    def plan(self, draft: SentencePlan, lender: "Method | None" = None) -> SentencePlan:
        """With every choice made that `tracks` needs. Planning it again changes nothing.

        lender: another method, whose durations the draft has and whose melody is to be spoken.
        """
        return draft

    def melody(self, plan: SentencePlan) -> Contour:
        """Log F0 and voicing, from a method that lends its prosody."""
        raise NotImplementedError(f"{self.name} lends no prosody")

    def contours(self, plan: SentencePlan) -> Mapping[str, Contour]:
        """The streams that it predicts itself. The others are solved from the HMM."""
        return {}

    def tracks(
        self, plan: SentencePlan, synthesis: Synthesis, lender: "Method | None" = None
    ) -> Tracks:
        contours = dict(self.contours(plan))
        if lender is not None:
            contours["f0"] = lender.melody(plan)
        return GeneratedTracks(self.acoustic, self.gv, plan, synthesis, contours)

    def sound(self, vocoder: VocoderStream) -> Sound:
        """For a new stream. `vocoder` is the one that the listener chose."""
        return _Vocoded(vocoder)


@dataclass(frozen=True)
class _Vocoded:
    vocoder: VocoderStream

    def push(self, features: Features, source: Indices | None) -> Samples:
        return self.vocoder.push(features)

    def finish(self) -> Samples:
        return self.vocoder.finish()
