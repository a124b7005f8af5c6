from dataclasses import replace

import numpy as np
import pytest

from voicebuilder_core import Controls, FileFormatError, Synthesis, load_voice, synthesize
from voicebuilder_core.acoustics.pitch import PitchRange, track_f0
from voicebuilder_core.methods.plan import SentencePlan
from voicebuilder_core.methods.units.audio import CHUNK, AudioReader, StoredAudio
from voicebuilder_core.methods.units.pitch_marks import mark_gaps
from voicebuilder_core.project.tuning import Tuning
from voicebuilder_core.text.contexts import column
from voicebuilder_core.voice.planning import text_plans
from voicebuilder_core.voice.stream import SpeechStream

TEXT = "Please enter your number, and then press the pound key."
UNITS = Synthesis("units")


def chosen(voice, text=TEXT):
    draft = next(text_plans(voice, text, method="units"))
    return voice.model("units").plan(draft).units


def test_a_natural_sequence_joins_back_into_its_recording(voice, model):
    inventory, hop = model.inventory, voice.frame_format.hop
    units = np.array(inventory.units_of(inventory.recordings[5]))
    phones = units[::2] // 2
    plan = SentencePlan(inventory.contexts[phones], inventory.state_durations[phones], units=units)
    made = SpeechStream(voice, [plan], synthesis=UNITS).collect()
    start, stop = hop * inventory.edges[[units[0], units[-1] + 1]]
    recorded = AudioReader(inventory.audio).read(start, stop)
    assert len(made) == len(recorded) and recorded.std() > 0.02
    inside = slice(2 * hop, -2 * hop)
    assert np.std((made - recorded)[inside]) < 0.01 * recorded.std()


def test_stored_audio_reads_back_across_chunks():
    samples = np.random.default_rng(0).uniform(-1, 1, 3 * CHUNK + 5).astype(np.float32)
    reader = AudioReader(StoredAudio.of([samples[:100], samples[100:]], 16000))
    found = reader.read(-10, len(samples) + 10)
    np.testing.assert_allclose(found, np.pad(samples, 10), atol=1e-4)


def test_pitch_marks_keep_their_phase_through_a_glide():
    f0 = np.linspace(110, 240, 16000)
    cycles = np.cumsum(f0) / 16000
    pulses = sum(np.cos(2 * np.pi * n * cycles) for n in range(1, 12))
    marks = np.cumsum(mark_gaps(pulses, f0[::80], rate=16000, hop=80))
    assert marks[-1] == 16000
    inner = cycles[marks[3:-4]]
    assert np.diff(np.round(inner)).tolist() == [1] * (len(inner) - 1)
    assert np.abs(inner - np.round(inner)).max() < 0.05


def test_rate_pitch_and_volume_act_on_the_waveform(voice):
    def spoken(**controls):
        return synthesize(voice, TEXT, synthesis=UNITS, controls=Controls(**controls))

    def octaves(samples):
        f0 = track_f0(samples, rate=voice.rate, hop=80, pitch_range=PitchRange(70, 700))
        return np.median(np.log2(f0[f0 > 0]))

    plain, slow = spoken(), spoken(rate=0.5)
    assert len(slow) == pytest.approx(2 * len(plain), rel=0.01)
    assert octaves(slow) == pytest.approx(octaves(plain), abs=0.06)
    assert spoken(volume=-6).std() == pytest.approx(plain.std() / 2, rel=0.03)
    for pitch in (-4, 4):
        assert octaves(spoken(pitch=pitch)) == pytest.approx(octaves(plain) + pitch / 12, abs=0.06)


def test_a_phone_that_was_never_recorded_still_speaks(voice, model):
    assert voice.phone_set.index("zh") not in model.inventory.contexts[:, column("phone")]
    assert synthesize(voice, "Beige measure.", synthesis=UNITS).std() > 0.01


def test_gp_prosody_is_a_target(voice):
    guided = synthesize(voice, TEXT, synthesis=Synthesis("units", prosody="gp"))
    assert len(guided) == len(synthesize(voice, TEXT, synthesis=Synthesis("gp")))
    assert guided.std() > 0.02


def test_bans_and_weights_are_kept_in_the_voice(voice, model, tmp_path):
    unwanted = chosen(voice)[6:9]
    tuning = Tuning("units", (1, 2, 3, 4, 5), tuple(map(model.inventory.place_of, unwanted)))
    tuning.applied(voice, chosen="hmm").save(tmp_path / "a.voice")
    loaded = load_voice(tmp_path / "a.voice")
    assert loaded.model().banned == tuple(sorted(unwanted))
    assert loaded.model().weights == tuning.weights
    assert not set(unwanted) & set(chosen(loaded))
    everything = replace(model, banned=tuple(range(len(model.inventory))))
    assert len(chosen(replace(voice, models={"units": everything}, default_method="units")))


def test_audio_is_read_on_demand_and_damage_is_named(voice, tmp_path):
    voice.save(path := tmp_path / "a.voice")
    loaded = load_voice(path)
    with path.open("r+b") as file:
        file.write(bytes(path.stat().st_size))
    with pytest.raises(FileFormatError, match="damaged"):
        synthesize(loaded, TEXT, synthesis=UNITS)
