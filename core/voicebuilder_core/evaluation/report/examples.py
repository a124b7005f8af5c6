"""Sentences to hear and see in the report, as recorded and as each method says them."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from voicebuilder_core.arrays import Samples, Vector
from voicebuilder_core.corpus.contents import Corpus
from voicebuilder_core.errors import TextError
from voicebuilder_core.evaluation.listening.sentences import new_sentences
from voicebuilder_core.evaluation.scores import over_recording, own_plan
from voicebuilder_core.evaluation.views.recorded import RECORDING, recorded_span, utterance_of
from voicebuilder_core.execution.progress import Task
from voicebuilder_core.methods.synthesis import Synthesis
from voicebuilder_core.project.folder import Project
from voicebuilder_core.project.last_build import Build, Recording, source_of
from voicebuilder_core.voice.speaking import synthesize
from voicebuilder_core.voice.stream import SpeechStream

_HELD_OUT, _NEW = 3, 3
_BEST_SECONDS = 3.5


@dataclass(frozen=True)
class Example:
    """Both mappings go by method, or RECORDING. f0_hz: all on the recording's timing."""

    text: str
    sounds: Mapping[str, Samples]
    f0_hz: Mapping[str, Vector] = field(default_factory=dict)


def held_out_examples(
    project: Project, build: Build, corpus: Corpus | None, task: Task
) -> list[Example]:
    """They are chosen by their length alone, not by how well they come out."""
    frame_seconds = build.frame_format.frame_shift_ms / 1000
    recordings = sorted(
        (build.recordings[name] for name in build.held_out),
        key=lambda one: abs(one.alignment.phone_edges[-1] * frame_seconds - _BEST_SECONDS),
    )[:_HELD_OUT]
    examples = []
    for recording, part in zip(recordings, task.parts(len(recordings)), strict=True):
        alignment, voice = recording.alignment, build.voice
        audio = _audio(build, recording, corpus)
        sounds = {} if audio is None else {RECORDING: audio}
        f0_hz = {RECORDING: project.aligned(recording).features.f0_hz}
        for done, (method, model) in enumerate(voice.models.items()):
            part.report(done / len(voice.models))
            # Not from the text: unit selection would find a validation recording's own units.
            plan, synthesis = own_plan(model, alignment), Synthesis(method)
            sounds[method] = SpeechStream(voice, [plan], synthesis=synthesis).collect()
            f0_hz[method] = over_recording(model, alignment, synthesis).frames().f0_hz
        text = recording.text or " ".join(alignment.words) or alignment.id
        examples.append(Example(text, sounds, f0_hz))
    return examples


def new_examples(build: Build, task: Task) -> list[Example]:
    """Of sentences that nobody recorded, if there are any that the voice can read."""
    recorded = {" ".join(recording.text.split()) for recording in build.recordings.values()}
    texts = [text for text in new_sentences(build.voice, build) if text not in recorded][:_NEW]
    examples = []
    for done, text in enumerate(texts):
        task.report(done / len(texts))
        try:
            sounds = {
                method: synthesize(build.voice, text, synthesis=Synthesis(method, phrases=False))
                for method in build.voice.methods
            }
        except TextError:  # a voice that was built from labels alone
            continue
        if all(map(len, sounds.values())):
            examples.append(Example(text, sounds))
    return examples


def _audio(build: Build, recording: Recording, corpus: Corpus | None) -> Samples | None:
    """None if the recording is gone, or is no longer the one that the build had."""
    found = utterance_of(corpus, recording)
    if found is None or source_of(found) != build.sources.get(found.id):
        return None
    return recorded_span(corpus, recording, build.frame_format)
