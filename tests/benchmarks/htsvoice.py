"""Our `.htsvoice` in hts_engine and Festival, beside the voice that HTS trained.

python -m tests.benchmarks.htsvoice VOICE [--rows NAME ...] [--lists test harvard]
"""

import argparse
import subprocess
import tempfile
from pathlib import Path

from tests.benchmarks.judging import data_folder
from tests.benchmarks.scoring import LISTS, baseline_labels, judged
from voicebuilder_core import ExportSettings, export_voice, load_voice
from voicebuilder_core.text.contexts import contexts
from voicebuilder_core.text.hts_labels import format_labels

ROWS = ("baseline", "festival-labels", "our-labels", "text2wave")


def speakers(voice, folder):
    """By row, what writes a prompt's WAV file."""
    ours = folder / "hts" / "ours.htsvoice"

    def engine(model, labels, path):
        subprocess.run(["hts_engine", "-m", model, "-ow", path, labels], check=True)

    def from_our_labels(_, text, path):
        table = contexts(voice.front_end.read(text), voice.phone_set)
        (folder / "ours.lab").write_text(format_labels(table, voice.phone_set))
        engine(ours, folder / "ours.lab", path)

    def text2wave(_, text, path):
        command = ["text2wave", "-eval", "festvox/ours.scm", "-eval", "(voice_ours)", "-o", path]
        subprocess.run(command, input=text.encode(), cwd=folder, check=True)

    baseline = data_folder() / "hts_baseline" / "slt.htsvoice"
    return {
        "baseline": lambda name, _, path: engine(baseline, baseline_labels(name), path),
        "festival-labels": lambda name, _, path: engine(ours, baseline_labels(name), path),
        "our-labels": from_our_labels,
        "text2wave": text2wave,
    }


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("voice")
    parser.add_argument("--method")
    parser.add_argument("--rows", nargs="+", choices=ROWS, default=ROWS[:3])
    parser.add_argument("--lists", nargs="+", choices=LISTS, default=list(LISTS))
    arguments = parser.parse_args()
    voice = load_voice(arguments.voice)
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch) / "ours"
        settings = ExportSettings(method=arguments.method, festival=True)
        print(dict(export_voice(voice, folder, settings).details), flush=True)
        for prompts in arguments.lists:
            for row in arguments.rows:
                scores = judged(prompts, speakers(voice, folder)[row])
                print(f"{prompts:8} {row:16} {scores}", flush=True)


if __name__ == "__main__":
    main()
