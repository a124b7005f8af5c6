"""Reading an exported `.htsvoice` back, and speaking with it as hts_engine would."""

import numpy as np

from voicebuilder_core.arrays import Samples
from voicebuilder_core.methods.synthesis import Synthesis
from voicebuilder_core.storage.records import require
from voicebuilder_core.text.contexts import contexts
from voicebuilder_core.text.hts_labels import ContextLabels, format_labels
from voicebuilder_core.voice.hts.file import parse_htsvoice
from voicebuilder_core.voice.hts.importing import voice_from
from voicebuilder_core.voice.hts.labels import label_contexts
from voicebuilder_core.voice.hts.samples import sample_contexts
from voicebuilder_core.voice.planning import label_plan
from voicebuilder_core.voice.stream import SpeechStream
from voicebuilder_core.voice.voice import Voice

_QUIETEST_PEAK = 1e-3


def read_back(data: bytes, source: Voice) -> Voice:
    """Raises ValueError unless `data` holds `source`, and speaks."""
    voice = voice_from(parse_htsvoice(data), name="")
    described = [(own.name, own.credit, own.licence, own.rate) for own in (voice, source)]
    require(described[0] == described[1], "its description has changed")
    table = sample_contexts(source.phone_set)[0]
    for stream in ("spectrum", "f0", "duration"):
        found, wanted = (own.model().acoustic.gaussians(stream, table) for own in (voice, source))
        # The reader gives a plausible pitch to leaves that are never voiced.
        heard = wanted.presence > 0.5
        same = np.allclose(found.means[heard], wanted.means[heard], rtol=1e-4, atol=1e-4)
        require(same, f"its {stream} model has changed")
    require(_QUIETEST_PEAK < np.abs(speak(voice, None)).max() < np.inf, "it makes no sound")
    return voice


def speak(voice: Voice, text: str | None) -> Samples:
    """Through labels and the file's own patterns, where the labels are of a kind that we write."""
    if text is None:
        tables = sample_contexts(voice.phone_set)[:1]
    else:
        tables = [contexts(one, voice.phone_set) for one in voice.front_end.sentences(text)]
    for number, table in enumerate([] if voice.labels_only else tables):
        tables[number] = label_contexts(voice, format_labels(table, voice.phone_set).split())
        tables[number][:, : table.shape[1]] = table
    plans = (label_plan(voice, ContextLabels(table)) for table in tables)
    return SpeechStream(voice, plans, synthesis=Synthesis(vocoder="mlsa")).collect()
