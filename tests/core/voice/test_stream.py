import io
import itertools
import tracemalloc
from dataclasses import replace

import numpy as np
import pytest
from scipy.stats import iqr

from voicebuilder_core import Controls, SettingsError, Synthesis, TextError, stream, synthesize
from voicebuilder_core.acoustics.pitch import PitchRange, track_f0
from voicebuilder_core.evaluation.scores import mel_cepstral_distortion
from voicebuilder_core.generation.blockwise import Blocks
from voicebuilder_core.voice.loading import load_methods
from voicebuilder_core.voice.planning import text_plans
from voicebuilder_core.voice.stream import SpeechStream

TEXT = "Please enter your number, and then press the pound key. Thank you for calling."


@pytest.fixture(scope="module")
def voice(voice):
    return replace(voice, default_method="trajectory")


def log_f0(voice, samples):
    """As a pitch tracker hears it."""
    f0 = track_f0(samples, rate=voice.rate, hop=80, pitch_range=PitchRange(70, 700))
    return np.log2(f0[f0 > 0])


def stamps(voice, text, kind, **settings):
    return [
        s for block in stream(voice, text, **settings) for s in block.timestamps if s.kind == kind
    ]


@pytest.mark.parametrize("vocoder", ["world", "mlsa"])
@pytest.mark.parametrize("rate", [1.0, 1.37])
def test_output_does_not_depend_on_the_size_of_blocks(voice, vocoder, rate):
    settings = {"controls": Controls(rate=rate), "synthesis": Synthesis(vocoder=vocoder)}
    outputs = [
        SpeechStream(voice, text_plans(voice, TEXT), block_frames=frames, **settings).collect()
        for frames in (1, 7, 5000)
    ]
    assert np.abs(outputs[0]).max() > 0.05
    np.testing.assert_array_equal(outputs[0], outputs[1])
    np.testing.assert_array_equal(outputs[0], outputs[2])


def test_default_blocks_come_close_to_the_whole_sentence(voice):
    def frames(blocks):
        speech = stream(voice, TEXT, synthesis=Synthesis(blocks=blocks))
        return np.concatenate([block.features.mel_cepstrum for block in speech])

    near, far = (mel_cepstral_distortion(frames(b), frames(None)) for b in (Blocks(), Blocks(8, 0)))
    assert near.mean() < 0.05 < far.mean() and near.max() < 0.5 < far.max()


def test_controls_do_what_they_say(voice):
    plain = synthesize(voice, TEXT)

    def changed(**controls):
        return synthesize(voice, TEXT, controls=Controls(**controls))

    assert len(changed(rate=2)) == pytest.approx(len(plain) / 2, rel=0.01)
    assert changed(volume=-6).std() == pytest.approx(plain.std() / 2, rel=0.02)
    usual = np.median(log_f0(voice, plain))
    assert np.median(log_f0(voice, changed(pitch=6))) == pytest.approx(usual + 0.5, abs=0.05)
    assert iqr(log_f0(voice, changed(pitch_range=0))) < 0.15 * iqr(log_f0(voice, plain))
    without = Synthesis(gv_spectrum=False, gv_f0=False)
    np.testing.assert_array_equal(
        changed(gv_strength=0), synthesize(voice, TEXT, synthesis=without)
    )


@pytest.mark.parametrize("gv_method", ["streaming", "newton", "steepest"])
def test_gv_widens_the_spectrum(voice, gv_method):
    def spread(strength):
        settings = {
            "controls": Controls(gv_strength=strength),
            "synthesis": Synthesis(gv_method=gv_method),
        }
        blocks = stream(voice, TEXT, **settings)
        return np.concatenate([block.features.mel_cepstrum for block in blocks]).var(axis=0)

    assert np.median(spread(1) / spread(0)) > 1.3


def test_a_change_of_controls_is_heard_in_the_next_block(voice):
    speech, twin = stream(voice, TEXT), stream(voice, TEXT)
    for _ in range(3):
        next(speech), next(twin)
    speech.controls = Controls(rate=2, volume=-20)
    changed, same = next(speech), next(twin)
    assert np.diff(changed.positions) == pytest.approx(2)
    drop = same.features.mel_cepstrum[0, 0] - changed.features.mel_cepstrum[0, 0]
    assert drop == pytest.approx(np.log(10))


