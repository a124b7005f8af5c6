"""A method that is only registered is a method everywhere."""

import json
import shutil

import numpy as np
import pytest
import soundfile

from tests.toy_method import toy_method  # noqa: F401
from voicebuilder.cli import main
from voicebuilder_core import FileFormatError, Synthesis, load_voice, stream
from voicebuilder_core.methods.registry import METHODS


def test_it_builds_saves_loads_speaks_and_is_measured(
    toy_method,  # noqa: F811
    small_corpus,
    small_project,
    tmp_path,
    monkeypatch,
    capsys,
):
    def run(*arguments):
        with pytest.raises(SystemExit) as stopped:
            main([*map(str, arguments)])
        return stopped.value.code, *capsys.readouterr()

    monkeypatch.chdir(tmp_path)
    shutil.copytree(small_project.folder, "my.project")
    (tmp_path / "ids").write_text("\n".join(small_project.recipe().settings.test_ids))
    build = ("build", small_corpus, "-o", "my.voice", "--test-ids", "ids", "--methods")
    code, _, messages = run(*build, "magic")
    assert code == 2 and "units, monotone" in messages
    code, output, _ = run(*build, "hmm,monotone", "--json")
    assert code == 0 and json.loads(output)["methods"] == ["hmm", "monotone"]

    voice = load_voice("my.voice")
    model = voice.model("monotone")
    assert type(model) is toy_method
    blocks = stream(voice, "We were away a year ago.", synthesis=Synthesis("monotone"))
    log_f0 = np.concatenate([block.features.log_f0 for block in blocks])
    assert log_f0[log_f0 != 0] == pytest.approx(model.log_f0)

    assert run("say", "my.voice", "Hello.", "--method", "monotone", "-o", "a.wav")[0] == 0
    assert soundfile.read("a.wav")[0].std() > 0.005
    scores = json.loads(run("evaluate", "my.project", "--json")[1])["methods"]
    assert scores["monotone"]["f0_gv_ratio"] < 0.01 < scores["hmm"]["f0_gv_ratio"]

    monkeypatch.delitem(METHODS, "monotone")
    with pytest.raises(FileFormatError, match='a method, "monotone", that this Voicebuilder'):
        load_voice("my.voice")
