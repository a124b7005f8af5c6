"""Trains the network that takes noise and reverberation out of recordings. It needs PyTorch.

    python packaging/train_cleaner.py FOLDER ...

Each folder holds one speaker's clean recordings. docs/cleaning.md names those of the shipped
network. They are played at other speeds through other microphones, in rooms drawn at random.
"""

import argparse
from collections.abc import Sequence
from pathlib import Path

import numpy as np
import soundfile
import soxr
import torch
from cleaner_rooms import RATE, coloured, in_random_room, with_full_treble
from scipy.ndimage import gaussian_filter1d, uniform_filter
from scipy.signal import lfilter

from voicebuilder_core.acoustics.cleaning import network
from voicebuilder_core.acoustics.cleaning.spectra import bands_at, noise_floor, short_time_spectra
from voicebuilder_core.acoustics.loudness import active_level_db, block_powers
from voicebuilder_core.arrays import Frames, Samples
from voicebuilder_core.corpus.levels import SPEECH_LEVEL_DB

_EXAMPLE_SAMPLES = 3 * RATE
_BATCH = 8
_SCORED_EVERY = 5  # frames, as neighbours say nearly the same
_WIDTH, _BAND_WIDTH, _MIDDLE_WIDTH = 128, 32, 16
_LEARNING_RATE = 3e-3
_LOUDNESS_EXPONENT = 0.11  # of power: nearly the logarithm, which the voice's models average
_WHITENING = 0.7  # the share of the spectrum's slope that is taken out before errors are counted


def example(paths: Sequence[Path], rng: np.random.Generator) -> tuple[Frames, Frames]:
    """The bands' powers of some speech in a room, and of its direct sound alone."""
    samples, rate = soundfile.read(paths[rng.integers(len(paths))], dtype="float32")
    speed = round(float(np.exp(rng.uniform(-0.25, 0.25))), 2)
    said = np.pad(soxr.resample(samples, rate * speed, RATE, "MQ"), (RATE // 4, RATE // 2))
    said = np.pad(said, (0, max(_EXAMPLE_SAMPLES - len(said), 0)))
    start = int(np.clip(rng.integers(-RATE, len(said) - 2 * RATE), 0, len(said) - _EXAMPLE_SAMPLES))
    dry = coloured(with_full_treble(said[start : start + _EXAMPLE_SAMPLES], speed, rng), rng)
    heard, direct = in_random_room(dry, rng)
    level_db = SPEECH_LEVEL_DB + rng.normal(0, 1.5)
    gain = 10 ** ((level_db - active_level_db(block_powers(heard, RATE))) / 20)
    return _powers(gain * heard), _dried(_powers(gain * direct))


def _powers(samples: Samples) -> Frames:
    return bands_at(RATE).powers(short_time_spectra(samples, RATE))


def _dried(power: Frames) -> Frames:
    """Even clean recordings hold a little noise and echo, which the network should not keep."""
    echo = lfilter([0] * 6 + [0.002], [1, -0.7], power, axis=0)
    smooth = uniform_filter(power, (3, 3)) + network.FAINTEST_POWER
    kept = np.clip(1 - (noise_floor(power) + echo) / smooth, 0.03, 1)
    return (power * kept).astype(np.float32)


def first_weights(cues: int) -> dict[str, torch.Tensor]:
    shapes: dict[str, tuple[int, ...]] = {
        "in": (2 * network.HEARD_BANDS, _WIDTH),
        "in bias": (_WIDTH,),
        "hints": (_WIDTH, network.HEARD_BANDS * network.HINTS),
        "band": (cues, _BAND_WIDTH),
        "hinted": (network.HINTS, _BAND_WIDTH),
        "band bias": (_BAND_WIDTH,),
        "middle": (_BAND_WIDTH, _MIDDLE_WIDTH),
        "middle bias": (_MIDDLE_WIDTH,),
        "out": (_MIDDLE_WIDTH, 1),
    }
    for reach in network.REACHES:
        shapes |= {
            f"{reach} {tap}": (_WIDTH, _WIDTH) for tap in ("before", "now", "after", "whole")
        }
        shapes[f"{reach} bias"] = (_WIDTH,)
    return {
        name: (torch.randn(shape) * (len(shape) - 1) * 0.4 / shape[0] ** 0.5).requires_grad_()
        for name, shape in shapes.items()
    }


def error(
    weights: dict[str, torch.Tensor], batch: Sequence[tuple[Frames, Frames]], first: int
) -> torch.Tensor:
    frames = slice(first, None, _SCORED_EVERY)

    def stacked(values: Sequence[Frames]) -> torch.Tensor:
        return torch.from_numpy(np.stack(values).astype(np.float32, copy=False))

    def loudness(power: Frames, direct: Frames) -> Frames:
        slope = gaussian_filter1d(direct.mean(axis=0), 4)
        slope = (np.maximum(slope, 1e-5 * slope.max()) / slope.max()) ** _WHITENING * slope.max()
        return (power[frames] / slope + 1e-9) ** _LOUDNESS_EXPONENT

    whole = stacked([network.whole_frame_cues(heard) for heard, _ in batch])
    own = stacked([network.band_cues(heard, frames) for heard, _ in batch])
    gains = network.band_log_gains(weights, own, network.hints(weights, whole, frames))
    made = stacked([loudness(heard, direct) for heard, direct in batch])
    wanted = stacked([loudness(direct, direct) for _, direct in batch])
    return (made * torch.exp(2 * _LOUDNESS_EXPONENT * gains) - wanted).square().mean()


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folders", nargs="+", type=Path)
    parser.add_argument("--examples", type=int, default=4000)
    parser.add_argument("--steps", type=int, default=4000)
    parser.add_argument("-o", "--output", type=Path, default=network.WEIGHTS_FILE)
    arguments = parser.parse_args()
    rng = np.random.default_rng(0)
    torch.manual_seed(0)
    torch.set_flush_denormal(True)
    speakers = [
        sorted(path for path in folder.rglob("*") if path.suffix in (".wav", ".flac"))
        for folder in arguments.folders
    ]
    shares = np.sqrt([len(paths) for paths in speakers])
    chosen = rng.choice(len(speakers), arguments.examples, p=shares / shares.sum())
    examples = [example(speakers[speaker], rng) for speaker in chosen]

    weights = first_weights(network.band_cues(examples[0][0]).shape[-1])
    optimiser = torch.optim.AdamW(weights.values(), weight_decay=0.02)
    schedule = torch.optim.lr_scheduler.OneCycleLR(
        optimiser, _LEARNING_RATE, total_steps=arguments.steps, pct_start=0.05
    )
    errors = []
    for step in range(1, arguments.steps + 1):
        batch = [examples[number] for number in rng.integers(len(examples), size=_BATCH)]
        optimiser.zero_grad()
        (loss := error(weights, batch, step % _SCORED_EVERY)).backward()
        torch.nn.utils.clip_grad_norm_(weights.values(), 0.05)
        optimiser.step()
        schedule.step()
        errors.append(loss.item())
        if step % 200 == 0 or step == arguments.steps:
            print(f"Step {step}: error {np.mean(errors[-200:]):.5f}", flush=True)  # noqa: T201
            stored = {name: one.detach().half().numpy() for name, one in weights.items()}
            np.savez_compressed(arguments.output, **stored)


if __name__ == "__main__":
    main()
