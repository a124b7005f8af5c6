"""Reading an exported `.htsvoice` back, and speaking with it as hts_engine would."""

import numpy as np

from voicebuilder_core.arrays import Indices, Samples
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

_TOLERANCE = 1e-4  # the file holds float32


def imported(data: bytes) -> Voice:
    """Raises ValueError unless `data` is an `.htsvoice`."""
    return voice_from(parse_htsvoice(data), name="")


def require_same(exported: Voice, source: Voice) -> None:
    """Raises ValueError unless both have one description, and the same means in some contexts."""
    require(_description(exported) == _description(source), "its description has changed")
    table = sample_contexts(source.phone_set)[0]
    for stream in ("spectrum", "f0", "duration"):
        found = exported.model().acoustic.gaussians(stream, table)
        wanted = source.model().acoustic.gaussians(stream, table)
        # The reader gives a plausible pitch to leaves that are never voiced.
        heard = wanted.presence > 0.5
        same = np.allclose(found.means[heard], wanted.means[heard], _TOLERANCE, _TOLERANCE)
        require(same, f"its {stream} model has changed")


def speak(voice: Voice, text: str | None) -> Samples:
    """Through labels and the file's own patterns, where the labels are of a kind that we write."""
    if text is None:
        tables = sample_contexts(voice.phone_set)[:1]
    else:
        tables = [contexts(one, voice.phone_set) for one in voice.front_end.sentences(text)]
    if not voice.labels_only:
        tables = [_through_labels(voice, table) for table in tables]
    plans = (label_plan(voice, ContextLabels(table)) for table in tables)
    return SpeechStream(voice, plans, synthesis=Synthesis(vocoder="mlsa")).collect()


def _description(voice: Voice) -> tuple[str, str, str, int]:
    return voice.name, voice.credit, voice.licence, voice.rate


def _through_labels(voice: Voice, table: Indices) -> Indices:
    """The table, with the further columns that the file's patterns find in its labels."""
    widened = label_contexts(voice, format_labels(table, voice.phone_set).split())
    widened[:, : table.shape[1]] = table
    return widened
