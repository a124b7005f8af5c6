"""Sentences as a microphone would hear them."""

import functools

import numpy as np
import soundfile
import soxr

from voicebuilder_core import load_voice, synthesize
from voicebuilder_core.pipeline.bases import SHIPPED_BASES
from voicebuilder_core.recording.folder import write_plan


@functools.cache
def _reader():
    return load_voice(SHIPPED_BASES["slt"])


def said(text, rate=16000, seed=0):
    """By the starter voice, in a quiet room, with a moment before and after."""
    samples = np.pad(soxr.resample(synthesize(_reader(), text), 16000, rate), (rate // 4, 0))
    return samples + 1e-4 * np.random.default_rng(seed).normal(size=len(samples))


def write_takes(folder, plan, takes):
    """A recording folder as the first release left it. takes: (text, samples at 16 kHz)."""
    write_plan(folder, plan)
    for number, (text, samples) in enumerate(takes, 1):
        soundfile.write(folder / "takes" / f"take_{number:04}.wav", samples, 16000)
        (folder / "takes" / f"take_{number:04}.txt").write_text(f"{text}\n", encoding="utf-8")
    return folder
