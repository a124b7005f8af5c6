"""Synthetic recordings and corpora."""

import av
import numpy as np
import soundfile
from scipy import signal

from voicebuilder_core.corpus.loading import load_corpus


def speech(seconds=1.0, rate=16000, *, seed=0, f0=140.0):
    """Syllables of a gliding pulse train, with a faint room behind them."""
    random = np.random.default_rng(seed)
    time = np.arange(round(seconds * rate)) / rate
    cycles = np.cumsum(f0 * (1 + 0.15 * np.sin(5 * time + seed))) / rate
    pulses = np.diff(np.floor(cycles), prepend=0) + 0.01 * random.standard_normal(len(time))
    voiced = signal.lfilter([1], [1, -0.8], pulses - pulses.mean())
    voiced *= np.maximum(0, np.sin(4 * np.pi * time))
    return 0.4 * voiced / np.abs(voiced).max() + 1e-4 * random.standard_normal(len(time))


def write(path, samples=None, rate=16000, **options):
    path.parent.mkdir(parents=True, exist_ok=True)
    if samples is None:
        samples = speech(0.6, rate, seed=sum(path.name.encode()))
    soundfile.write(path, samples, rate, **options)
    return path


def encode(path, samples, rate, codec, *, start=0, layout="mono", **options):
    """start: the time of the first sample, in seconds. options: the container's."""
    with av.open(str(path), "w", options=options) as container:
        stream = container.add_stream(codec, rate=rate, layout=layout)
        frame = av.AudioFrame.from_ndarray(samples[None].astype("f4"), format="flt", layout="mono")
        frame.sample_rate, frame.pts = rate, start * rate
        container.mux([*stream.encode(frame), *stream.encode(None)])
    return path


def load_list(folder, content, *, ids=("a", "b", "c"), name="metadata.csv", **options):
    for id in ids:
        write(folder / "wavs" / f"{id}.wav")
    (folder / name).parent.mkdir(exist_ok=True)
    (folder / name).write_bytes(content if isinstance(content, bytes) else content.encode())
    return load_corpus(folder, **options)


def texts(corpus):
    return {utterance.id: utterance.text for utterance in corpus.utterances}


def messages(corpus, severity="error"):
    return {p.id: p.message for p in corpus.problems if p.severity == severity}


def textgrid(tiers, *, short=False):
    """tiers: by name, (start, end, text) intervals or (time, text) points."""

    def field(name, value):
        value = '"' + value.replace('"', '""') + '"' if isinstance(value, str) else value
        lines.append(f"{value}" if short else f"    {name} = {value} ")

    def heading(line):
        lines.extend([] if short else [line])

    lines = ['File type = "ooTextFile"', 'Object class = "TextGrid"', ""]
    end = max(rows[-1][-2] for rows in tiers.values())
    field("xmin", 0), field("xmax", end)
    lines.append("<exists>" if short else "tiers? <exists> ")
    field("size", len(tiers)), heading("item []:")
    for number, (name, rows) in enumerate(tiers.items(), 1):
        points = len(rows[0]) == 2
        kind = "points" if points else "intervals"
        heading(f"item [{number}]:")
        field("class", "TextTier" if points else "IntervalTier"), field("name", name)
        field("xmin", 0), field("xmax", end), field(f"{kind}: size", len(rows))
        for count, row in enumerate(rows, 1):
            heading(f"{kind} [{count}]:")
            names = ("number", "mark") if points else ("xmin", "xmax", "text")
            for pair in zip(names, row, strict=True):
                field(*pair)
    return "\n".join(lines) + "\n"
