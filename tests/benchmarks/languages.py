"""German and Russian voices beside eSpeak NG's own speech, and Russian pauses found from text.

python -m tests.benchmarks.languages WORK_DIR [--rows NAME ...] [--methods NAME ...]

Needs Debian's espeak-ng and festvox-ru. The last 20 sentences of each corpus are the test.
"""

import argparse
import shutil
import subprocess
import sys
import tempfile
from dataclasses import replace
from pathlib import Path

import numpy as np

from tests.benchmarks.judging import data_folder, judge
from voicebuilder_core import BuildSettings, Synthesis, build_voice, load_corpus, synthesize
from voicebuilder_core.evaluation.scores import evaluate
from voicebuilder_core.hmm.utterances import is_speech
from voicebuilder_core.methods.registry import METHODS
from voicebuilder_core.text.phones import PAUSE
from voicebuilder_core.voice.wav import write_wav

ROWS = {
    "german": ("de", "text"),
    "russian-text": ("ru", "text"),
    "russian-labels": ("ru", "labels"),
}
FESTVOX_RU = Path("/usr/share/festival/voices/russian/msu_ru_nsh_clunits")
TESTS = 20
TOLERANCE_MS = 50


def chosen(corpus, minutes):
    """The corpus's first `minutes`, and its test sentences."""
    others, tests = corpus.utterances[:-TESTS], corpus.utterances[-TESTS:]
    count = np.searchsorted(np.cumsum([one.seconds for one in others]), 60 * minutes, "right")
    return replace(corpus, utterances=(*others[:count], *tests)), tests


def predicted_mos(tests, speak):
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        for one in tests:
            speak(one.text, folder / f"{one.id}.wav")
        prompts = folder / "prompts.txt"
        prompts.write_text("".join(f"{one.id}|{one.text}\n" for one in tests), encoding="utf-8")
        return judge(folder, prompts, wer=False)["predicted_mos"]


def espeak_speaker(language):
    def speak(text, path):
        plain = text.replace("+", "")  # a stress mark, which eSpeak NG would read out
        command = ["espeak-ng", "-v", language, "-w", str(path), "--stdin"]
        subprocess.run(command, input=plain.encode(), check=True)

    return speak


def voice_speaker(voice, method):
    def speak(text, path):
        write_wav(path, [synthesize(voice, text, synthesis=Synthesis(method))], voice.rate)

    return speak


def pause_edges(speech, edges_ms):
    """The times at which speech starts, and those at which it stops."""
    steps = np.diff(np.concatenate([[0], speech, [0]]).astype(int))
    return edges_ms[steps > 0], edges_ms[steps < 0]


def distances(these, those):
    return np.abs(these[:, None] - those).min(axis=1)


def report_pauses(corpus, build):
    """An edge counts only against one of its own kind. A recording that was left out has none."""
    labelled_ms, found_ms = [], []
    for one in corpus.utterances:
        speech = np.array(one.labels.phones) != PAUSE
        labelled = pause_edges(speech, 1000 * np.array(one.labels.edges))
        if one.id not in build.recordings:
            labelled_ms += [np.inf] * sum(map(len, labelled))
            continue
        alignment = build.recordings[one.id].alignment
        times_ms = alignment.phone_times_ms(build.frame_format.frame_shift_ms)
        found = pause_edges(is_speech(alignment.contexts), times_ms)
        for theirs, ours in zip(labelled, found, strict=True):
            labelled_ms += [*distances(theirs, ours)]
            found_ms += [*distances(ours, theirs)]
    recall, precision = (np.mean(np.array(ms) <= TOLERANCE_MS) for ms in (labelled_ms, found_ms))
    print(
        f"  {recall:.1%} of {len(labelled_ms)} labelled pause edges are found within "
        f"{TOLERANCE_MS} ms; {precision:.1%} of the {len(found_ms)} found are labelled.",
        flush=True,
    )


def report(row, arguments):
    language, phones = ROWS[row]
    source = data_folder() / "kerstin_de" if language == "de" else arguments.festvox_ru
    minutes = arguments.russian_minutes if language == "ru" else np.inf
    corpus, tests = chosen(load_corpus(source, jobs=arguments.jobs), minutes)
    ids, project = tuple(one.id for one in tests), arguments.work_dir / f"{row}.project"
    settings = BuildSettings(language, tuple(arguments.methods), ids, phones=phones)
    build = build_voice(corpus, project, settings=settings, jobs=arguments.jobs)
    seconds = corpus.seconds - sum(one.seconds for one in tests)
    print(f"{row}: {build.used} recordings of {seconds / 60:.0f} minutes", flush=True)
    if row == "russian-text":
        report_pauses(corpus, build)
    print(f"  eSpeak NG   predicted MOS {predicted_mos(tests, espeak_speaker(language)):.2f}")
    for method, scores in evaluate(project, jobs=arguments.jobs).methods.items():
        mos = predicted_mos(tests, voice_speaker(build.voice, method))
        print(
            f"  {method:11} predicted MOS {mos:.2f}, MCD {scores.mcd_db:.2f} dB, "
            f"F0 {scores.f0_rmse_cents:.0f} cents, voicing F {scores.vuv_f_score:.3f}, "
            f"durations {scores.duration_rmse_ms:.1f} ms",
            flush=True,
        )


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("work_dir", type=Path, help="keeps the projects, so a run can resume")
    parser.add_argument("--rows", nargs="+", choices=ROWS, default=list(ROWS))
    parser.add_argument("--methods", nargs="+", choices=METHODS, default=list(METHODS))
    parser.add_argument("--festvox-ru", type=Path, default=FESTVOX_RU)
    parser.add_argument("--russian-minutes", type=float, default=25)
    parser.add_argument("--jobs", type=int)
    arguments = parser.parse_args()
    if not shutil.which("espeak-ng"):
        sys.exit("Install Debian's espeak-ng, whose speech is the peer.")
    for row in arguments.rows:
        report(row, arguments)


if __name__ == "__main__":
    main()
