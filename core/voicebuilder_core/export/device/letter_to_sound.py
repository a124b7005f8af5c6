"""Letter-to-sound models small enough for a device, and their section of `voice.bin`."""

import functools
import struct
from pathlib import Path

import numpy as np

from voicebuilder_core.export.device.symbols import from_arpabet
from voicebuilder_core.storage.archive import read_archive
from voicebuilder_core.text.english import resources
from voicebuilder_core.text.english.letter_to_sound import KIND, VERSION, LetterToSound

NGRAMS = {"small": 8_000, "medium": 48_000}  # an arc's index must fit 16 bits

_RECORD = np.dtype([("index", "<u2"), ("state", "<u2"), ("cost", "u1")])


@functools.cache
def model(size: str) -> LetterToSound:
    return read_archive(model_path(size), LetterToSound, kind=KIND, version=VERSION)


def pack(automaton: LetterToSound) -> bytes:
    graphones = b"".join(
        letter.encode() + from_arpabet(sound.split()).ljust(2, b"\0")
        for letter, sound in zip(automaton.letters, automaton.sounds, strict=True)
    )
    states = np.zeros(len(automaton.first_arcs), _RECORD)
    states["index"] = automaton.first_arcs
    states["state"][:-1], states["cost"][:-1] = automaton.backoff_states, automaton.backoff_costs
    arcs = np.zeros(len(automaton.arc_costs), _RECORD)
    arcs["index"], arcs["state"] = automaton.arc_graphones, automaton.arc_states
    arcs["cost"] = automaton.arc_costs
    counts = struct.pack("<3I", len(automaton.letters), len(states), automaton.start)
    return counts + graphones + states.tobytes() + arcs.tobytes()


def model_path(size: str) -> Path:
    return resources.FOLDER / f"letter_to_sound_{size}.model"
