"""The judge's scores for a voice, beside the voice that HTS trained on the same sentences.

python -m tests.benchmarks.quality VOICE [--rows NAME ...] [--lists test harvard] [--speaker DIR]
"""

import argparse
from dataclasses import replace

from tests.benchmarks.scoring import LISTS, judge_baseline, judge_recordings, judge_voice
from voicebuilder_core import Controls, Synthesis, load_voice

PEERS = ("recordings", "hts")
ROWS = {
    "hmm": {"synthesis": Synthesis("hmm")},
    "hmm-no-gv": {"synthesis": Synthesis("hmm"), "controls": Controls(gv_strength=0)},
    "hmm-newton": {"synthesis": Synthesis("hmm", gv_method="newton")},
    "trajectory": {"synthesis": Synthesis("trajectory")},
    "trajectory-newton": {"synthesis": Synthesis("trajectory", gv_method="newton")},
    "gp": {"synthesis": Synthesis("gp")},
    "trajectory-gp-prosody": {"synthesis": Synthesis("trajectory", prosody="gp")},
    "units": {"synthesis": Synthesis("units")},
    "units-untuned": {"synthesis": Synthesis("units")},
    "units-gp-prosody": {"synthesis": Synthesis("units", prosody="gp")},
}


def judge_row(voice, prompts, row, speaker):
    if row == "recordings":
        return judge_recordings(speaker=speaker) if prompts == "test" else "there are none"
    if row == "hts":
        return judge_baseline(prompts, speaker=speaker)
    if row == "units-untuned":
        voice = replace(voice, models={**voice.models, "units": voice.model("units").untuned()})
    return judge_voice(voice, prompts, speaker=speaker, **ROWS[row])


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("voice")
    parser.add_argument("--rows", nargs="+", choices=[*PEERS, *ROWS], default=[*PEERS, *ROWS])
    parser.add_argument("--lists", nargs="+", choices=LISTS, default=list(LISTS))
    parser.add_argument("--speaker", help="a folder of the speaker's recordings, for likeness")
    arguments = parser.parse_args()
    voice = load_voice(arguments.voice)
    for prompts in arguments.lists:
        for row in arguments.rows:
            scores = judge_row(voice, prompts, row, arguments.speaker)
            print(f"{prompts:8} {row:22} {scores}", flush=True)


if __name__ == "__main__":
    main()
