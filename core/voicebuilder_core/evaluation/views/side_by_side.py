"""One sentence as recorded and as each method says it, on the recording's timing."""

from dataclasses import dataclass

from voicebuilder_core.arrays import Samples
from voicebuilder_core.corpus.contents import Corpus
from voicebuilder_core.evaluation.views.recorded import recorded_span
from voicebuilder_core.evaluation.views.spectra import Spectra
from voicebuilder_core.evaluation.views.spoken import spoken
from voicebuilder_core.methods.plan import SentencePlan
from voicebuilder_core.methods.registry import method_title
from voicebuilder_core.methods.synthesis import Synthesis
from voicebuilder_core.project.folder import Project
from voicebuilder_core.project.last_build import Build, Recording


@dataclass(frozen=True)
class ComparedSpeech:
    title: str
    spectra: Spectra
    samples: Samples | None


def side_by_side(
    project: Project, build: Build, corpus: Corpus | None, recording: Recording, *, gv: bool
) -> list[ComparedSpeech]:
    """The recording's, then each method's."""
    frame_format = build.frame_format
    samples = recorded_span(corpus, recording, frame_format)
    natural = project.aligned(recording).features.mel_cepstrum
    result = [ComparedSpeech("Recording", Spectra.of_mel_cepstrum(natural, frame_format), samples)]
    plan = SentencePlan.of_recording(recording.alignment)
    for method in build.voice.methods:
        synthesis = Synthesis(method=method, gv_spectrum=gv, gv_f0=gv)
        said = spoken(build.voice, [plan], synthesis)
        spectra = Spectra.of_mel_cepstrum(said.mel_cepstrum, frame_format)
        result.append(ComparedSpeech(method_title(method), spectra, said.samples))
    return result
