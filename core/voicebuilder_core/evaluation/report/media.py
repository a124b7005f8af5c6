"""Sound and pictures as `data:` addresses, so that the report needs no other file."""

import base64
import io
import struct
import wave
import zlib

import numpy as np
from scipy.signal import ShortTimeFFT

from voicebuilder_core.arrays import Frames, Samples
from voicebuilder_core.corpus.levels import SPEECH_LEVEL_DB
from voicebuilder_core.voice.wav import pcm16

_WINDOW_SECONDS, _HOP_SECONDS = 0.012, 0.005
_BIN_HZ = 50
_TILT_DB_PER_KHZ, _MOST_TILT_DB = 4.0, 24.0
_DARKEST_DB, _BRIGHTEST_DB = SPEECH_LEVEL_DB - 60, SPEECH_LEVEL_DB
# From near black through purple and orange to cream: lightness rises all the way.
_COLOURS = ((0, 0, 8), (70, 18, 112), (175, 55, 120), (250, 135, 95), (252, 250, 195))
_SHADES = 64


def wav_address(samples: Samples, rate: int) -> str:
    data = io.BytesIO()
    with wave.open(data, "wb") as wav:
        wav.setparams((1, 2, rate, 0, "NONE", ""))
        wav.writeframes(pcm16(samples))
    return _address("audio/wav", data.getvalue())


def spectrogram_address(samples: Samples, rate: int) -> str:
    """A PNG from 0 Hz at the bottom to half the rate. All share one scale of levels."""
    window = np.hanning(round(_WINDOW_SECONDS * rate))
    transform = ShortTimeFFT(
        window, round(_HOP_SECONDS * rate), rate, mfft=rate // _BIN_HZ, scale_to="magnitude"
    )
    spectra = transform.stft(samples, p0=0, p1=len(samples) // transform.hop + 1)
    tilt_db = np.minimum(_TILT_DB_PER_KHZ * transform.f / 1000, _MOST_TILT_DB)
    levels_db = 20 * np.log10(np.abs(spectra) + 1e-9) + tilt_db[:, None]
    shades = np.interp(levels_db[::-1], (_DARKEST_DB, _BRIGHTEST_DB), (0, _SHADES - 1))
    return _address("image/png", _png(shades.astype(np.uint8)))


def _png(shades: Frames) -> bytes:
    height, width = shades.shape
    stops = np.linspace(0, _SHADES - 1, len(_COLOURS))
    palette = [np.interp(range(_SHADES), stops, channel) for channel in np.transpose(_COLOURS)]
    unfiltered_rows = np.pad(shades, ((0, 0), (1, 0)))
    chunks = (
        b"IHDR" + struct.pack(">IIBBBBB", width, height, 8, 3, 0, 0, 0),  # 8 bits, with a palette
        b"PLTE" + np.transpose(palette).astype(np.uint8).tobytes(),
        b"IDAT" + zlib.compress(unfiltered_rows.tobytes()),
        b"IEND",
    )
    return b"\x89PNG\r\n\x1a\n" + b"".join(
        struct.pack(">I", len(chunk) - 4) + chunk + struct.pack(">I", zlib.crc32(chunk))
        for chunk in chunks
    )


def _address(kind: str, data: bytes) -> str:
    return f"data:{kind};base64,{base64.b64encode(data).decode()}"
