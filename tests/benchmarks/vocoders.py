"""Resynthesis of the test sentences by both vocoders and their peers: scores and CPU time.

Every vocoder gets the same features. Run as `python -m tests.benchmarks.vocoders`.
"""

import argparse
import functools
import resource
import shutil
import subprocess
import tempfile
import time
from pathlib import Path

import numpy as np
import soundfile
from threadpoolctl import threadpool_limits

from tests.benchmarks.judging import data_folder, described, judge
from voicebuilder_core.acoustics.analysis import analyse
from voicebuilder_core.acoustics.features import FrameFormat, band_interpolation, log_amplitude
from voicebuilder_core.acoustics.pitch import WIDEST_RANGE, estimate_pitch_range, track_f0
from voicebuilder_core.acoustics.toolkits import pysptk, pyworld
from voicebuilder_core.acoustics.vocoder import open_vocoder

FORMAT = FrameFormat.for_rate(16000)
BLOCK_FRAMES = 32
RANGE_SENTENCES = 20


def with_pyworld(features):
    bins = pyworld.get_cheaptrick_fft_size(FORMAT.rate) // 2 + 1
    envelope = np.exp(2 * log_amplitude(features.mel_cepstrum, FORMAT, bins=bins))
    decibels = np.minimum(features.aperiodicity_db @ band_interpolation(FORMAT, bins), 0)
    f0 = features.f0_hz.astype(np.float64)
    return pyworld.synthesize(
        f0, envelope, 10 ** (decibels / 20), FORMAT.rate, FORMAT.frame_shift_ms
    )


def with_pulses_and_noise(features):
    f0 = features.f0_hz.astype(np.float64)
    periods = np.divide(FORMAT.rate, f0, where=f0 > 0, out=np.zeros_like(f0))
    mlsa = pysptk.synthesis.MLSADF(FORMAT.order, FORMAT.alpha, pd=5)
    return pysptk.synthesis.Synthesizer(mlsa, FORMAT.hop).synthesis(
        pysptk.excite(periods, FORMAT.hop),
        pysptk.mc2b(features.mel_cepstrum.astype(np.float64), FORMAT.alpha),
    )


def streamed(name, features):
    stream = open_vocoder(name, FORMAT)
    starts = range(0, len(features), BLOCK_FRAMES)
    blocks = [stream.push(features[start : start + BLOCK_FRAMES]) for start in starts]
    return np.concatenate([*blocks, stream.finish()])


SYSTEMS = {
    "pyworld": with_pyworld,
    "world": functools.partial(streamed, "world"),
    "mlsa": functools.partial(streamed, "mlsa"),
    "pulse-and-noise MLSA": with_pulses_and_noise,
}


def analyse_sentences(recordings, names):
    training = sorted(recordings.glob("arctic_a*"))[:RANGE_SENTENCES]
    tracks = [
        track_f0(soundfile.read(p)[0], rate=FORMAT.rate, hop=FORMAT.hop, pitch_range=WIDEST_RANGE)
        for p in training
    ]
    pitch_range = estimate_pitch_range(tracks)
    paths = [next(recordings.glob(f"{name}.*")) for name in names]
    return [analyse(soundfile.read(path)[0], FORMAT, pitch_range=pitch_range) for path in paths]


def hts_engine_ms_per_second(baseline, names, folder):
    """Labels to samples, less the cost of starting and loading the voice."""

    def run(labels):
        output = folder / "hts_engine.wav"
        before = resource.getrusage(resource.RUSAGE_CHILDREN)
        command = ["hts_engine", "-m", baseline / "slt.htsvoice", "-ow", output, labels]
        subprocess.run(command, check=True)
        after = resource.getrusage(resource.RUSAGE_CHILDREN)
        cpu = after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime
        return np.array([cpu, soundfile.info(output).duration])

    sentences = [baseline / "labels" / f"{name}.lab" for name in names]
    one_phone = folder / "one_phone.lab"
    one_phone.write_text(sentences[0].read_text().splitlines()[0] + "\n")
    cpu, seconds = sum(run(labels) - run(one_phone) for labels in sentences)
    return 1000 * cpu / seconds


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--time-only", action="store_true", help="leave out the scores")
    time_only = parser.parse_args().time_only
    data = data_folder()
    prompts = data / "prompts" / "arctic_test66.txt"
    names = [line.split("|")[0] for line in prompts.read_text().splitlines() if line]
    sentences = analyse_sentences(data / "arctic_slt" / "wav", names)
    seconds = sum(map(len, sentences)) * FORMAT.hop / FORMAT.rate

    with tempfile.TemporaryDirectory() as temporary:
        folder = Path(temporary)
        print(f"{'':22}{'CPU, ms/s':>10}")
        if shutil.which("hts_engine"):
            cost = hts_engine_ms_per_second(data / "hts_baseline", names, folder)
            print(f"{'hts_engine':22}{cost:10.1f}", flush=True)
        for system, synthesise in SYSTEMS.items():
            synthesise(sentences[0])  # compiles
            start = time.process_time()
            outputs = [synthesise(features) for features in sentences]
            cost = 1000 * (time.process_time() - start) / seconds
            for name, samples in zip(names, outputs, strict=True):
                soundfile.write(folder / f"{name}.wav", samples, FORMAT.rate, subtype="FLOAT")
            score = "" if time_only else described(judge(folder, prompts))
            print(f"{system:22}{cost:10.1f}  {score}", flush=True)


if __name__ == "__main__":
    with threadpool_limits(1):
        main()
