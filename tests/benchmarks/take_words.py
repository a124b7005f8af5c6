"""How many takes of another sentence the booth refuses, and how many right ones.

    python -m tests.benchmarks.take_words [SPEAKER ...] [--takes N]

Each recording is checked against its own text, and against the other text that is nearest in
length. The baseline knows only lengths, but is told the speaker's pace. No speaker is its own base
voice. The limits were chosen on the first 50 ARCTIC sentences, the first 30 of LJSpeech and every
third of the sample's, and on Kerstin's first 40 and 111 to 180, none of which is used here.
"""

import argparse
import tempfile
import time
from collections import Counter
from pathlib import Path
from statistics import median

import numpy as np
import soundfile
from scipy.signal import butter, sosfilt

from tests.benchmarks.judging import data_folder
from tests.rooms import ROOMS, in_room
from voicebuilder_core import load_corpus
from voicebuilder_core.acoustics.loudness import BLOCK_SECONDS
from voicebuilder_core.corpus.audio import utterance_audio
from voicebuilder_core.corpus.checks.amounts import FEWEST_PHONES, phone_count
from voicebuilder_core.corpus.checks.speech_time import (
    block_variances,
    speech_seconds,
    speech_stretches,
)
from voicebuilder_core.corpus.sample import sample_corpus
from voicebuilder_core.pipeline.word_check import WordCheck, shipped_voices
from voicebuilder_core.recording.take_checks import check_take, wrong_length
from voicebuilder_core.text.languages import front_end

# The folder, its language, and the first recording that had no part in choosing the limits.
SPEAKERS = {
    "slt": ("arctic_slt", "en", 50),
    "bdl": ("arctic_bdl", "en", 50),
    "ljspeech": ("ljspeech_100", "en", 30),
    "kathleen": ("kathleen_takes", "en", 0),
    "allison": (None, "en", 0),
    "kerstin": ("kerstin_de", "de", 40),
}
MOST_PHONES = 100  # of the sample's prompts, some of which are whole menus
LAPTOP_LOWEST_HZ = 250
CUT_SECONDS = 0.5


def readings(speaker, count, scratch):
    """(sentence, samples, rate), in the corpus's order."""
    folder, language, first = SPEAKERS[speaker]
    source = data_folder() / folder if folder else sample_corpus(folder=scratch / "sample")
    reader = front_end(language)
    read = [(reader.read(one.text), one) for one in load_corpus(source).utterances[first:]]
    if not folder:
        read = [pair for pair in read if FEWEST_PHONES <= phone_count(pair[0]) <= MOST_PHONES]
        read = [pair for number, pair in enumerate(read) if number % 3]
        read = read[:: max(1, len(read) // count)]
    return reader, [(sentence, *utterance_audio(one)) for sentence, one in read[:count]]


def at_home(samples, rate, room, seed):
    heard = in_room(np.pad(samples, rate // 2), rate, ROOMS[room], seed)
    heard = sosfilt(butter(2, LAPTOP_LOWEST_HZ, "highpass", fs=rate, output="sos"), heard)
    return 0.5 * heard / np.abs(heard).max()


def nearest_other(sentence, sentences):
    def words(one):
        return [word.text for word in one.words]

    others = [one for one in sentences if words(one) != words(sentence)]
    return min(others, key=lambda one: abs(phone_count(one) - phone_count(sentence)))


def cut(samples, rate, at_start):
    first, stop = speech_stretches(block_variances(samples, rate)).ravel()[[0, -1]] * BLOCK_SECONDS
    if at_start:
        return samples[round((first + CUT_SECONDS) * rate) :]
    return samples[: round((stop - CUT_SECONDS) * rate)]


def measure(speaker, reader, takes, room, scratch):
    """Counts of refusals, and the seconds that each check took."""
    voices = [one for one in shipped_voices() if one.name != speaker]
    ear, path, refused, seconds = WordCheck(reader, voices), scratch / "take.wav", Counter(), []
    sentences = [sentence for sentence, *_ in takes]
    pace = median(phone_count(one) / speech_seconds(*sound) for one, *sound in takes)

    def refuses(samples, rate, sentence):
        soundfile.write(path, samples, rate, subtype="PCM_24")
        earlier, started = list(ear.earlier), time.process_time()
        findings = check_take(path, sentence, ear=ear)
        seconds.append(time.process_time() - started)
        after, ear.earlier = ear.earlier, earlier
        return not findings.usable, after

    for seed, (sentence, samples, rate) in enumerate(takes):
        heard = at_home(samples, rate, room, seed) if room in ROOMS else samples
        other, length = nearest_other(sentence, sentences), speech_seconds(heard, rate)
        refused["other"] += refuses(heard, rate, other)[0]
        refused["cut"] += refuses(cut(heard, rate, seed % 2), rate, sentence)[0]
        is_refused, ear.earlier = refuses(heard, rate, sentence)  # only these are the sitting's
        refused["right"] += is_refused
        refused["other by length"] += bool(wrong_length(other, length, pace))
        refused["right by length"] += bool(wrong_length(sentence, length, pace))
    return refused, seconds


def show(title, refused, takes):
    shares = (f"{kind} {100 * refused[kind] / takes:.1f}%" for kind in sorted(refused))
    print(f"{title}, {takes} takes. Refused: {', '.join(shares)}", flush=True)


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("speakers", nargs="*", default=list(SPEAKERS))
    parser.add_argument("--takes", type=int, default=70)
    arguments = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder:
        for speaker in arguments.speakers:
            reader, takes = readings(speaker, arguments.takes, Path(folder))
            rooms, total, seconds = ("as recorded", *ROOMS), Counter(), []
            for room in rooms:
                refused, times = measure(speaker, reader, takes, room, Path(folder))
                show(f"  {speaker}, {room}", refused, len(takes))
                total.update(refused)
                seconds += times
            show(speaker, total, len(rooms) * len(takes))
            print(f"  a check takes {median(seconds):.3f} s, and at most {max(seconds):.2f} s")


if __name__ == "__main__":
    main()
