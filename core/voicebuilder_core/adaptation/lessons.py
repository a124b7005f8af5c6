"""What the teacher says for the voice's own models to learn, beside the recordings."""

from collections.abc import Iterable, Sequence

import numpy as np

from voicebuilder_core.adaptation.teacher import Teacher
from voicebuilder_core.arrays import Array, Indices
from voicebuilder_core.execution.parallel import ordered_map
from voicebuilder_core.execution.progress import SILENT, Task
from voicebuilder_core.hmm.acoustic_model import DURATION
from voicebuilder_core.hmm.lessons import Lessons
from voicebuilder_core.hmm.observations import STREAMS, observe
from voicebuilder_core.hmm.tying import AMPLE_PHONES
from voicebuilder_core.hmm.utterances import Aligned, Alignment, is_speech, whole_frames
from voicebuilder_core.text.contexts import contexts
from voicebuilder_core.text.phones import PhoneSet
from voicebuilder_core.text.sentence import Sentence

_MEASURED_RECORDINGS = 20


def lacking_phones(sentences: Iterable[Sentence]) -> int:
    """How many phones of lessons a corpus of these sentences needs, to be ample."""
    return max(0, AMPLE_PHONES - sum(len(word.phones) for one in sentences for word in one.words))


def first_phones(sentences: Iterable[Sentence], phone_set: PhoneSet, count: int) -> list[Indices]:
    """The contexts of as many sentences as hold `count` phones."""
    chosen = []
    for sentence in sentences:
        if count <= 0:
            break
        chosen.append(contexts(sentence, phone_set))
        count -= int(is_speech(chosen[-1]).sum())
    return chosen


def give_lessons(
    teacher: Teacher,
    sentences: Sequence[Indices],
    training: Sequence[Aligned],
    *,
    jobs: int | None = None,
    task: Task = SILENT,
) -> Lessons:
    def teach(table: Indices) -> Aligned:
        durations = whole_frames(teacher.durations(table))
        alignment = Alignment("", 0, (), np.full(len(table), -1), table, durations)
        return Aligned(alignment, teacher.say(table, durations))

    taught = tuple(ordered_map(teach, sentences, jobs=jobs, task=task))
    phones = [sum(len(one.alignment.contexts) for one in side) for side in (taught, training)]
    measured = training[:: 1 + len(training) // _MEASURED_RECORDINGS]
    return Lessons(taught, _scatter(teacher, measured), phones[0] / sum(phones))


def _scatter(teacher: Teacher, recordings: Sequence[Aligned]) -> dict[str, Array]:
    """The mean squared distance of the recordings from what the teacher says for them."""
    squares: dict[str, list[Array]] = {name: [] for name in STREAMS}
    counts: dict[str, list[Array]] = {name: [] for name in STREAMS}
    timing = []
    for one in recordings:
        table, durations = one.alignment.contexts, one.alignment.state_durations
        heard, said = observe(one.features), observe(teacher.say(table, durations))
        for name in STREAMS:
            both = (heard[name].present * said[name].present)[:, :, None]
            squares[name].append((both * np.square(heard[name].values - said[name].values)).sum(0))
            counts[name].append(both.sum(axis=0))
        timing.append(np.square(durations - teacher.durations(table))[is_speech(table)])
    scatter = {name: sum(squares[name]) / np.maximum(sum(counts[name]), 1) for name in STREAMS}
    return scatter | {DURATION: np.concatenate(timing).mean(axis=0, keepdims=True)}
