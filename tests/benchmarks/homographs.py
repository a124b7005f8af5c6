"""Score homographs on sentences that were not trained on, beside two baselines.

python -m tests.benchmarks.homographs FOLDER [--show]

FOLDER keeps a copy of the first release, which chose by word lists.
"""

import argparse
import json
import os
import re
import subprocess
import sys
import time
from pathlib import Path

from tests.benchmarks import first_release
from voicebuilder_core.text.english import homograph_classifier
from voicebuilder_core.text.english.homograph_readings import readings
from voicebuilder_core.text.languages import front_end

LABEL = re.compile(r"\{(\S+) (\S+)\}")
CASES = {"as written": str, "lower case": str.lower, "capitals": str.upper}
# Both releases run this, from [text, offset of the homograph] to its syllables.
READER = """
import json, sys
from voicebuilder_core.text.languages import front_end
for text, offset in json.load(sys.stdin):
    word = next(word for word in front_end().read(text).words if word.span[1] > offset)
    print(json.dumps([(part.phones, part.stress) for part in word.pronunciations[0]]))
"""


def labelled():
    """Per part of the file, its sentences: the text, the homograph's offset, it and its reading."""
    text = Path(__file__).with_suffix(".txt").read_text(encoding="utf-8")
    return {
        name: [
            (LABEL.sub(r"\1", line), found.start(), found[1].lower(), found[2])
            for line in lines.splitlines()
            if (found := LABEL.search(line))
        ]
        for name, lines in re.findall(r"^\[(.+)\]\n([^[]*)", text, re.MULTILINE)
    }


def said(tree, cases, recase):
    paths = os.pathsep.join(str(tree / part) for part in ("core", "resources"))
    output = subprocess.check_output(
        [sys.executable, "-P", "-c", READER],
        input=json.dumps([(recase(text), offset) for text, offset, _, _ in cases]),
        env=os.environ | {"PYTHONPATH": paths},
        text=True,
    )
    return [json.loads(line) for line in output.splitlines()]


def nearest_reading(word, syllables):
    """By the place of the main stress and then by phones, so that a variant counts as right."""

    def outline(parts):
        stresses = [stress for _, stress in parts]
        phones = {(index, phone) for index, (own, _) in enumerate(parts) for phone in own}
        return (len(parts), stresses.index(1)), phones

    def distance(reading):
        shape, phones = outline([(part.phones, part.stress) for part in reading.pronunciation])
        return shape != heard[0], len(phones ^ heard[1])

    heard = outline(syllables)
    return min(readings(word), key=distance).name


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--show", action="store_true", help="list the misread tuning sentences")
    arguments = parser.parse_args()
    trees = {"model": first_release.ROOT, "word lists": first_release.checkout(arguments.folder)}
    for part, cases in labelled().items():
        commonest = sum(readings(word)[0].name == name for _, _, word, name in cases)
        print(f"{part}, {len(cases)} sentences\n  commonest reading: {commonest / len(cases):.1%}")
        for system, tree in trees.items():
            for form, recase in CASES.items():
                pairs = zip(cases, said(tree, cases, recase), strict=True)
                wrong = [case[0] for case, own in pairs if nearest_reading(case[2], own) != case[3]]
                print(f"  {system}, {form}: {1 - len(wrong) / len(cases):.1%}")
                if arguments.show and (part, system, recase) == ("tuning", "model", str):
                    print("\n".join(f"    {text}" for text in wrong))

    english = front_end()
    english.read("Warm up.")
    start = time.process_time()
    english.read("They record it.")
    loaded = time.process_time()
    for text, *_ in cases:
        english.read(text)
    each = (time.process_time() - loaded) / len(cases)
    size = homograph_classifier.MODEL_PATH.stat().st_size
    print(f"{size / 1e6:.2f} MB; {(loaded - start) * 1e3:.0f} ms for the first homograph", end="; ")
    print(f"then {each * 1e3:.1f} ms to read a sentence")


if __name__ == "__main__":
    main()
