from dataclasses import replace

import numpy as np

from voicebuilder_core.methods.trajectory.pitch import pitch_offsets, with_finer_f0_trees


def test_a_recordings_own_pitch_level_is_found_and_kept_out_of_the_trees(small_project):
    build = small_project.last_build()
    hmm = build.voice.model("hmm").acoustic
    plain = [small_project.aligned(build.recordings[name]) for name in build.split.training]
    shifts = np.resize([0.3, -0.3], len(plain))
    shifted = [
        replace(
            one,
            features=replace(
                one.features, log_f0=one.features.log_f0 + shift * one.features.voiced
            ),
        )
        for one, shift in zip(plain, shifts, strict=True)
    ]
    found = pitch_offsets(hmm, shifted) - pitch_offsets(hmm, plain)
    np.testing.assert_allclose(found, shifts, atol=0.08)
    variances = [
        np.median(
            with_finer_f0_trees(hmm, side, mdl_factor=1).streams["f0"].gaussians.variances[:, 0]
        )
        for side in (plain, shifted)
    ]
    assert variances[1] - variances[0] < 0.1 * 0.3**2
