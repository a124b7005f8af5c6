import re
import shutil
from pathlib import Path

ROOT = Path(__file__).parent.parent
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def test_the_python_example_runs(small_corpus, tmp_path, monkeypatch, capsys):
    (tmp_path / "recordings").mkdir()
    for path in small_corpus.glob("take_0[0-3].*"):
        shutil.copy(path, tmp_path / "recordings")
    monkeypatch.chdir(tmp_path)
    example = re.search(
        r"```python\n(.*?)```", (ROOT / "docs/python.md").read_text("utf-8"), re.DOTALL
    )
    names = {}
    exec(example[1], names)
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
