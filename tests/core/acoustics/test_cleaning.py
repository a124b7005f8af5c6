import numpy as np
import pytest
import soxr
from scipy import signal

from tests.core.acoustics.signals import decibels
from tests.rooms import ROOMS, Simulated, in_room
from voicebuilder_core import load_corpus
from voicebuilder_core.acoustics.cleaning.cleaner import Cleaning, clean
from voicebuilder_core.acoustics.cleaning.echo import Echo, share_without_echo
from voicebuilder_core.acoustics.cleaning.hum import find_hum, without_hum
from voicebuilder_core.acoustics.cleaning.room import Room, measure_room
from voicebuilder_core.acoustics.cleaning.spectra import samples_of, short_time_spectra
from voicebuilder_core.acoustics.cleaning.tone import usual_tone
from voicebuilder_core.corpus.levels import SPEECH_LEVEL_DB, levelled_audio

RATE = 16000
MARGIN = RATE // 2


@pytest.fixture(scope="module")
def studio(small_corpus):
    """Real sentences with half a second of silence at each end. The network never heard her."""
    utterances = load_corpus(small_corpus).utterances[:16]
    return [np.pad(levelled_audio(one, rate=RATE), MARGIN) for one in utterances]


def heard_in(room, clips):
    return [in_room(clip, RATE, room, seed) for seed, clip in enumerate(clips)]


def octaves_db(samples):
    """(frames, octaves), down to 50 dB below each octave's loudest frame."""
    hz, _, power = signal.spectrogram(samples, RATE, "hann", 400, 240)
    bands = [power[(hz >= low) & (hz < 2 * low)].sum(axis=0) for low in 125 * 2 ** np.arange(6)]
    return decibels(np.transpose(bands) + 1e-5 * np.max(bands, axis=1))


def distance_db(clips, others):
    pairs = zip(clips, others, strict=True)
    return np.mean([np.abs(octaves_db(one) - octaves_db(other)).mean() for one, other in pairs])


@pytest.mark.parametrize("rate", [8000, 22050, 48000])
@pytest.mark.parametrize("length", [1, 127, 5000])
def test_spectra_give_their_samples_back(rate, length):
    samples = np.random.default_rng(0).normal(size=length)
    again = samples_of(short_time_spectra(samples, rate), rate, length)
    assert again == pytest.approx(samples, abs=1e-5)


@pytest.mark.parametrize(
    "room", [*ROOMS.values(), Simulated(12, 0, hum_hz=50), Simulated(None, 0.9, 0)], ids=str
)
def test_a_room_is_measured_without_being_told(studio, room):
    found = measure_room(heard_in(room, studio), RATE)
    assert found.hum_hz == room.hum_hz
    assert found.is_noisy == (room.above_noise_db is not None)
    if found.is_noisy:
        assert found.above_noise_db == pytest.approx(room.above_noise_db, abs=3)
    slack = 0.6 if room.above_noise_db == 12 else 0.35  # loud noise hides most of the decay
    seconds = found.reverberation_seconds or 0
    assert seconds == pytest.approx(room.reverberation_seconds, rel=slack)


def test_a_studio_has_no_fault_and_silence_no_measure(studio):
    found = measure_room(studio, RATE)
    assert not (found.is_noisy or found.hum or found.echo)
    assert measure_room([], RATE) == measure_room([np.zeros(100)], RATE) == Room()
    assert measure_room([np.zeros(RATE)], RATE) == Room()


@pytest.mark.parametrize("hz", [49.9, 60.15])
def test_hum_is_subtracted_from_under_the_speech(studio, hz):
    def humming(clip):
        turns = 2 * np.pi * hz * np.arange(len(clip)) / RATE
        return 0.03 * np.sin(turns + 1) + 0.01 * np.sin(4 * turns)

    hum = find_hum([clip + humming(clip) for clip in studio], RATE)
    assert hum.hz == round(hz) and {1, 4} <= set(hum.harmonics)
    clip = studio[0]
    left = without_hum(clip + humming(clip), RATE, hum) - clip
    assert decibels(left.var() / humming(clip).var()) < -20


@pytest.mark.parametrize("room", ROOMS.values(), ids=ROOMS)
def test_cleaning_halves_the_distance_from_the_studio_and_silences_pauses(studio, room):
    heard = heard_in(room, studio)
    found = measure_room(heard, RATE)
    cleaning = Cleaning(room=True, hum=found.hum, echo=found.echo)
    cleaned = [clean(clip, RATE, cleaning) for clip in heard[:6]]
    assert distance_db(cleaned, studio[:6]) < distance_db(heard[:6], studio[:6]) / 2
    pauses = np.concatenate([clip[: MARGIN - 1000] for clip in cleaned])
    assert decibels(pauses.var()) < SPEECH_LEVEL_DB - 45


def test_a_decay_is_taken_for_echo_and_most_of_a_steady_sound_is_not():
    frames = np.arange(-100, 40)
    power = np.where(frames < 5, 1, 0.1 * 10 ** (-6 * 0.008 * (frames - 10) / 0.5))
    power[(frames >= 0) & (frames < 5)] = 0.2
    share = share_without_echo(np.tile(power[:, None], 4), Echo(-10, 0.5))[:, 1]
    echo_after_40_ms = 0.1 * 10 ** (6 * 0.04 / 0.5)
    assert share[(frames > -30) & (frames < -1)] == pytest.approx(1 - echo_after_40_ms, abs=0.01)
    assert share[frames > 6].max() < 0.15


@pytest.mark.parametrize("rate", [8000, 16000, 44100])
def test_clean_speech_comes_through_at_any_rate(studio, rate):
    clip = soxr.resample(studio[1], RATE, rate)
    cleaned = clean(clip, rate, Cleaning(room=True, tone=usual_tone(studio, RATE)))
    assert decibels(np.var(cleaned - clip) / clip.var()) < -12


@pytest.mark.parametrize("samples", [np.zeros(4000), np.full(4000, 0.1), np.ones(1)], ids=len)
def test_what_is_not_speech_gives_finite_samples(studio, samples):
    hum = find_hum(heard_in(ROOMS["mild"], studio), RATE)
    cleaned = clean(samples, RATE, Cleaning(True, hum, usual_tone(studio[:8], RATE)))
    assert len(cleaned) == len(samples) and np.isfinite(cleaned).all()


def test_takes_of_a_brighter_day_get_the_usual_tone(studio):
    def tone_error_db(clips):
        pairs = zip(clips, studio[::4], strict=True)
        means = [[(10 ** (octaves_db(one) / 10)).mean(axis=0) for one in pair] for pair in pairs]
        return np.mean([decibels(one / other).std() for one, other in means])

    mixed = list(studio)
    mixed[::4] = [signal.lfilter([1, -0.7], 1, clip) for clip in studio[::4]]
    tone = usual_tone(mixed, RATE)
    assert tone.spread_db > 2 * usual_tone(studio, RATE).spread_db
    evened = [clean(clip, RATE, Cleaning(tone=tone)) for clip in mixed[::4]]
    assert tone_error_db(evened) < tone_error_db(mixed[::4]) / 2
