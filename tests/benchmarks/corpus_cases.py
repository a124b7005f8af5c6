"""How many small corpora in awkward layouts are read rightly, beside the first release.

    python -m tests.benchmarks.corpus_cases CASES [--first-release FOLDER]

Each folder in CASES is a corpus without its audio, and has up to three more files. Line n of
audio.txt is where CMU ARCTIC slt's recording n goes, and line n of expected.txt is its text; a
recording past that file's end must be left out. args.txt holds options for `check`.
Where the corpus has phones in place of a recording's words, leaving it out and saying so is right.
"""

import argparse
import contextlib
import io
import json
import os
import shlex
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

import soundfile

_OWN_FILES = ("audio.txt", "expected.txt", "args.txt")
_SAME_SECONDS = 0.005


def lines_of(path):
    return path.read_text("utf-8").splitlines() if path.exists() else []


def set_up(case, corpus, recordings):
    """Gives each recording's seconds, by which it is known again, with its text or None."""
    shutil.copytree(case, corpus, ignore=lambda at, _: _OWN_FILES if Path(at) == case else ())
    texts, expected = lines_of(case / "expected.txt"), []
    for number, name in enumerate(lines_of(case / "audio.txt")):
        samples, rate = soundfile.read(recordings / f"arctic_a{number + 1:04}.flac")
        (corpus / name).parent.mkdir(parents=True, exist_ok=True)
        soundfile.write(corpus / name, samples, rate)
        expected.append((len(samples) / rate, texts[number] if number < len(texts) else None))
    return expected


def is_right(result, expected):
    """result: what `check --json` printed."""
    utterances = result.get("utterances", [])
    said = [each for each in result.get("problems", []) if "holds phones" in each["message"]]
    missing = 0
    for seconds, text in expected:
        found = [
            each["text"] for each in utterances if abs(each["seconds"] - seconds) < _SAME_SECONDS
        ]
        if found and found != [text]:
            return False
        missing += text is not None and not found
    return missing == len(said) and len(utterances) + missing == sum(bool(t) for _, t in expected)


def check_all(commands):
    """Runs in the tree under test: one process for all, as starting takes longer than checking."""
    from voicebuilder.cli import main

    results = []
    for arguments in commands:
        output = io.StringIO()
        with contextlib.redirect_stdout(output), contextlib.suppress(SystemExit):
            main(["check", *arguments, "--json"])
        results.append(json.JSONDecoder().raw_decode(output.getvalue() or "{}")[0])
    return results


def results_of(tree, commands):
    paths = os.pathsep.join(str(tree / part) for part in (".", "core", "resources"))
    done = subprocess.run(
        [sys.executable, "-P", __file__, "--worker"],
        input=json.dumps(commands),
        env=os.environ | {"PYTHONPATH": paths},
        capture_output=True,
        text=True,
    )
    if done.returncode:
        sys.exit(f"{tree}: check failed.\n{done.stderr[-2000:]}")
    return json.loads(done.stdout)


def main():
    from tests.benchmarks import first_release
    from tests.benchmarks.judging import data_folder

    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("cases", type=Path)
    parser.add_argument("--first-release", type=Path, help="a checkout, if you have one")
    arguments = parser.parse_args()
    cases = sorted(path.parent for path in arguments.cases.glob("*/audio.txt"))
    with tempfile.TemporaryDirectory() as temporary:
        scratch, recordings = Path(temporary), data_folder() / "arctic_slt" / "wav"
        expected = [set_up(case, scratch / case.name, recordings) for case in cases]
        commands = [
            [str(scratch / case.name), *shlex.split(" ".join(lines_of(case / "args.txt")))]
            for case in cases
        ]
        first = arguments.first_release or first_release.checkout(scratch)
        for name, tree in (("This version", first_release.ROOT), ("The first release", first)):
            verdicts = map(is_right, results_of(tree.resolve(), commands), expected)
            wrong = [case.name for case, right in zip(cases, verdicts, strict=True) if not right]
            named = f" Wrong: {', '.join(wrong)}." if wrong else ""
            print(f"{name}: {len(cases) - len(wrong)} of {len(cases)} are right.{named}")


if __name__ == "__main__":
    if sys.argv[1:] == ["--worker"]:
        print(json.dumps(check_all(json.load(sys.stdin))))
    else:
        main()
