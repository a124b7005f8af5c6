"""Speaking prompt lists, by a voice or by the HTS baseline, for the judge."""

import subprocess
import tempfile
from pathlib import Path

from tests.benchmarks.judging import data_folder, described, judge
from voicebuilder_core import synthesize
from voicebuilder_core.corpus.readers.prompt_lists import read_prompts
from voicebuilder_core.voice.wav import write_wav

LISTS = {"test": "arctic_test66.txt", "harvard": "harvard100.txt"}


def prompt_file(name):
    return data_folder() / "prompts" / LISTS[name]


def hts_engine_command(labels, *options):
    return [
        "hts_engine",
        "-m",
        str(data_folder() / "hts_baseline" / "slt.htsvoice"),
        *options,
        str(labels),
    ]


def baseline_labels(name):
    return data_folder() / "hts_baseline" / "labels" / f"{name}.lab"


def judged(prompts, speak, *, speaker=None):
    """The scores, on one line, of what `speak(id, text, path)` writes for each prompt."""
    with tempfile.TemporaryDirectory() as folder:
        for name, text in read_prompts(prompt_file(prompts)):
            speak(name, text, Path(folder) / f"{name}.wav")
        return described(judge(folder, prompt_file(prompts), speaker=speaker))


def judge_voice(voice, prompts, *, speaker=None, **settings):
    def speak(_, text, path):
        write_wav(path, [synthesize(voice, text, **settings)], voice.rate)

    return judged(prompts, speak, speaker=speaker)


def judge_baseline(prompts, *, speaker=None):
    def speak(name, _, path):
        subprocess.run(hts_engine_command(baseline_labels(name), "-ow", str(path)), check=True)

    return judged(prompts, speak, speaker=speaker)


def judge_recordings(*, speaker=None):
    """Of the test sentences, as slt spoke them."""
    recordings = data_folder() / "arctic_slt" / "wav"
    return described(judge(recordings, prompt_file("test"), speaker=speaker))
