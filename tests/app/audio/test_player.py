import numpy as np

from voicebuilder.app.audio.clip_player import ClipPlayer
from voicebuilder.app.audio.player import Player

RATE = 16000
CLIP = np.linspace(0.1, 0.9, RATE // 4, dtype=np.float32)
LONG = np.tile(CLIP, 400)
PATIENCE = {"timeout": 20_000}


def test_a_clip_plays_on_the_chosen_device(qtbot, device):
    Player.device = "USB headset"
    player = ClipPlayer()
    with qtbot.waitSignal(player.finished, **PATIENCE):
        player.play(CLIP, RATE)
        assert player.playing
    assert (player.playing, player.position_seconds) == (False, 0.25)
    assert device.streams[0].device == "USB headset"
    assert np.array_equal(device.streams[0].sound, CLIP)


def test_one_thing_plays_at_a_time(qtbot, device):
    first, second = ClipPlayer(), ClipPlayer()
    first.play(LONG, RATE)
    stream = device.wait_for_sound()
    with qtbot.waitSignal(first.finished, **PATIENCE):
        second.play(LONG, RATE)
    assert stream.closed
    assert (first.playing, second.playing) == (False, True)
    second.shutdown()
    assert all(stream.closed for stream in device.streams)


def test_a_pause_loses_nothing(qtbot, device):
    player = ClipPlayer()
    player.play(LONG, RATE)
    stream = device.wait_for_sound()
    player.set_paused(True)
    qtbot.waitUntil(lambda: not stream.played[-1600:].any(), **PATIENCE)
    heard = len(stream.sound)
    qtbot.waitUntil(lambda: player.position_seconds == heard / RATE, **PATIENCE)
    player.set_paused(False)
    qtbot.waitUntil(lambda: len(stream.sound) > heard + 1000, **PATIENCE)
    player.shutdown()
    assert np.array_equal(stream.sound, LONG[: len(stream.sound)])


def test_no_device_is_told(qtbot, device):
    device.unplug_all()
    player = ClipPlayer()
    with qtbot.waitSignal(player.failed, **PATIENCE) as failure:
        player.play(CLIP, RATE)
    assert "No sound device" in failure.args[0]
    assert not player.playing
