"""Where benchmarks find real speech, and the program that scores what they make."""

import json
import os
import subprocess
import sys
from pathlib import Path

_FORMATS = {
    "predicted_mos": "predicted MOS {:.2f}",
    "cer_percent": "character errors {:.1f}%",
    "wer_percent": "word errors {:.1f}%",
    "likeness": "likeness {:.3f}",
    "mcd_dtw_db": "MCD after time warping {:.2f} dB",
    "f0_rmse_cents": "F0 RMSE {:.0f} cents",
}


def data_folder():
    """The folder that VOICEBUILDER_TEST_DATA names."""
    folder = os.environ.get("VOICEBUILDER_TEST_DATA")
    if not folder or not Path(folder).is_dir():
        sys.exit("Set VOICEBUILDER_TEST_DATA to the folder that holds arctic_slt and prompts.")
    return Path(folder)


def judge(wav_dir, prompts, natural=None, wer=True, *, speaker=None):
    """Scores of `wav_dir/<id>.wav`, for each `id|text` line of the file `prompts`.

    Always gives predicted_mos, which does not notice wrong sounds.
    wer: also cer_percent and wer_percent. Turn it off only for speech that is not English.
    natural: a folder of recordings of the same prompts, for mcd_dtw_db and f0_rmse_cents.
    speaker: a folder of any recordings of the intended speaker, for likeness.
    """
    program = os.environ.get("VOICEBUILDER_JUDGE")
    if not program:
        sys.exit("Set VOICEBUILDER_JUDGE to the program that scores speech.")
    command = [program, str(wav_dir), str(prompts)]
    if natural is not None:
        command += ["--natural", str(natural)]
    if speaker is not None:
        command += ["--speaker", str(speaker)]
    if not wer:
        command.append("--no-wer")
    try:
        result = subprocess.run(command, stdout=subprocess.PIPE, text=True, check=True)
    except (OSError, subprocess.CalledProcessError) as error:
        sys.exit(f"The program that VOICEBUILDER_JUDGE names failed: {error}")
    return json.loads(result.stdout)


def described(scores):
    """What `judge` gave, on one line."""
    parts = [form.format(scores[key]) for key, form in _FORMATS.items() if key in scores]
    if "cer_percent" not in scores:
        parts.append("intelligibility not measured")
    return ", ".join(parts)
