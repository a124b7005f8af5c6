import re
import shlex
import shutil
from pathlib import Path

import pytest
import soundfile

from voicebuilder.cli import main

ROOT = Path(__file__).parent.parent
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


@pytest.fixture
def home(small_corpus, quick_builds, tmp_path_factory, monkeypatch):
    """The examples share it, so that the second build finds the first one's work."""
    folder = tmp_path_factory.getbasetemp() / "examples"
    (folder / "recordings").mkdir(parents=True, exist_ok=True)
    for path in sorted(small_corpus.iterdir())[: 2 * 13]:
        shutil.copy(path, folder / "recordings")
    monkeypatch.chdir(folder)
    return folder


def example(page, language):
    text = (ROOT / "docs" / page).read_text("utf-8")
    return re.search(rf"```{language}\n(.*?)```", text, re.DOTALL)[1]


def test_the_commands_of_a_first_voice_run(home, capsys):
    for line in example("first-voice.md", "sh").splitlines():
        with pytest.raises(SystemExit) as stopped:
            main(shlex.split(line)[1:])
        assert stopped.value.code == 0, line
    assert "Voicing F-score" in capsys.readouterr().out
    assert soundfile.read("hello.wav")[0].std() > 0.001
    assert all(map(Path.is_file, (home / "report.html", home / "my-device/voice.bin")))


def test_the_python_example_runs(home, capsys):
    names = {}
    exec(example("python.md", "python"), names)
    assert names["samples"].std() > 0.001 and names["speech"].controls.rate == 1.5
    assert sum(map(int, capsys.readouterr().out.split())) > names["voice"].rate


def test_links_lead_to_files_and_the_readme_lists_every_page():
    links = {
        page: re.findall(r"\]\((?!https?:)([^)#]+)", page.read_text("utf-8")) for page in PAGES
    }
    assert [
        link for page in PAGES for link in links[page] if not (page.parent / link).exists()
    ] == []
    assert {f"docs/{page.name}" for page in PAGES[1:]} <= set(links[PAGES[0]])
