"""Debian's hts_engine as an oracle, and a small voice written from the format's description."""

import re
import subprocess
from dataclasses import dataclass

import numpy as np
import pytest
import soundfile

from voicebuilder_core import Synthesis
from voicebuilder_core.voice.hts.labels import answered_labels
from voicebuilder_core.voice.planning import label_plan
from voicebuilder_core.voice.stream import SpeechStream

needs_engine = pytest.mark.usefixtures("hts_engine")


@dataclass
class Dump:
    state_durations: np.ndarray
    cepstra: np.ndarray  # on our scale, of -1 to 1
    log_f0: np.ndarray  # 0 where unvoiced
    taps: np.ndarray
    samples: np.ndarray


def run_engine(data, labels, folder, *, gv=True):
    header, mark, area = data.partition(b"[DATA]\n")
    if not gv:
        header = re.sub(rb"(USE_GV\[\w+\]):1", rb"\1:0", header)
    (folder / "engine.htsvoice").write_bytes(header + mark + area)
    (folder / "engine.lab").write_text(labels, encoding="utf-8")
    outputs = [part for key in "mfltw" for part in (f"-o{key}", f"engine.{key}")]
    command = ["hts_engine", "-m", "engine.htsvoice", *outputs, "engine.lab"]
    result = subprocess.run(command, cwd=folder, capture_output=True, timeout=300, check=True)
    assert not result.stderr
    log_f0, cepstra, taps = (np.fromfile(folder / f"engine.{key}", "<f4") for key in "fml")
    cepstra = cepstra.reshape(len(log_f0), -1).astype(float)
    cepstra[:, 0] -= np.log(32768)
    trace = (folder / "engine.t").read_text(errors="replace")
    durations = re.findall(r"State\[ ?\d+\]\n +Length +-> +(\d+)", trace)
    return Dump(
        np.array(durations, int).reshape(-1, 5),
        cepstra,
        np.maximum(log_f0, 0),
        taps.reshape(len(log_f0), -1),
        soundfile.read(folder / "engine.w")[0],
    )


def assert_same_tracks(voice, labels, dump):
    """What the stream gives its vocoder, without GV, against what the engine dumped."""
    plan = label_plan(voice, answered_labels(voice, labels, place="labels"))
    assert np.array_equal(plan.state_durations, dump.state_durations)
    plain = Synthesis(vocoder="mlsa", blocks=None, gv_spectrum=False, gv_f0=False)
    blocks = list(SpeechStream(voice, [plan], synthesis=plain))
    cepstra = np.concatenate([block.features.mel_cepstrum for block in blocks])
    log_f0 = np.concatenate([block.features.log_f0 for block in blocks])
    assert (log_f0 > 0).any() and (log_f0 == 0).any()
    errors = np.abs(cepstra - dump.cepstra).max(), np.abs(log_f0 - dump.log_f0).max()
    assert max(errors) < 1e-5
    return errors


TINY_LABELS = "".join(f"x^x-{phone}+x=x/A:1\n" for phone in ("sil", "k", "a", "k", "o", "sil"))

_QUESTIONS = 'QS C-Vowel { "*-a+*","*-o+*" }\nQS "C-k" { "*-k+*" }\n\n'
_TREE = '{{*}}[{0}]\n{{\n   0 C-Vowel  -1  "{1}_s{0}_3"\n  -1 C-k "{1}_s{0}_1" "{1}_s{0}_2"\n}}\n'
_WINDOWS = (b"1 1.0\n", b"3 -0.5 0.0 0.5\n", b"3 1.0 -2.0 1.0\n")


def tiny_htsvoice(entries=None, **blocks):
    """Two streams of order 3. `entries` replace those of the header, and `blocks` its blocks."""
    random = np.random.default_rng(0)

    def model(name, states, means, weights=None):
        text = _QUESTIONS + "".join(_TREE.format(state + 2, name) for state in range(states))
        means = np.tile(means, (states, 1)) + random.normal(0, 0.02, (3 * states, len(means[0])))
        parts = [means, random.uniform(0.01, 0.1, means.shape)]
        parts += [np.tile(weights, states)[:, None]] if weights else []
        return text.encode(), np.full(states, 3, "<u4").tobytes() + _floats(np.hstack(parts))

    cepstra = np.pad([[1, 0, 0, 0], [5, -0.5, 0, 0], [7, 1, 0.3, -0.2]], ((0, 0), (0, 8)))
    own = {"gv": np.array([1], "<u4").tobytes() + _floats([1, 0.5, 0.03, 0.02, *[1e-4] * 4])}
    own["dur_tree"], own["dur"] = model("dur", 1, [[3.2] * 5, [1.7] * 5, [4.6] * 5])
    own["mcp_tree"], own["mcp"] = model("mgc", 5, cepstra)
    own["lf0_tree"], own["lf0"] = model("lf0", 5, [[5, 0, 0]] * 3, [0.1, 0.4, 0.9])
    own |= {f"window{number}": window for number, window in enumerate(_WINDOWS)} | blocks
    area, at = b"", {}
    for name, block in own.items():
        at[name] = f"{len(area)}-{len(area) + len(block) - 1}"
        area += block
    windows = ",".join(at[f"window{number}"] for number in range(3))
    header = f"""[GLOBAL]
        HTS_VOICE_VERSION:1.0 SAMPLING_FREQUENCY:16000.0 FRAME_PERIOD:80.0 NUM_STATES:5
        NUM_STREAMS:2 STREAM_TYPE:MCP,LF0 FULLCONTEXT_FORMAT:TINY FULLCONTEXT_VERSION:1.0
        GV_OFF_CONTEXT:"*-sil+*" COMMENT:
        [STREAM] VECTOR_LENGTH[MCP]:4 VECTOR_LENGTH[LF0]:1 IS_MSD[MCP]:0 IS_MSD[LF0]:1
        NUM_WINDOWS[MCP]:3 NUM_WINDOWS[LF0]:3 USE_GV[MCP]:1 USE_GV[LF0]:0
        OPTION[MCP]:ALPHA=0.42 OPTION[LF0]:
        [POSITION] DURATION_PDF:{at["dur"]} DURATION_TREE:{at["dur_tree"]}
        STREAM_WIN[MCP]:{windows} STREAM_WIN[LF0]:{windows}
        STREAM_PDF[MCP]:{at["mcp"]} STREAM_PDF[LF0]:{at["lf0"]}
        STREAM_TREE[MCP]:{at["mcp_tree"]} STREAM_TREE[LF0]:{at["lf0_tree"]} GV_PDF[MCP]:{at["gv"]}
        [DATA]""".split()
    changed = {key: f"{key}:{value}" for key, value in (entries or {}).items()}
    return "".join(f"{changed.get(line.split(':')[0], line)}\n" for line in header).encode() + area


def _floats(values):
    return np.asarray(values, "<f4").tobytes()
