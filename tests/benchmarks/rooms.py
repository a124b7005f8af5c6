"""Voices from 150 sentences in simulated rooms, with and without cleaning, beside the studio's.

    python -m tests.benchmarks.rooms FOLDER [--speakers ...] [--rooms ...] [--clean ...]

The voices say the Harvard sentences. A speaker is never its own base, and the cleaner's network
was trained on neither speaker. It is not told the rooms' settings.
"""

import argparse
import json
import shutil
import time
from pathlib import Path

import numpy as np
import soundfile
from threadpoolctl import threadpool_limits

from tests.benchmarks.building import yardstick_seconds
from tests.benchmarks.first_release import ROOT, run
from tests.benchmarks.scoring import judge_voice
from tests.benchmarks.small_corpora import fair_base, recordings_of, write_examples
from tests.rooms import ROOMS, in_room
from voicebuilder_core import BuildSettings, build_voice, load_corpus, synthesize
from voicebuilder_core.acoustics.cleaning.cleaner import NO_CLEANING
from voicebuilder_core.corpus.audio import read_audio
from voicebuilder_core.corpus.cleaning import CLEAN_MODES, CleaningPlan, survey_room, survey_sample

SENTENCES = 150
STUDIO = "studio"

_ROOM_KINDS = ("room noise", "hum", "echo", "uneven tone")
_WITH_A_PAUSE = '<speak>Wait a moment <break time="3s"/> and then go on.</speak>'


def write_in(room, recordings, folder):
    shutil.rmtree(folder, ignore_errors=True)
    folder.mkdir(parents=True)
    for number, one in enumerate(recordings):
        samples, rate = read_audio(one.path)
        if room != STUDIO:
            samples = 0.7 * in_room(samples, rate, ROOMS[room], number)
        soundfile.write(folder / f"{number:04}.wav", samples, rate)
        (folder / f"{number:04}.txt").write_text(one.text, encoding="utf-8")
    return load_corpus(folder)


def timed_plan(corpus):
    """What `auto` does, how many recordings it touches, and its CPU time in yardsticks."""
    with threadpool_limits(1):
        started = time.thread_time()
        plan = CleaningPlan("auto", survey_room(survey_sample(corpus.utterances)))
        touched = [one for one in corpus.utterances if plan.of(one) != NO_CLEANING]
        for one in touched:
            plan.audio(one, one.rate)
        seconds = time.thread_time() - started
    sample = corpus.utterances[::5]
    yardstick = sum(map(yardstick_seconds, sample))
    yardstick *= corpus.seconds / sum(one.seconds for one in sample)
    return plan, len(touched), seconds / yardstick


def pause_db(voice):
    """Relative to the loudest tenth of a second."""
    samples, size = synthesize(voice, _WITH_A_PAUSE), voice.rate // 10
    levels = samples[: len(samples) // size * size].reshape(-1, size).std(axis=1)
    return 20 * np.log10(levels[len(levels) // 2] / levels.max() + 1e-9)


def measure(folder, speaker, room, recordings, examples, modes):
    corpus = write_in(room, recordings, folder / room)
    checked = json.loads(run(ROOT, "check", corpus.root, "--json")[0])
    named = [one["kind"] for one in checked["problems"] if one["kind"] in _ROOM_KINDS]
    plan, touched, yardsticks = timed_plan(corpus)
    print(f"{speaker}, {room}: `check` names {named} and measures {checked['room']}")
    print(f"  auto: {plan.steps} for {touched} recordings, {yardsticks:.2f} yardsticks", flush=True)
    for mode in modes if touched else modes[:1]:  # untouched, both are the same voice
        settings = BuildSettings(base=fair_base(speaker), clean=mode)
        voice = build_voice(corpus, folder / f"{room}-{mode}.project", settings=settings).voice
        scores = judge_voice(voice, "harvard", speaker=examples)
        pauses = f"pauses {pause_db(voice):.0f} dB"
        print(f"  --clean {mode}, {voice.default_method}: {scores}, {pauses}", flush=True)


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--speakers", nargs="+", default=["arctic_bdl", "arctic_slt"])
    parser.add_argument("--rooms", nargs="+", default=[STUDIO, *ROOMS], choices=[STUDIO, *ROOMS])
    parser.add_argument("--clean", nargs="+", default=["auto", "off"], choices=CLEAN_MODES)
    arguments = parser.parse_args()
    for speaker in arguments.speakers:
        folder = arguments.folder.resolve() / speaker
        recordings = recordings_of(speaker)[:SENTENCES]
        examples = write_examples(recordings, folder / "speaker")
        for room in arguments.rooms:
            measure(folder, speaker, room, recordings, examples, arguments.clean)


if __name__ == "__main__":
    main()
