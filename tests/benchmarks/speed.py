"""Text to samples on one core, beside hts_engine on the HTS baseline voice, and Flite's slt.

python -m tests.benchmarks.speed VOICE
"""

import argparse
import itertools
import resource
import statistics
import subprocess
import tempfile
import time
from pathlib import Path

import soundfile
from threadpoolctl import threadpool_limits

from tests.benchmarks.scoring import baseline_labels, hts_engine_command, prompt_file
from voicebuilder_core import Synthesis, load_voice, stream, synthesize
from voicebuilder_core.corpus.readers.prompt_lists import read_prompts

ROWS = {
    "hmm": Synthesis("hmm"),
    "trajectory": Synthesis("trajectory"),
    "trajectory, mlsa": Synthesis("trajectory", "mlsa"),
    "gp": Synthesis("gp"),
    "units": Synthesis("units"),
}


def hts_engine(labels, folder):
    return run_peer(hts_engine_command(labels, "-ow", str(folder / "out.wav")), folder)


def run_peer(command, folder):
    """CPU seconds, and seconds of speech."""
    before = resource.getrusage(resource.RUSAGE_CHILDREN)
    subprocess.run(command, check=True)
    after = resource.getrusage(resource.RUSAGE_CHILDREN)
    cpu = after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime
    return cpu, soundfile.info(folder / "out.wav").duration


def timed(work, *arguments, **options):
    started = time.process_time()
    result = work(*arguments, **options)
    return time.process_time() - started, result


def compare_speed(voice, prompts, folder):
    """The two take turns, sentence by sentence, so that both meet the same machine."""
    one_phone = folder / "short.lab"
    one_phone.write_text(baseline_labels(prompts[0][0]).read_text().splitlines()[1] + "\n")
    cpu = dict.fromkeys(["hts_engine", "loading", "flite", *ROWS], 0.0)
    speech = dict(cpu)
    for name, text in prompts:
        for row, labels in (("hts_engine", baseline_labels(name)), ("loading", one_phone)):
            used, seconds = hts_engine(labels, folder)
            cpu[row], speech[row] = cpu[row] + used, speech[row] + seconds
        used, seconds = run_peer(["flite", "-voice", "slt", "-t", text, folder / "out.wav"], folder)
        cpu["flite"], speech["flite"] = cpu["flite"] + used, speech["flite"] + seconds
        for row, synthesis in ROWS.items():
            used, samples = timed(synthesize, voice, text, synthesis=synthesis)
            cpu[row], speech[row] = cpu[row] + used, speech[row] + len(samples) / voice.rate
    peer = (cpu["hts_engine"] - cpu["loading"]) / (speech["hts_engine"] - speech["loading"])
    print(f"hts_engine, less start-up and loading: {1000 * peer:.1f} ms per second of speech")
    for row in ("flite", *ROWS):
        own = cpu[row] / speech[row]
        print(f"{row}: {1000 * own:.1f} ms, {peer / own:.2f} times as fast", flush=True)


def compare_first_audio(voice, prompts, folder):
    joined, seconds, count = folder / "long.lab", 0.0, 0
    while seconds < 9:
        count += 1
        joined.write_text("".join(baseline_labels(name).read_text() for name, _ in prompts[:count]))
        _, seconds = hts_engine(joined, folder)
    peer = statistics.median(hts_engine(joined, folder)[0] for _ in range(9)) * 10 / seconds
    print(f"hts_engine, 10 s of speech: {1000 * peer:.0f} ms")
    texts = {
        "a 10 s sentence": ", ".join(text.rstrip(".").lower() for _, text in prompts[:count]) + ".",
        "a book of a million words": " ".join(text for _, text in prompts) * 1250,
    }

    def first(text, method):
        return next(stream(voice, text, synthesis=Synthesis(method)))

    for method, (name, text) in itertools.product(voice.methods, texts.items()):
        own = statistics.median(timed(first, text, method)[0] for _ in range(9))
        print(f"First audio of {name}, {method}: {1000 * own:.1f} ms, {own / peer:.3f} of that")


def resident_mib():
    return int(Path("/proc/self/statm").read_text().split()[1]) * resource.getpagesize() / 2**20


def watch_memory(voice, prompts):
    endless = itertools.cycle(f"{text} " for _, text in prompts)
    speech, readings = stream(voice, endless, synthesis=ROWS["trajectory"]), []
    for _ in range(6):
        samples = 0
        while samples < 600 * voice.rate:
            samples += len(next(speech).samples)
        readings.append(f"{resident_mib():.1f}")
    print(f"Resident MiB after each ten minutes of an hour: {', '.join(readings)}")


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("voice")
    threadpool_limits(1)
    voice, prompts = load_voice(parser.parse_args().voice), read_prompts(prompt_file("harvard"))
    for synthesis in ROWS.values():
        synthesize(voice, "Compile and load.", synthesis=synthesis)
    with tempfile.TemporaryDirectory() as folder:
        compare_speed(voice, prompts, Path(folder))
        compare_first_audio(voice, prompts, Path(folder))
    watch_memory(voice, prompts)


if __name__ == "__main__":
    main()
