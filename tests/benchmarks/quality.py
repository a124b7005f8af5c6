"""The judge's scores for a voice, beside the voice that HTS trained on the same sentences.

python -m tests.benchmarks.quality VOICE [--rows NAME ...] [--lists test harvard]
"""

import argparse
from dataclasses import replace

from tests.benchmarks.scoring import LISTS, judge_baseline, judge_voice
from voicebuilder_core import Controls, Synthesis, load_voice

# Word errors take most of the judge's time, so the variations of a method get none.
ROWS = {
    "hmm": {"synthesis": Synthesis("hmm")},
    "hmm-no-gv": {"synthesis": Synthesis("hmm"), "controls": Controls(gv_strength=0), "wer": False},
    "hmm-newton": {"synthesis": Synthesis("hmm", gv_method="newton"), "wer": False},
    "trajectory": {"synthesis": Synthesis("trajectory")},
    "trajectory-newton": {"synthesis": Synthesis("trajectory", gv_method="newton"), "wer": False},
    "gp": {"synthesis": Synthesis("gp")},
    "trajectory-gp-prosody": {"synthesis": Synthesis("trajectory", prosody="gp"), "wer": False},
    "units": {"synthesis": Synthesis("units")},
    "units-untuned": {"synthesis": Synthesis("units"), "wer": False},
    "units-gp-prosody": {"synthesis": Synthesis("units", prosody="gp"), "wer": False},
}


def judge_row(voice, prompts, row):
    if row == "hts":
        return judge_baseline(prompts)
    if row == "units-untuned":
        voice = replace(voice, models={**voice.models, "units": voice.model("units").untuned()})
    return judge_voice(voice, prompts, **ROWS[row])


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("voice")
    parser.add_argument("--rows", nargs="+", choices=["hts", *ROWS], default=["hts", *ROWS])
    parser.add_argument("--lists", nargs="+", choices=LISTS, default=list(LISTS))
    arguments = parser.parse_args()
    voice = load_voice(arguments.voice)
    for prompts in arguments.lists:
        for row in arguments.rows:
            print(f"{prompts:8} {row:22} {judge_row(voice, prompts, row)}", flush=True)


if __name__ == "__main__":
    main()
