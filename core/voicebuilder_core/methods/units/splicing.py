"""Where chosen units are cut, and how pitch, level and spectrum are bent to meet at the joins."""

import numpy as np

from voicebuilder_core.acoustics.features import UNVOICED, Features
from voicebuilder_core.arrays import Array, Frames, Indices, Mask, Vector
from voicebuilder_core.hmm.utterances import is_speech
from voicebuilder_core.methods.units.inventory import HALVES, Inventory
from voicebuilder_core.methods.units.observations import COEFFICIENTS

_FARTHEST_CUT = 3  # frames from a unit's edge
_MOVES = np.arange(-_FARTHEST_CUT, _FARTHEST_CUT + 1)
_MOVING_COST = 0.01  # for each frame that a cut moves, in squared mel-cepstral distance
_STRETCHING_COST = 0.02  # for each squared frame that a join adds or drops
_F0_COST = 30.0  # for each squared step in log F0
_VOICING_COST = 0.3  # for a voiced frame that meets an unvoiced one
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
    # Both are (joins, moves of the end before the join, moves of the start after it).
    costs = _cut_costs(inventory, spans[joins, 1], spans[joins + 1, 0])
    costs[~_allowed_cuts(inventory, spans, joins)] = np.inf
    cheapest = costs.reshape(-1, len(_MOVES) ** 2).argmin(axis=1)
    end, start = np.divmod(cheapest, len(_MOVES))
    spans[joins, 1] += _MOVES[end]
    spans[joins + 1, 0] += _MOVES[start]
    return spans


def _cut_costs(inventory: Inventory, ends: Indices, starts: Indices) -> Array:
    """How unlike the recordings are on both sides of each cut, plus the price of moving there."""
    around = np.append(_MOVES[0] - 1, _MOVES)  # the frames before and after every cut
    last = len(inventory.log_f0) - 1
    leaving = np.clip(ends[:, None] + around, 0, last)
    entering = np.clip(starts[:, None] + around, 0, last)

    old_spectra = inventory.mel_cepstrum(leaving, COEFFICIENTS)[:, :, None]
    new_spectra = inventory.mel_cepstrum(entering, COEFFICIENTS)[:, None]
    unlike = ((old_spectra - new_spectra) ** 2).sum(axis=3)
    old_f0 = inventory.log_f0[leaving][:, :, None]
    new_f0 = inventory.log_f0[entering][:, None]
    both_voiced = (old_f0 != UNVOICED) & (new_f0 != UNVOICED)
    unlike += np.where(
        both_voiced, _F0_COST * (old_f0 - new_f0) ** 2, _VOICING_COST * (old_f0 != new_f0)
    )

    costs = (unlike[:, 1:, 1:] + unlike[:, :-1, :-1]) / 2
    costs += _MOVING_COST * (abs(_MOVES[:, None]) + abs(_MOVES))
    costs += _STRETCHING_COST * (_MOVES[:, None] - _MOVES) ** 2
    return costs


def _allowed_cuts(inventory: Inventory, spans: Indices, joins: Indices) -> Mask:
    """An edge gives up less than half of its unit, and stays inside its recording."""
    spare = (np.diff(spans)[:, 0] - 1) // 2
    recording_edges = inventory.edges[HALVES * inventory.first_phones]
    next_recording = np.searchsorted(recording_edges, spans[:, 0], side="right")
    ahead = recording_edges[next_recording] - spans[:, 1]
    behind = spans[:, 0] - recording_edges[next_recording - 1]
    ends = (-spare[joins, None] <= _MOVES) & (ahead[joins, None] >= _MOVES)
    starts = (-behind[joins + 1, None] <= _MOVES) & (spare[joins + 1, None] >= _MOVES)
    return ends[:, :, None] & starts[:, None]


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
        speech = is_speech(contexts)
        pieces, padding = _lay_out(inventory, units, speech, lengths)
        self.units = units
        self.source = np.concatenate(pieces)
        self.edges = np.cumsum([0, *map(len, pieces)])

        cepstrum = inventory.mel_cepstrum(self.source)
        log_f0 = inventory.log_f0[self.source]
        voiced = log_f0 != UNVOICED
        is_spoken = np.repeat(speech, HALVES)
        audible_joins = (np.diff(units) != 1) & (is_spoken[:-1] | is_spoken[1:])
        for at in self.edges[1:-1][audible_joins].tolist():
            if 0 < at < len(self.source):
                _mend(inventory, self.source, at, cepstrum, log_f0)
        for frames in padding:
            cepstrum[frames, 0] = np.minimum(cepstrum[frames, 0], inventory.room_level)
        bands = np.zeros((len(log_f0), inventory.frame_format.bands))
        self.features = Features(cepstrum, np.where(voiced, log_f0, UNVOICED), bands)


