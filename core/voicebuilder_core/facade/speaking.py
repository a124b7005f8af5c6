"""The methods and the other choices of how to speak, what to speak from, and where speech goes.

It loads nothing that only training or a corpus needs. `Voice`, `Synthesis`, `Controls` and `stream`
are in `voicebuilder_core` itself.
"""

from voicebuilder_core.acoustics.vocoder import VOCODERS
from voicebuilder_core.generation.blockwise import MOST_FRAMES, SCHEDULES, Blocks
from voicebuilder_core.methods.registry import capabilities, method_names, method_title
from voicebuilder_core.methods.synthesis import GV_METHODS
from voicebuilder_core.storage.text_files import read_text_file
from voicebuilder_core.text.markup.options import TextOptions
from voicebuilder_core.voice.controls import CONTROL_RANGES
from voicebuilder_core.voice.hts.labels import answered_labels
from voicebuilder_core.voice.label_files import labels_to_speak
from voicebuilder_core.voice.loading import load_methods
from voicebuilder_core.voice.planning import label_plan
from voicebuilder_core.voice.stream import Block, SpeechStream
from voicebuilder_core.voice.timestamps import Timestamp, write_timestamps
from voicebuilder_core.voice.wav import pcm16, write_wav

__all__ = [
    "CONTROL_RANGES",
    "GV_METHODS",
    "MOST_FRAMES",
    "SCHEDULES",
    "VOCODERS",
    "Block",
    "Blocks",
    "SpeechStream",
    "TextOptions",
    "Timestamp",
    "answered_labels",
    "capabilities",
    "label_plan",
    "labels_to_speak",
    "load_methods",
    "method_names",
    "method_title",
    "pcm16",
    "read_text_file",
    "write_timestamps",
    "write_wav",
]
