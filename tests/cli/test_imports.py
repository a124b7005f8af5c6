"""What a start does not need, it must not wait for."""

import subprocess
import sys

import pytest

_ENGINE = ("numba", "voicebuilder_core.voice", "voicebuilder_core.corpus")
_NOT_FOR_SPEECH = (
    "av",
    "pyworld",
    "voicebuilder_core.corpus.loading",
    "voicebuilder_core.evaluation",
    "voicebuilder_core.export",
    "voicebuilder_core.hmm.training",
    "voicebuilder_core.pipeline",
)


@pytest.mark.parametrize(
    ("modules", "unwanted"),
    [
        ("voicebuilder.cli", _ENGINE),
        ("voicebuilder.app.lifetime", _ENGINE),
        ("voicebuilder.cli.speech, voicebuilder_core.facade.languages", _NOT_FOR_SPEECH),
    ],
    ids=["help", "first window", "say"],
)
def test_a_start_loads_only_what_it_needs(modules, unwanted):
    program = f"import sys, {modules}; print(*sys.modules)"
    loaded = subprocess.check_output([sys.executable, "-c", program], text=True).split()
    assert "voicebuilder_core.facade.basics" in loaded
    assert [name for name in unwanted if name in loaded] == []