def _lay_out(
    inventory: Inventory, units: Indices, speech: Mask, lengths: Indices
) -> tuple[list[Indices], list[slice]]:
    """Each unit's frames in the inventory, and the output frames that only pad a pause out."""
    spans = cut_points(inventory, units).reshape(-1, HALVES, 2)
    pieces: list[Indices] = []
    padding = []
    for phone, length in enumerate(lengths.tolist()):
        if speech[phone]:
            pieces += _stretched(spans[phone], length)
            continue
        # A pause runs forwards from the word before it, and backwards from the word after it.
        if phone == 0:
            forwards = 0
        elif phone == len(lengths) - 1:
            forwards = length
        else:
            forwards = length // 2
        start, stop = spans[phone, 0, 0], spans[phone, 1, 1]
        # Each half may use all of the recorded pause that it comes from.
        first_pause, second_pause = units[HALVES * phone : HALVES * (phone + 1)] // HALVES
        room_ahead = inventory.edges[HALVES * (first_pause + 1)] - start
        room_behind = stop - inventory.edges[HALVES * second_pause]
        begins = sum(map(len, pieces))
        padding.append(
            slice(begins + min(room_ahead, forwards), begins + max(forwards, length - room_behind))
        )
        pieces.append(start + _pacing(room_ahead, forwards))
        pieces.append(stop - 1 - _pacing(room_behind, length - forwards)[::-1])
    return pieces, padding


def _stretched(spans: Indices, length: int) -> list[Indices]:
    """The frames of a phone's two halves, evenly repeated or dropped to make `length` in all."""
    frames = np.concatenate([np.arange(*span) for span in spans])
    taken = ((np.arange(length) + 0.5) * len(frames) / length).astype(int)
    return np.split(frames[taken], [np.searchsorted(taken, spans[0, 1] - spans[0, 0])])


def _pacing(room: int, count: int) -> Indices:
    """Steps into a pause of `room` frames, then to and fro in its far half."""
    steps = np.arange(count)
    half = max(room // 2, 1)
    to_and_fro = abs((steps - room + 1) % (2 * half) - half)
    return np.where(steps < room, steps, room - 1 - half + to_and_fro)


def _mend(inventory: Inventory, source: Indices, at: int, cepstrum: Frames, log_f0: Vector) -> None:
    """Close the gap between the two recordings at the join before frame `at`."""
    # The two frames around the cut, in the recording that is left and in the one that is entered.
    pairs = [source[at - 1] + np.array([0, 1]), source[at] + np.array([-1, 0])]
    frames = np.clip(pairs, 0, len(inventory.log_f0) - 1)
    leaving, entering = inventory.mel_cepstrum(frames).mean(axis=1)
    step = entering - leaving
    level_step = np.clip(step[:1], -_LARGEST_LEVEL_STEP, _LARGEST_LEVEL_STEP)
    _spread(cepstrum[:, :1], at, level_step, _LEVEL_REACH)
    _spread(cepstrum[:, 1:], at, step[1:], _SPECTRUM_REACH)
    pitches = inventory.log_f0[frames]
    if (both := pitches.all(axis=0)).any():
        rise = np.diff(pitches[:, both], axis=0).mean(keepdims=True)[0]
        _spread(log_f0[:, None], at, np.clip(rise, -_LARGEST_F0_STEP, _LARGEST_F0_STEP), _F0_REACH)


def _spread(track: Frames, at: int, step: Vector, reach: int) -> None:
    """Cancel a `step` before frame `at`: each side goes half the way, fading out over `reach`."""
    frames = np.arange(max(at - reach, 0), min(at + reach, len(track)))
    distance = (frames + 0.5 - at) / max(reach, 1)
    track[frames] += 0.5 * (distance - np.sign(distance))[:, None] * step
