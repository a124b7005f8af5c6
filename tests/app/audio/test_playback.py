import subprocess
import sys
import time

import numpy as np
import pytest

from voicebuilder.app.audio import output
from voicebuilder.app.audio.devices import DeviceError, output_names
from voicebuilder.app.audio.output import SoundOutput
from voicebuilder.app.audio.playback import play_to_end
from voicebuilder_core.errors import TextError

RATE = 16000
RAMP = np.linspace(0.1, 0.9, RATE // 2, dtype=np.float32)
SHORT = RAMP[:400]


def test_all_is_heard_in_order(device):
    play_to_end(np.array_split(RAMP, 7), RATE, device=None)
    (stream,) = device.streams
    assert np.array_equal(stream.sound, RAMP)
    assert (stream.device, stream.channels, stream.closed) == ("Speakers", 1, True)


def test_a_piece_is_heard_while_the_next_is_waited_for(device):
    def pieces():
        yield SHORT
        stream = device.wait_for_sound()
        while len(stream.sound) < len(SHORT):
            time.sleep(0.01)
        stream.underflow = True
        while stream.underflow:
            time.sleep(0.01)
        yield SHORT

    sound = SoundOutput(RATE)
    sound.play(pieces())
    assert np.array_equal(device.streams[0].sound, np.tile(SHORT, 2))
    assert sound.starved >= 1
    assert sound.late == 1


def test_the_end_is_no_underrun(device):
    sound = SoundOutput(RATE)
    sound.play([RAMP[:1234]])
    assert sound.underruns == 0
    assert sound.position_seconds == 1234 / RATE


@pytest.mark.parametrize("error", [TextError("bad"), KeyboardInterrupt()])
def test_an_error_or_ctrl_c_stops_the_sound_and_comes_through(device, error):
    device.speed = 0.01

    def pieces():
        yield RAMP[:4000]
        raise error

    with pytest.raises(type(error)):
        play_to_end(pieces(), RATE, device=None)
    assert device.streams[0].closed
    assert len(device.streams[0].sound) < 4000


def test_a_refused_rate_is_resampled_and_refused_mono_is_doubled(device):
    device.rates, device.channels = {44100}, {2}
    tone = np.sin(2 * np.pi * 440 * np.arange(RATE // 4) / RATE).astype(np.float32)
    play_to_end(np.array_split(tone, 9), RATE, device=None)
    left, right = device.streams[0].played.T
    expected = np.sin(2 * np.pi * 440 * np.arange(44100 // 4) / 44100)
    assert np.array_equal(left, right)
    assert np.abs(left[: len(expected)] - expected)[500:-500].max() < 1e-3
    assert np.flatnonzero(left)[-1] == len(expected) - 1


def test_a_device_is_found_by_part_of_its_name(device):
    play_to_end([SHORT], RATE, device="HEADSET")
    assert device.streams[0].device == "USB headset"


def test_a_device_plugged_in_later_is_found(device):
    device.plugged_in = ["Speakers", "Television"]
    assert "Television" not in output_names()
    play_to_end([SHORT], RATE, device="Television")
    assert output_names() == ["Speakers", "Television"]


@pytest.mark.parametrize(
    ("name", "message"),
    [
        ("Microphone", 'no sound device "Microphone". Choose one of: "Speakers", "USB headset"'),
        ("usb", 'Several sound devices match "usb". Choose one of: "USB headset", "USB <b>'),
    ],
)
def test_a_wrong_name_lists_the_devices(device, name, message):
    with pytest.raises(DeviceError, match=message):
        play_to_end([SHORT], RATE, device=name)


@pytest.mark.parametrize(
    ("harm", "message"),
    [
        (lambda device: device.unplug_all(), "No sound device was found"),
        (lambda device: setattr(device, "rates", ()), "does not open .Invalid sample rate"),
        (lambda device: setattr(device, "refuses_to_start", True), "does not start"),
        (lambda device: sys.modules.update(sounddevice=None), "install the package libportaudio2"),
    ],
)
def test_without_sound_there_is_a_way_out(device, harm, message):
    harm(device)
    with pytest.raises(DeviceError, match=f"{message}.*-o FILE.wav"):
        play_to_end([RAMP], RATE, device=None)
    assert all(stream.closed for stream in device.streams)


@pytest.mark.parametrize("harm", [lambda s: s.unplug(), lambda s: setattr(s, "hung", True)])
def test_a_device_that_goes_in_mid_speech_is_noticed(device, monkeypatch, harm):
    def pieces():
        yield RAMP
        harm(device.wait_for_sound())
        monkeypatch.setattr(output, "STALL_SECONDS", 0.1)
        yield RAMP

    with pytest.raises(DeviceError, match="unplugged"):
        play_to_end(pieces(), RATE, device=None)
    assert device.streams[0].closed


def test_importing_it_loads_neither_qt_nor_portaudio():
    code = (
        "import sys, voicebuilder.app.audio.playback;"
        "sys.exit('PySide6' in sys.modules or 'sounddevice' in sys.modules)"
    )
    assert subprocess.run([sys.executable, "-c", code]).returncode == 0
