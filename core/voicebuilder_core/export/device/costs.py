"""What the runtime needs of a Cortex-M4F, built with GCC at -O2.

The buffer's size is exact. The rest are measured under QEMU and rounded up, and tests hold them to
that; `tests.benchmarks.device --parts costs` prints them beside the counts.
"""

from voicebuilder_core.acoustics.excitation import PULSE_TAPS
from voicebuilder_core.acoustics.features import FrameFormat
from voicebuilder_core.export.device.acoustic import filter_reach
from voicebuilder_core.generation.blockwise import Blocks

CODE_BYTES = 46 * 1024
STACK_BYTES = 3 * 1024

_SPEAKER_BYTES = 7168 + 8  # SPEAKER_BYTES and ALIGNMENT in speaker.c
_FLOAT_BYTES = 4

_PER_SAMPLE = 250
_PER_TAP = 30  # of the MLSA filter, for each sample
_PER_LONE_TAP = 13  # more, for those left over when the taps are taken three at a time
_PER_REACH = 9  # of the excitation's filters, for each sample
_PER_SOLVED_VALUE = 130
_PER_SQUARED_ORDER = 5  # for each frame, to keep the filter stable
_FRONT_END = 1_000_000


def work_bytes(frame_format: FrameFormat, blocks: Blocks) -> int:
    """As `vb_work_bytes`."""
    solved_frames = blocks.length + blocks.discarded
    generator_floats = (
        2 * (solved_frames + 8)
        + 4 * (solved_frames + 4)
        + _dimensions(frame_format) * (blocks.length + 3)
    )
    excitation_floats = 3 * frame_format.hop + 5 * filter_reach(frame_format) + PULSE_TAPS + 2
    filter_floats = 9 * (frame_format.order + 1)
    return _SPEAKER_BYTES + _FLOAT_BYTES * (generator_floats + excitation_floats + filter_floats)


def ram_bytes(frame_format: FrameFormat, blocks: Blocks) -> int:
    return work_bytes(frame_format, blocks) + STACK_BYTES


def instructions_per_second(frame_format: FrameFormat, blocks: Blocks) -> int:
    own = frame_format
    per_sample = _PER_SAMPLE + _PER_TAP * own.order + _PER_REACH * filter_reach(own)
    per_sample += _PER_LONE_TAP * ((own.order - 1) % 3)
    solved = _dimensions(own) * (blocks.length + blocks.discarded) / blocks.length
    per_frame = _PER_SOLVED_VALUE * solved + _PER_SQUARED_ORDER * own.order**2
    return round(own.rate * (per_sample + per_frame / own.hop)) + _FRONT_END


def _dimensions(frame_format: FrameFormat) -> int:
    return frame_format.order + 2 + frame_format.bands
