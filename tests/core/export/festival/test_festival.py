import shutil
import subprocess
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest
import soundfile

from tests.hts_engine import assert_same_tracks, needs_engine, run_engine
from tests.needs import need, need_program
from voicebuilder_core import ExportSettings, ProjectError, export_voice, load_voice, synthesize
from voicebuilder_core.export.festival.folder import usage

needs_festival = pytest.mark.usefixtures("festival")
CREDIT = 'Ann \\") (print "${name}") ;'
SETTINGS = ExportSettings(festival=True, credit=CREDIT, licence="CC BY 4.0")


@pytest.fixture(scope="module")
def festival():
    need_program("text2wave", "festival")
    need(Path("/usr/share/festival/dicts/cmu").is_dir(), "festlex-cmu", "festlex-poslex")


@pytest.fixture(scope="module")
def folder(voice, tmp_path_factory):
    folder = tmp_path_factory.mktemp("festival") / "Zoë's voice 1.0"
    lexicon = {"tomato": ("T AH0 M AA1 T OW2",), "r2d2": ("AA1 R T UW1",)}
    export_voice(replace(voice, lexicon=lexicon), folder, SETTINGS)
    return folder


@needs_festival
def test_the_command_that_we_suggest_speaks(voice, folder):
    subprocess.run(usage(folder), shell=True, check=True, timeout=300)
    samples, rate = soundfile.read(folder / "hello.wav")
    assert rate == voice.rate and 0.3 < len(samples) / rate < 3
    assert 0.3 < np.linalg.norm(samples) / np.linalg.norm(synthesize(voice, "Hello.")) < 3


@needs_festival
@needs_engine
def test_an_installed_voice_has_the_lexicon_and_its_labels_play(folder, tmp_path):
    name = "Zoe_s_voice_1_0"
    shutil.copytree(folder, tmp_path / "voices" / "us" / name)
    (tmp_path / "script.scm").write_text(f"""
        (set! voice-path (list "voices/")) (search-for-voices) (voice_{name})
        (hts_dump_feats (SynthText "Tomato soup, please.") nil "festival.lab")
        (format t "%s" (cadr (assoc 'description (cadr (voice.description '{name})))))""")
    result = subprocess.run(
        ["festival", "-b", "script.scm"], cwd=tmp_path, capture_output=True, check=True, timeout=300
    )
    assert f"Speaker: {CREDIT}; Licence: CC BY 4.0; Adapted from: " in result.stdout.decode()
    labels, path = (tmp_path / "festival.lab").read_text(), folder / "hts" / f"{name}.htsvoice"
    assert "ax^m-aa+t=ow" in labels
    dump = run_engine(path.read_bytes(), labels, tmp_path, gv=False)
    assert_same_tracks(load_voice(path), labels, dump)


def test_only_an_earlier_export_is_replaced(voice, folder, tmp_path):
    assert f"Speaker: {CREDIT}\nLicence: CC BY 4.0" in (folder / "README.txt").read_text()
    (tmp_path / "README.txt").write_text("mine")
    with pytest.raises(ProjectError, match="holds other files"):
        export_voice(voice, tmp_path, SETTINGS)
    assert [path.read_text() for path in tmp_path.iterdir()] == ["mine"]
    again = shutil.copytree(folder, tmp_path / folder.name)
    export_voice(voice, again, replace(SETTINGS, licence="CC0"))
    assert "Licence: CC0" in (again / "README.txt").read_text()
