from dataclasses import replace

import numpy as np
import pytest

from voicebuilder_core.errors import TextError
from voicebuilder_core.evaluation.views.comparison import (
    CrossFader,
    SpeechVersion,
    differences,
    render,
)
from voicebuilder_core.methods.synthesis import Synthesis
from voicebuilder_core.voice.controls import Controls

USUAL = SpeechVersion(Synthesis(), Controls())


def test_the_switch_keeps_its_place_and_fades(voice):
    one, _ = render(voice, "Hello.", (USUAL, USUAL))
    ramp = np.linspace(0.1, 1, 3200, dtype=np.float32)
    switch = CrossFader((replace(one, samples=ramp), replace(one, samples=-ramp)), 0, repeat=True)
    pieces = switch.pieces()
    first = [next(pieces) for _ in range(13)]
    switch.heard, switch.repeat = 1, False
    gain = np.concatenate([*first, *pieces]) / np.tile(ramp, 2)
    assert (gain[:4160] == 1).all()
    assert (gain[4480:] == -1).all()
    assert np.abs(np.diff(gain)).max() < 0.01


def test_differences_are_in_decibels_and_cents(voice):
    higher = SpeechVersion(Synthesis(), Controls(pitch=2, volume=-6))
    assert differences(*render(voice, "Hello there.", (USUAL, higher))) == pytest.approx((0, 200))


@pytest.mark.parametrize("text", ["", "<speak><break/></speak>", "Hold the line. " * 500])
def test_no_words_and_too_many_are_refused(voice, text):
    with pytest.raises(TextError):
        render(voice, text, (USUAL, USUAL))
