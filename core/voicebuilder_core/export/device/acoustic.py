"""The sections of `voice.bin` that turn a phone's context into sound, written and read back."""

import struct
from collections.abc import Mapping, Sequence
from dataclasses import replace

import numpy as np

from voicebuilder_core.acoustics.features import FrameFormat
from voicebuilder_core.acoustics.mlsa_vocoder import filter_tables
from voicebuilder_core.arrays import Vector
from voicebuilder_core.export.device.sections import Section, join_list, split_list
from voicebuilder_core.export.device.streams import Bits, pack_stream, unpack_stream
from voicebuilder_core.generation.blockwise import Blocks
from voicebuilder_core.generation.global_variance import GlobalVariance
from voicebuilder_core.hmm.acoustic_model import DURATION, AcousticModel
from voicebuilder_core.hmm.forest import LEAF
from voicebuilder_core.hmm.observations import STREAMS
from voicebuilder_core.hmm.variances import GV_STREAMS
from voicebuilder_core.methods.interface import Method
from voicebuilder_core.text.contexts import ABSENT
from voicebuilder_core.text.questions import Question

SECTIONS = {
    "spectrum": Section.SPECTRUM,
    "f0": Section.F0,
    "aperiodicity": Section.APERIODICITY,
    DURATION: Section.DURATION,
}

_SETTINGS = struct.Struct("<7If")  # as `enum vb_setting`; the bands' edges follow
_TRACK = np.dtype([("centre", "<f4"), ("scale", "<f4"), ("shortened_by", "<u4")])


def filter_reach(frame_format: FrameFormat) -> int:
    return filter_tables(frame_format).band_filters.shape[1] // 2


def frame_sections(
    gv: Mapping[str, GlobalVariance], frame_format: FrameFormat, blocks: Blocks
) -> dict[Section, bytes]:
    """Those that do not depend on the trees."""
    own, tables, reach = frame_format, filter_tables(frame_format), filter_reach(frame_format)
    sizes = (own.rate, own.hop, own.order, own.bands, reach, blocks.length, blocks.discarded)
    tracks = np.zeros(own.order + 2 + own.bands, _TRACK)
    tracks["scale"] = 1
    tracks["shortened_by"] = blocks.length - blocks.first_lengths(len(tracks))
    for name in GV_STREAMS:
        tracks["centre"][_columns(own)[name]] = gv[name].centre
        tracks["scale"][_columns(own)[name]] = gv[name].scale
    filters = (tables.high_pass, tables.pulse_shapes, tables.band_filters[:, : reach + 1])
    edges = np.array(own.band_edges_hz, "<f4")
    return {
        Section.SETTINGS: _SETTINGS.pack(*sizes, own.alpha) + edges.tobytes(),
        Section.TRACKS: tracks.tobytes(),
        Section.FILTERS: b"".join(array.astype("<f4").tobytes() for array in filters),
    }


def question_record(question: Question) -> bytes:
    """Its column, then a bit for each value."""
    members = sum(1 << value - ABSENT for value in set(question.values))
    return bytes([question.column]) + members.to_bytes(-(-members.bit_length() // 8), "little")


def tree_sections(model: Method, bits: Mapping[str, Bits]) -> dict[Section, bytes]:
    acoustic = model.acoustic
    asked = np.concatenate([stream.forest.question for stream in acoustic.streams.values()])
    used = np.unique(asked[asked != LEAF])
    numbers = np.searchsorted(used, np.arange(len(acoustic.questions)))
    sections = {
        SECTIONS[name]: pack_stream(
            stream,
            bits[name],
            questions=numbers,
            centre=_centre(model.gv, name),
            has_voicing=name == "f0",
        )
        for name, stream in acoustic.streams.items()
    }
    records = [question_record(acoustic.questions[number]) for number in used]
    return sections | {Section.QUESTIONS: join_list(records)}


def read_model(
    sections: Mapping[Section, bytes], source: Method
) -> tuple[Method, FrameFormat, Blocks]:
    """`source` as the runtime sees it. Of its GV, only the streaming kind is left."""
    settings = sections[Section.SETTINGS]
    rate, hop, order, _, _, length, discarded, alpha = _SETTINGS.unpack_from(settings)
    edges = np.frombuffer(settings, "<f4", offset=_SETTINGS.size).tolist()
    frame_format = FrameFormat(rate, hop, order, alpha, tuple(edges))
    tracks, gv = np.frombuffer(sections[Section.TRACKS], _TRACK), {}
    for name in GV_STREAMS:
        own = tracks[_columns(frame_format)[name]]
        centre, scale = own["centre"].astype(float), own["scale"].astype(float)
        gv[name] = GlobalVariance(np.zeros(len(own)), np.ones(len(own)), centre, scale)
    streams = {
        name: unpack_stream(sections[section], centre=_centre(gv, name))
        for name, section in SECTIONS.items()
    }
    acoustic = AcousticModel(_questions(split_list(sections[Section.QUESTIONS])), streams)
    return replace(source, acoustic=acoustic, gv=gv), frame_format, Blocks(length, discarded)


def _columns(frame_format: FrameFormat) -> dict[str, slice]:
    edges = np.cumsum([0, frame_format.order + 1, 1, frame_format.bands])
    return {name: slice(edges[n], edges[n + 1]) for n, name in enumerate(STREAMS)}


def _centre(gv: Mapping[str, GlobalVariance], stream: str) -> Vector:
    return gv[stream].centre if stream in gv else np.zeros(1)


def _questions(records: Sequence[bytes]) -> tuple[Question, ...]:
    questions = []
    for number, record in enumerate(records):
        members = np.unpackbits(np.frombuffer(record[1:], np.uint8), bitorder="little")
        values = tuple((np.flatnonzero(members) + ABSENT).tolist())
        questions.append(Question(f"Question {number + 1}", record[0], values))
    return tuple(questions)
