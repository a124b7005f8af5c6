"""A model at a lower sample rate or order, which costs a device fewer instructions."""

import math
from dataclasses import replace

import numpy as np

from voicebuilder_core.acoustics.features import FrameFormat, cepstrum_mapping
from voicebuilder_core.arrays import Array
from voicebuilder_core.generation.global_variance import GlobalVariance
from voicebuilder_core.hmm.acoustic_model import DURATION
from voicebuilder_core.hmm.gaussians import Gaussians
from voicebuilder_core.methods.interface import Method

_HIGHEST_EDGE = 0.9  # of the new band: a sliver above the last edge joins the band below
_TINY = 1e-12


def narrowed_format(own: FrameFormat, *, rate: int, order: int) -> FrameFormat:
    """It keeps the lower bands of aperiodicity, and as nearly as it can the frame shift."""
    if rate == own.rate:
        return replace(own, order=order)
    inner = [edge for edge in own.band_edges_hz[1:-1] if edge < _HIGHEST_EDGE * rate / 2]
    hop = min(max(round(own.hop * rate / own.rate), rate // 1000), rate // 50)
    edges = (0.0, *(inner or [rate / 4]), rate / 2)
    return FrameFormat(rate, hop, order, FrameFormat.for_rate(rate).alpha, edges)


def narrowed(model: Method, own: FrameFormat, wanted: FrameFormat) -> Method:
    """`wanted` comes from `narrowed_format`."""
    streams, gv = model.acoustic.streams, model.gv["spectrum"]
    mapping = cepstrum_mapping(own, wanted)
    # The excitation has a power of 1 at any rate, so a narrower band holds it more densely.
    level = np.eye(wanted.order + 1)[0] * 0.5 * math.log(wanted.rate / own.rate)
    spectrum = _mapped(streams["spectrum"].gaussians, mapping)
    spectrum.means[:, 0] += level
    gaussians = {
        "spectrum": spectrum,
        "aperiodicity": _mapped(streams["aperiodicity"].gaussians, np.eye(own.bands, wanted.bands)),
        DURATION: _mapped(
            streams[DURATION].gaussians,
            np.eye(model.acoustic.dimensions(DURATION))
            * own.frame_shift_ms
            / wanted.frame_shift_ms,
        ),
    }
    natural = np.maximum(gv.mean, _TINY)
    generated = natural / np.maximum(gv.scale, _TINY) ** 2
    spread = GlobalVariance(
        natural @ mapping**2,
        gv.variance @ mapping**2,
        gv.centre @ mapping + level,
        np.sqrt((natural @ mapping**2) / (generated @ mapping**2)),
    )
    acoustic = model.acoustic.with_gaussians(gaussians)
    return replace(model, acoustic=acoustic, gv={**model.gv, "spectrum": spread})


def _mapped(gaussians: Gaussians, mapping: Array) -> Gaussians:
    means, variances = gaussians.means @ mapping, gaussians.variances @ mapping**2
    return Gaussians(means, variances, gaussians.presence)
