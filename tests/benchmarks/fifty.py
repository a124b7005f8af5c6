"""Voices from fifty sentences, beside the first release's from the same ones.

    python -m tests.benchmarks.fifty FOLDER [SPEAKER ...]

English voices say the Harvard sentences, by default, on a device and in hts_engine. The German
one is measured on held-out recordings. A speaker is never its own base.
"""

import argparse
import json
import shutil
import subprocess
from pathlib import Path

from tests.benchmarks.device import device_speaker
from tests.benchmarks.first_release import ROOT, checkout, run
from tests.benchmarks.judging import described, judge
from tests.benchmarks.scoring import judge_voice, judged
from tests.benchmarks.small_corpora import fair_base, recordings_of, write_corpus, write_examples
from voicebuilder_core import ExportSettings, export_voice, load_voice, synthesize
from voicebuilder_core.methods.clarity import measure_clarity
from voicebuilder_core.pipeline.bases import SHIPPED_BASES
from voicebuilder_core.text.contexts import contexts
from voicebuilder_core.text.hts_labels import format_labels
from voicebuilder_core.voice.wav import write_wav

SENTENCES, HELD_OUT = 50, 40
ENGLISH = ("arctic_bdl", "arctic_slt", "ljspeech_100", "sample")
GERMAN = "kerstin_de"


def build_both(folder, speaker, *options):
    """The first release's voice and this one's, from `folder`/corpus."""
    trees = {"first": (checkout(folder.parent), ()), "this": (ROOT, ("--base", fair_base(speaker)))}
    voices, seconds = {}, {}
    for name, (tree, own) in trees.items():
        path = folder / f"{name}.voice"
        # Once beforehand, so that no compiling is timed.
        for _ in range(1 if (folder.parent / f"{name}.compiled").exists() else 2):
            shutil.rmtree(path.with_suffix(".project"), ignore_errors=True)
            _, seconds[name] = run(tree, "build", folder / "corpus", "-o", path, *options, *own)
        (folder.parent / f"{name}.compiled").touch()
        voices[name] = load_voice(path)
    ratio = seconds["this"] / seconds["first"]
    print(
        f"  build: {seconds['this']:.0f} CPU s, {ratio:.2f} times the first release's", flush=True
    )
    for name, voice in voices.items():
        heard = {m: measure_clarity(voice.model(m), voices["this"].listener) for m in voice.methods}
        listed = ", ".join(f"{method} {one.percent:.0f}%" for method, one in heard.items())
        print(f"  {name}: speaks with {voice.default_method}; clarity of {listed}", flush=True)
    return voices


def in_hts_engine(voice, folder):
    model, labels = folder / "this.htsvoice", folder / "said.lab"
    export_voice(voice, model, ExportSettings("htsvoice"))

    def speak(_, text, path):
        table = contexts(voice.front_end.read(text), voice.phone_set)
        labels.write_text(format_labels(table, voice.phone_set))
        subprocess.run(["hts_engine", "-m", model, "-ow", path, labels], check=True)

    return speak


def on_a_device(voice, folder):
    export_voice(voice, folder / "device", ExportSettings("device"))
    return device_speaker(folder / "device")


def english(folder, speaker):
    recordings = recordings_of(speaker)[:SENTENCES]
    write_corpus(recordings, folder / "corpus")
    examples = write_examples(recordings, folder / "speaker")
    voices = build_both(folder, speaker)
    for name, voice in voices.items():
        print(f"  {name}, default: {judge_voice(voice, 'harvard', speaker=examples)}", flush=True)
    for name, player in {"device": on_a_device, "hts_engine": in_hts_engine}.items():
        scores = judged("harvard", player(voices["this"], folder))
        print(f"  this, {name}: {scores}", flush=True)


def german(folder):
    recordings = recordings_of(GERMAN)[: SENTENCES + HELD_OUT]
    held_out = write_corpus(recordings, folder / "corpus")[SENTENCES:]
    texts = dict(zip(held_out, (one.text for one in recordings[SENTENCES:]), strict=True))
    prompts = folder / "held-out.txt"
    prompts.write_text("".join(f"{name}|{text}\n" for name, text in texts.items()), "utf-8")
    voices = build_both(folder, GERMAN, "--language", "de", "--test-ids", prompts)
    for name, voice in voices.items():
        (said := folder / f"{name}-said").mkdir(exist_ok=True)
        for clip, text in texts.items():
            write_wav(said / f"{clip}.wav", [synthesize(voice, text)], voice.rate)
        scores = judge(said, prompts, natural=folder / "corpus", wer=False)
        measured = json.loads(run(ROOT, "evaluate", folder / f"{name}.project", "--json")[0])
        listed = ", ".join(f"{m} {one['mcd_db']:.2f} dB" for m, one in measured["methods"].items())
        print(f"  {name}, default: {described(scores)}\n  {name}: MCD of {listed}", flush=True)


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("speakers", nargs="*", default=["hour", *ENGLISH, GERMAN])
    arguments = parser.parse_args()
    for speaker in arguments.speakers:
        print(speaker, flush=True)
        (folder := arguments.folder.resolve() / speaker).mkdir(parents=True, exist_ok=True)
        if speaker == "hour":
            scores = judge_voice(load_voice(SHIPPED_BASES["slt"]), "harvard")
            print(f"  slt's trajectory voice: {scores}", flush=True)
        elif speaker == GERMAN:
            german(folder)
        else:
            english(folder, speaker)


if __name__ == "__main__":
    main()
