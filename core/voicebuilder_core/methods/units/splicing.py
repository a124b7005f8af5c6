"""Where chosen units are cut, and how pitch, level and spectrum are bent to meet at the joins."""

import numpy as np

from voicebuilder_core.acoustics.features import UNVOICED, Features
from voicebuilder_core.arrays import Frames, Indices, Vector
from voicebuilder_core.hmm.utterances import is_speech
from voicebuilder_core.methods.units.inventory import HALVES, Inventory
from voicebuilder_core.methods.units.observations import COEFFICIENTS

_FARTHEST_CUT = 3  # frames from a unit's edge
_MOVING_COST = 0.01  # for each frame that a cut moves, in squared mel-cepstral distance
_STRETCHING_COST = 0.02  # for each squared frame that a join adds or drops
_F0_COST = 30.0
_VOICING_COST = 0.3
# Frames to either side of a join over which a difference is spread, and the most that is mended.
_F0_REACH, _LARGEST_F0_STEP = 20, 0.25
_LEVEL_REACH, _LARGEST_LEVEL_STEP = 8, 1.0
_SPECTRUM_REACH = 6


def cut_points(inventory: Inventory, units: Indices) -> Indices:
    """(units, 2): each one's first frame and the frame after its last.

    At a join both edges move to where the two recordings are most alike.
    """
    spans = np.stack([inventory.edges[units], inventory.edges[units + 1]], axis=1)
    joins = np.flatnonzero(np.diff(units) != 1)
    moves = np.arange(-_FARTHEST_CUT, _FARTHEST_CUT + 1)
    last = len(inventory.log_f0) - 1
    leaving, entering = (
        np.clip(edge[:, None] + np.append(moves[0] - 1, moves), 0, last)
        for edge in (spans[joins, 1], spans[joins + 1, 0])
    )
    one, other = (inventory.mel_cepstrum(frames, COEFFICIENTS) for frames in (leaving, entering))
    unlike = ((one[:, :, None] - other[:, None]) ** 2).sum(axis=3)
    one, other = inventory.log_f0[leaving][:, :, None], inventory.log_f0[entering][:, None]
    unlike += np.where(
        one * other != 0, _F0_COST * (one - other) ** 2, _VOICING_COST * (one != other)
    )
    costs = (unlike[:, 1:, 1:] + unlike[:, :-1, :-1]) / 2
    costs += _MOVING_COST * (abs(moves[:, None]) + abs(moves))
    costs += _STRETCHING_COST * (moves[:, None] - moves) ** 2
    # An edge gives up less than half of its unit, and stays inside its recording.
    room = (np.diff(spans)[:, 0] - 1) // 2
    recordings = inventory.edges[HALVES * inventory.first_phones]
    own = np.searchsorted(recordings, spans[:, 0], side="right")
    ahead, behind = recordings[own] - spans[:, 1], spans[:, 0] - recordings[own - 1]
    ends = (moves >= -room[joins, None]) & (moves <= ahead[joins, None])
    starts = (moves <= room[joins + 1, None]) & (moves >= -behind[joins + 1, None])
    costs[~(ends[:, :, None] & starts[:, None])] = np.inf
    end, start = np.divmod(costs.reshape(-1, len(moves) ** 2).argmin(axis=1), len(moves))
    spans[joins, 1] += moves[end]
    spans[joins + 1, 0] += moves[start]
    return spans


def natural_lengths(inventory: Inventory, units: Indices) -> Indices:
    """(phones,), in frames."""
    return np.diff(cut_points(inventory, units)).reshape(-1, HALVES).sum(axis=1)


