import json
import subprocess
import sys

import numpy as np

from tests.needs import need
from tests.null_sink import largest_difference, missing

DIFFERENCE = "largest difference from the saved file, in 16-bit steps"


def test_a_null_sink_receives_the_saved_file_without_a_gap(voice, tmp_path, pytestconfig):
    """In a process of its own, because ALSA's configuration is read once."""
    need(not missing(), *missing())
    voice.save(tmp_path / "small.voice")
    command = [sys.executable, "-m", "tests.benchmarks.playback", tmp_path / "small.voice"]
    run = subprocess.run(
        [*command, "--minutes", "0.06", "--json"],
        cwd=pytestconfig.rootpath,
        capture_output=True,
        text=True,
        timeout=300,
    )
    assert run.returncode == 0, run.stderr
    figures = json.loads(run.stdout)
    assert (figures["message"], figures["underruns"]) == ("", 0)
    assert figures[DIFFERENCE] <= 0.51
    assert figures["seconds of speech"] > 3
    assert figures["slider moves"] > 0
    assert figures["frames a second"] > 0


def test_the_comparison_sees_a_gap():
    samples = np.random.default_rng(0).normal(0, 0.1, 4000)
    assert largest_difference(np.pad(samples, 900), samples) == 0
    assert largest_difference(np.pad(np.insert(samples, 3000, 0), 900), samples) > 1000