@pytest.mark.parametrize("rate", [0.5, 1, 4])
def test_timestamps_tile_the_audio(voice, rate):
    settings = {"controls": Controls(rate=rate)}
    phones, words = (stamps(voice, TEXT, kind, **settings) for kind in ("phone", "word"))
    assert phones[0].start == 0
    assert all(
        a.end == pytest.approx(b.start) and a.start < a.end for a, b in itertools.pairwise(phones)
    )
    assert phones[-1].end == pytest.approx(len(synthesize(voice, TEXT, **settings)) / voice.rate)
    assert [word.label for word in words] == TEXT.lower().replace(",", "").replace(".", "").split()
    assert all(word.label in TEXT[slice(*word.span)].lower() for word in words)


def test_words_are_loud_and_pauses_quiet_where_the_timestamps_say(voice):
    text = '<speak>Nine <break time="600ms"/> one</speak>'
    samples, (nine, one) = synthesize(voice, text), stamps(voice, text, "word")
    assert one.start - nine.end == pytest.approx(0.6)

    def level(start, end):
        return samples[int(start * voice.rate) : int(end * voice.rate)].std()

    assert level(nine.start, nine.end) > 10 * level(nine.end + 0.15, one.start - 0.15)


def test_ssml_prosody_applies_to_its_words_only(voice):
    plain = stamps(voice, "one two three", "word")
    text = '<speak>one <mark name="m"/><prosody rate="50%" pitch="+7st">two</prosody> three</speak>'
    marked = stamps(voice, text, "word")
    ratios = [(b.end - b.start) / (a.end - a.start) for a, b in zip(plain, marked, strict=True)]
    assert ratios == pytest.approx([1, 2, 1])
    assert [(mark.label, mark.start) for mark in stamps(voice, text, "mark")] == [
        ("m", marked[1].start)
    ]

    def pitch(source, word):
        return np.median(
            log_f0(
                voice,
                synthesize(voice, source)[
                    int(word.start * voice.rate) : int(word.end * voice.rate)
                ],
            )
        )

    assert pitch(text, marked[1]) - pitch("one two three", plain[1]) == pytest.approx(
        7 / 12, abs=0.12
    )


def test_a_document_of_one_break_is_that_much_silence(voice):
    samples = synthesize(voice, '<speak><break time="1s"/></speak>')
    assert len(samples) == voice.rate and samples.std() < 0.02


@pytest.mark.parametrize("text", ["", " ... !", "𓀀", "Привет"])
def test_nothing_to_say_gives_no_samples(voice, text):
    assert len(synthesize(voice, text)) == 0


def test_mistakes_are_refused_before_any_speech(voice):
    with pytest.raises(TextError, match="line 2"):
        stream(voice, "<speak>Hello.\n<prosody></speak>")
    with pytest.raises(SettingsError, match="no method"):
        stream(voice, TEXT, synthesis=Synthesis(method="magic"))
    with pytest.raises(SettingsError, match=r"0\.25 to 4"):
        Controls(rate=float("nan"))


def test_endless_text_streams_in_flat_memory(voice):
    speech = stream(voice, itertools.repeat("and the line goes on "))
    tracemalloc.start()
    try:
        peaks = []
        for _ in range(3):
            tracemalloc.reset_peak()
            assert sum(1 for _ in itertools.islice(speech, 200)) == 200
            peaks.append(tracemalloc.get_traced_memory()[1])
    finally:
        tracemalloc.stop()
    assert peaks[2] < 1.2 * peaks[1]


def test_an_open_file_speaks_like_its_text(voice):
    np.testing.assert_array_equal(synthesize(voice, io.StringIO(TEXT)), synthesize(voice, TEXT))


def test_only_the_methods_that_are_needed_are_loaded(voice, tmp_path):
    voice.save(path := tmp_path / "a.voice")
    assert load_methods(path, None, None).methods == ("trajectory",)
    assert load_methods(path, "hmm", "gp").methods == ("hmm", "gp")
    assert load_methods(path, "magic", None).methods == voice.methods
