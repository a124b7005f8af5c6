import subprocess
import sys
from pathlib import Path

import pytest

from tests.fuzz.oversized import RUNS

REFUSALS = {
    "bytes": "larger than 100 MB",
    "ssml length": "more than 10,000,000 characters",
    "unpacked": "unpacks to more than 100 MB",
    "json nesting": "nested too deeply",
    "rows": "more than 1,000,000 lines",
    "prompts": "more than 1,000,000 lines",
    "labels": "more than 1,000,000 lines",
    "tiers": "more than 1,000 tiers",
    "intervals": "cut short",
    "sheet nesting": "more than 64 deep",
    "sheet elements": "more than 2,000,000 XML elements",
    "cell": "more than 32,767 characters",
    "ssml nesting": "more than 64 deep",
    "ssml entities": "is not expanded",
}


@pytest.mark.usefixtures("linux")  # the caps are set as Linux sets them
def test_past_each_limit_comes_a_refusal_within_a_cap_on_memory_and_time(tmp_path):
    result = subprocess.run(
        [sys.executable, "-m", "tests.fuzz.oversized", tmp_path],
        cwd=Path(__file__).parents[2],
        capture_output=True,
        text=True,
    )
    assert result.returncode == 0, result.stdout[-500:] + result.stderr
    outcomes = dict(line.split("\t", 1) for line in result.stdout.splitlines())
    assert [name for name, cause in REFUSALS.items() if cause not in outcomes[name]] == []
    assert len(outcomes) == len(REFUSALS) + len(RUNS)
