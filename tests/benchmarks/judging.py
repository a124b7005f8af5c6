"""Where benchmarks find real speech, and the program that scores what they make."""

import json
import os
import subprocess
import sys
from pathlib import Path


def data_folder():
    """The folder that VOICEBUILDER_TEST_DATA names."""
    folder = os.environ.get("VOICEBUILDER_TEST_DATA")
    if not folder or not Path(folder).is_dir():
        sys.exit("Set VOICEBUILDER_TEST_DATA to the folder that holds arctic_slt and prompts.")
    return Path(folder)


def judge(wav_dir, prompts, natural=None, wer=True):
    """Scores of `wav_dir/<id>.wav`, for each `id|text` line of the file `prompts`.

    Gives predicted_mos; wer_percent if `wer`; and mcd_dtw_db and f0_rmse_cents if `natural`
    is a folder of recordings of the same prompts.
    """
    program = os.environ.get("VOICEBUILDER_JUDGE")
    if not program:
        sys.exit("Set VOICEBUILDER_JUDGE to the program that scores speech.")
    command = [program, str(wav_dir), str(prompts)]
    if natural is not None:
        command += ["--natural", str(natural)]
    if not wer:
        command.append("--no-wer")
    try:
        result = subprocess.run(command, stdout=subprocess.PIPE, text=True, check=True)
    except (OSError, subprocess.CalledProcessError) as error:
        sys.exit(f"The program that VOICEBUILDER_JUDGE names failed: {error}")
    return json.loads(result.stdout)
