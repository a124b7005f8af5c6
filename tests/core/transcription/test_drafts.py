import numpy as np
import pytest
from scipy import signal

from tests.core.corpus.recordings import speech
from tests.core.transcription.fakes import FakeRecogniser, hearing
from voicebuilder_core.execution.progress import SILENT
from voicebuilder_core.transcription.drafts import DOUBTFUL, draft_text

TIME = np.arange(32000) / 16000
HISS = np.random.default_rng(1).standard_normal(len(TIME))
ON_AND_OFF = (np.sin(2 * np.pi * TIME) > 0) + 0.01
NO_SPEECH = {
    "silence": 0 * TIME,
    "hiss": HISS,
    "bursts": HISS * ON_AND_OFF,
    "rumble": signal.lfilter([1], [1, -0.98], HISS) * ON_AND_OFF,
    "hum": signal.sawtooth(2 * np.pi * 100 * TIME) + 0.03 * HISS,
    "beeps": np.sin(2 * np.pi * 440 * TIME) * ON_AND_OFF,
    "a click": HISS[:50],
}


def drafted(samples, answers=None):
    return draft_text(samples.astype("f4"), FakeRecogniser(answers), "en", SILENT)


@pytest.mark.parametrize("name", NO_SPEECH)
def test_what_is_not_speech_gets_no_text_however_sure_the_recogniser_is(name):
    assert drafted(0.05 * NO_SPEECH[name]).text == ""


def test_faint_speech_in_noise_is_heard():
    assert drafted(1e-4 * (speech(2) + 0.01 * HISS)).text == "Some words are said."


@pytest.mark.parametrize("heard", [hearing("Thank you.", no_speech=0.8), hearing("...")])
def test_the_recognisers_own_denial_is_believed(heard):
    assert drafted(speech(2), {20: heard}).text == ""


@pytest.mark.parametrize(
    ("heard", "reason"),
    [
        (hearing('She said "Whittemore."', 0.3), 'sure of "Whittemore".'),
        (hearing("It was in 1908."), "numbers"),
        (hearing("So."), "missing"),
        (hearing("It is the the the the end."), "repeated"),
        (hearing("See you next time. See you next time."), "repeated"),
        (hearing("No, no, it costs a banana."), ""),
    ],
)
def test_a_doubtful_line_says_what_to_listen_for(heard, reason):
    draft = drafted(speech(2), {20: heard})
    assert draft.text == heard.text and reason in draft.reason
    assert (draft.doubt >= DOUBTFUL) == bool(reason)


@pytest.mark.parametrize("loop", [hearing("and so " * 40), hearing("and so", finished=False)])
def test_a_loop_is_heard_again_in_halves_or_else_gives_no_text(loop):
    draft = drafted(speech(3), {30: loop})
    assert draft.text == "Some words are said. Some words are said." and "halves" in draft.reason
    assert drafted(speech(3), dict.fromkeys(range(31), loop)).text == ""