class Splice:
    """Units laid out so that each phone of `contexts` has its length in `lengths`.

    source: (frames,), each one's frame in the inventory. edges: (units + 1,), in those frames.
    features: what the frames are to sound like. They have no aperiodicity.
    """

    def __init__(
        self, inventory: Inventory, units: Indices, contexts: Indices, lengths: Indices
    ) -> None:
        spans, speech = cut_points(inventory, units).reshape(-1, HALVES, 2), is_speech(contexts)
        pieces: list[Indices] = []
        padding = []
        for phone, length in enumerate(lengths.tolist()):
            if speech[phone]:
                pieces += _stretched(spans[phone], length)
                continue
            first, second = units[HALVES * phone : HALVES * (phone + 1)] // HALVES * HALVES
            # A pause that opens a sentence leads into a word, and one that ends it follows one.
            after = 0 if phone == 0 else length if phone == len(lengths) - 1 else length // 2
            start, stop = spans[phone, 0, 0], spans[phone, 1, 1]
            rooms = inventory.edges[first + HALVES] - start, stop - inventory.edges[second]
            begins = sum(map(len, pieces))
            padding.append(
                slice(begins + min(rooms[0], after), begins + max(after, length - rooms[1]))
            )
            pieces += [
                start + _pacing(rooms[0], after),
                stop - 1 - _pacing(rooms[1], length - after)[::-1],
            ]
        self.units, self.source = units, np.concatenate(pieces)
        self.edges = np.cumsum([0, *map(len, pieces)])

        cepstrum, log_f0 = inventory.mel_cepstrum(self.source), inventory.log_f0[self.source]
        voiced, inside = log_f0 != UNVOICED, np.repeat(speech, HALVES)
        for join in np.flatnonzero((np.diff(units) != 1) & (inside[:-1] | inside[1:])) + 1:
            if 0 < (at := int(self.edges[join])) < len(self.source):
                _mend(inventory, self.source, at, cepstrum, log_f0)
        for frames in padding:
            cepstrum[frames, 0] = np.minimum(cepstrum[frames, 0], inventory.room_level)
        bands = np.zeros((len(log_f0), inventory.frame_format.bands))
        self.features = Features(cepstrum, np.where(voiced, log_f0, UNVOICED), bands)


def _stretched(spans: Indices, length: int) -> list[Indices]:
    frames = np.concatenate([np.arange(*span) for span in spans])
    taken = ((np.arange(length) + 0.5) * len(frames) / length).astype(int)
    return np.split(frames[taken], [np.searchsorted(taken, spans[0, 1] - spans[0, 0])])


def _pacing(room: int, count: int) -> Indices:
    """Steps into a pause of `room` frames, then to and fro in its far half."""
    steps, half = np.arange(count), max(room // 2, 1)
    return np.where(
        steps < room, steps, room - 1 - half + abs((steps - room + 1) % (2 * half) - half)
    )


def _mend(inventory: Inventory, source: Indices, at: int, cepstrum: Frames, log_f0: Vector) -> None:
    """Close the gap between the two recordings at the join before frame `at`."""
    frames = np.clip(
        [source[at - 1] + np.arange(2), source[at] + np.arange(-1, 1)], 0, len(inventory.log_f0) - 1
    )
    leaving, entering = inventory.mel_cepstrum(frames).mean(axis=1)
    step = entering - leaving
    _spread(
        cepstrum[:, :1],
        at,
        np.clip(step[:1], -_LARGEST_LEVEL_STEP, _LARGEST_LEVEL_STEP),
        _LEVEL_REACH,
    )
    _spread(cepstrum[:, 1:], at, step[1:], _SPECTRUM_REACH)
    pitches = inventory.log_f0[frames]
    if (both := pitches.all(axis=0)).any():
        rise = np.diff(pitches[:, both], axis=0).mean(keepdims=True)[0]
        _spread(log_f0[:, None], at, np.clip(rise, -_LARGEST_F0_STEP, _LARGEST_F0_STEP), _F0_REACH)


def _spread(track: Frames, at: int, step: Vector, reach: int) -> None:
    frames = np.arange(max(at - reach, 0), min(at + reach, len(track)))
    distance = (frames + 0.5 - at) / max(reach, 1)
    track[frames] += 0.5 * (distance - np.sign(distance))[:, None] * step
