"""What markup does to the sound."""

import itertools

import numpy as np
import pytest

from voicebuilder_core import Synthesis, stream, synthesize

HMM = Synthesis("hmm", phrases=False)


def heard(voice, body, word):
    """The word's samples, and its frames' log F0 where they are voiced."""
    blocks = list(stream(voice, f"<speak>{body}</speak>", synthesis=HMM))
    (stamp,) = [s for b in blocks for s in b.timestamps if (s.kind, s.label) == ("word", word)]
    first, end = round(stamp.start * voice.rate), round(stamp.end * voice.rate)
    hop = voice.frame_format.hop
    log_f0 = np.concatenate([block.features.log_f0 for block in blocks])[first // hop : end // hop]
    return np.concatenate([block.samples for block in blocks])[first:end], log_f0[log_f0 > 0]


def test_each_level_of_emphasis_is_higher_longer_and_louder_than_the_one_below(voice):
    def measures(level):
        body = f'We <emphasis level="{level}">never</emphasis> go there.'
        samples, log_f0 = heard(voice, body, "never")
        return np.array(
            [12 * log_f0.mean() / np.log(2), len(samples), 20 * np.log10(samples.std())]
        )

    levels = map(measures, ("reduced", "none", "moderate", "strong"))
    for lower, higher in itertools.pairwise(levels):
        assert higher[0] > lower[0] + 1  # semitones
        assert higher[1] > 1.08 * lower[1]
        assert higher[2] > lower[2] + 1  # dB


def test_an_expletive_is_a_tone_and_its_neighbours_are_not(voice):
    def share_of_tone(word):
        samples, _ = heard(voice, 'My <say-as interpret-as="bleep">darn</say-as> shoe', word)
        power = np.abs(np.fft.rfft(samples)) ** 2
        return (
            power[np.abs(np.fft.rfftfreq(len(samples), 1 / voice.rate) - 1000) < 30].sum()
            / power.sum()
        )

    assert share_of_tone("bleep") > 0.95 and share_of_tone("shoe") < 0.2


def test_markdown_sounds_as_its_text_and_a_caller_is_warned(voice):
    with pytest.warns(UserWarning, match="skips: 𓀀"):
        marked = synthesize(voice, "**Go** [home](https://a.org) 𓀀", synthesis=HMM)
    np.testing.assert_array_equal(marked, synthesize(voice, "Go home", synthesis=HMM))
