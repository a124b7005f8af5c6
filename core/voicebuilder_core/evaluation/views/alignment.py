"""Where the build found each word, phone and state in a recording."""

from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from voicebuilder_core.arrays import Samples, Vector
from voicebuilder_core.corpus.contents import Corpus
from voicebuilder_core.evaluation.views.recorded import recorded_audio
from voicebuilder_core.evaluation.views.spectra import Spectra
from voicebuilder_core.hmm.utterances import STATES
from voicebuilder_core.methods.plan import SentencePlan
from voicebuilder_core.project.folder import Project
from voicebuilder_core.project.last_build import Build, Recording
from voicebuilder_core.text.contexts import column

Span = tuple[float, float, str]


@dataclass(frozen=True)
class AlignmentPicture:
    """Times are in seconds, from the start of `spectra` and `samples`."""

    spectra: Spectra
    samples: Samples | None
    state_edges: Vector
    phones: list[Span]
    words: list[Span]


def alignment_picture(
    project: Project, build: Build, corpus: Corpus | None, recording: Recording
) -> AlignmentPicture:
    alignment, frame_format = recording.alignment, build.frame_format
    samples = recorded_audio(corpus, recording, rate=frame_format.rate)
    if samples is None:
        mel_cepstrum = project.aligned(recording).features.mel_cepstrum
        spectra, first = Spectra.of_mel_cepstrum(mel_cepstrum, frame_format), 0
    else:
        spectra, first = Spectra.of_samples(samples, frame_format), alignment.first_frame
    frames = first + np.concatenate([[0], np.cumsum(alignment.state_durations)])
    state_edges = np.maximum(frames - 0.5, 0) * frame_format.frame_shift_ms / 1000
    edges = state_edges[::STATES].tolist()
    names = [build.voice.phone_set.names[n] for n in alignment.contexts[:, column("phone")]]
    phones = [(*span, name) for span, name in zip(pairwise(edges), names, strict=True)]
    words = [
        (edges[word.phones[0]], edges[word.phones[1]], word.text)
        for word in SentencePlan.of_recording(alignment).words
    ]
    return AlignmentPicture(spectra, samples, state_edges, phones, words)
