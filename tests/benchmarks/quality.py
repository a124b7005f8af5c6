"""The judge's scores for a voice, beside the voice that HTS trained on the same sentences.

python -m tests.benchmarks.quality VOICE [--rows NAME ...] [--lists test harvard]
"""

import argparse

from tests.benchmarks.scoring import LISTS, judge_baseline, judge_voice
from voicebuilder_core import Controls, Synthesis, load_voice

# Word errors take most of the judge's time, so the variations of a method get none.
ROWS = {
    "hmm": {"synthesis": Synthesis("hmm")},
    "hmm-no-gv": {"synthesis": Synthesis("hmm"), "controls": Controls(gv_strength=0), "wer": False},
    "hmm-newton": {"synthesis": Synthesis("hmm", gv_method="newton"), "wer": False},
    "trajectory": {"synthesis": Synthesis("trajectory")},
    "trajectory-newton": {"synthesis": Synthesis("trajectory", gv_method="newton"), "wer": False},
    "default": {},
}


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("voice")
    everything = ["hts", *(row for row in ROWS if row != "default")]
    parser.add_argument("--rows", nargs="+", choices=["hts", *ROWS], default=everything)
    parser.add_argument("--lists", nargs="+", choices=LISTS, default=list(LISTS))
    arguments = parser.parse_args()
    voice = load_voice(arguments.voice)
    for prompts in arguments.lists:
        for row in arguments.rows:
            scores = (
                judge_baseline(prompts)
                if row == "hts"
                else judge_voice(voice, prompts, **ROWS[row])
            )
            print(f"{prompts:8} {row:18} {scores}", flush=True)


if __name__ == "__main__":
    main()
