"""What a build gives every method to learn from."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass

from voicebuilder_core.acoustics.features import FrameFormat
from voicebuilder_core.arrays import Indices, Samples
from voicebuilder_core.hmm.acoustic_model import AcousticModel
from voicebuilder_core.hmm.lessons import Lessons
from voicebuilder_core.hmm.utterances import Aligned
from voicebuilder_core.text.phones import PhoneSet


@dataclass(frozen=True)
class Material:
    """`key` stands for all of it in the cache.

    mdl_factors: for each stream, the one that sized the HMM's trees.
    validation: for a method's own choices. It may be empty.
    audio_of: a recording's samples, as they were analysed, from its id.
    lessons: for a small corpus with a base voice. `hmm` has learned them beside `training`.
    unheard: with lessons, the contexts of sentences that are like the corpus's but new.
    refined_hmm: with lessons, one whose tracks are nearer the speaker's, once a method has made it.
    """

    key: str
    hmm: AcousticModel
    mdl_factors: Mapping[str, float]
    training: Sequence[Aligned]
    validation: Sequence[Aligned]
    phone_set: PhoneSet
    frame_format: FrameFormat
    audio_of: Callable[[str], Samples]
    lessons: Lessons | None = None
    unheard: Sequence[Indices] = ()
    refined_hmm: AcousticModel | None = None
