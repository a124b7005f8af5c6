from dataclasses import replace

import numpy as np
import pytest

from voicebuilder_core.acoustics.features import Features
from voicebuilder_core.evaluation.scores import evaluate, score
from voicebuilder_core.hmm.utterances import Aligned, whole_frames
from voicebuilder_core.methods.plan import SentencePlan
from voicebuilder_core.methods.synthesis import Synthesis


def test_known_errors_are_measured_as_defined(small_project):
    """The "recording" is the model's own speech, changed by known amounts."""
    build = small_project.last_build()
    model, alignment = build.voice.model("hmm"), build.recordings["take_07"].alignment
    expected = model.acoustic.expected_durations(alignment.contexts)
    alignment = replace(alignment, state_durations=whole_frames(expected) + 1)
    made = model.tracks(SentencePlan.of_recording(alignment), Synthesis(blocks=None))
    made = made.frames(gv_strength=0)
    mel_cepstrum, log_f0 = made.mel_cepstrum.copy(), made.log_f0 + made.voiced * np.log(2) / 12
    mel_cepstrum[:, :3] += [5, 0.3, 0.4]
    voiced = np.flatnonzero(made.voiced & alignment.speech)
    log_f0[voiced[:20]] = 0
    natural = Features(mel_cepstrum, log_f0, made.aperiodicity_db)

    scores = score(model, [Aligned(alignment, natural)], frame_shift_ms=5)
    assert scores.mcd_db == pytest.approx(10 / np.log(10) * np.sqrt(2 * 0.25))
    assert scores.f0_rmse_cents == pytest.approx(100)
    precision = 1 - 20 / len(voiced)
    assert scores.vuv_f_score == pytest.approx(2 * precision / (precision + 1))
    assert scores.duration_rmse_ms == pytest.approx(25, abs=2)
    assert scores.gv_ratio_without_gv == pytest.approx(1, abs=0.25) and scores.gv_ratio > 2


def test_a_small_real_voice_is_near_its_test_recordings(small_project):
    evaluation = evaluate(small_project.folder)
    assert (evaluation.split, evaluation.recordings) == ("test", 2)
    for method, scores in evaluation.methods.items():
        assert scores.mcd_db < 8 and scores.f0_rmse_cents < 500 and scores.vuv_f_score > 0.85
        assert 0.6 < scores.gv_ratio < 1.4
        assert (scores.gv_ratio_without_gv < 0.7) == (method != "units")
