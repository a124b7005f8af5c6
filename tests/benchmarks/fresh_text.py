"""Score the reading of held-out lines in eight languages, and of English homographs.

Both sets are model-labelled, and were written before the rules that they test. Do not tune on them.

fresh_lines.tsv has a language, a kind, a text and its `readings`: the whole line in plain words,
where `(a|b c|)` is a choice that may be empty or nest, and a lone capital is a letter's name. A
line is right if it has the phones that the same front end gives to one of its readings. So this
tests which words are said, and not how well the dictionary knows them.

homographs.tsv has a sentence, a word in it, and the word's right and wrong phones in ARPAbet.
"""

import argparse
import csv
import os
import re
import subprocess
import sys
from collections import defaultdict
from difflib import SequenceMatcher
from pathlib import Path

from tests.benchmarks import first_release
from voicebuilder_core.errors import TextError
from voicebuilder_core.text.languages import front_end
from voicebuilder_core.text.ssml import passages

DATA = Path(__file__).parent / "data"

_INNERMOST_CHOICE = re.compile(r"\(([^()]*)\)")
_LONE_CAPITAL = re.compile(r"(?<![\w'])[A-Z](?!\w)")
_LETTER_A = '<phoneme alphabet="ipa" ph="ˈeɪ">A</phoneme>'  # or it may be read as the article
_FINE_MARKS = str.maketrans("", "", "ːʲ")
_REDUCED_VOWELS = {"AH0", "IH0"}  # dictionaries use either for the same sound
_SECONDARY_STRESS_COST = 0.25  # of a wrong phone, or of a misplaced main stress


def rows(path):
    with path.open(encoding="utf-8", newline="") as file:
        return list(csv.DictReader(file, delimiter="\t", quoting=csv.QUOTE_NONE))


def expand(readings):
    """Every reading that the choices allow."""
    choice = _INNERMOST_CHOICE.search(readings)
    if not choice:
        if not re.fullmatch(r"(?:[^\W\d_]|[ '-])+", readings):
            raise ValueError(f"This reading is not plain words with balanced choices: {readings}")
        return [" ".join(readings.split())]
    before, after = readings[: choice.start()], readings[choice.end() :]
    found = (one for option in choice[1].split("|") for one in expand(before + option + after))
    return list(dict.fromkeys(found))


def spoken(text, reader):
    """The words that `say` would speak. A text that is refused has none."""
    try:
        return [word for passage in passages(text, reader) for word in passage.sentence.words]
    except TextError:
        return []


def is_right(said, readings, reader):
    """Whether the words `said` sound like one of the readings."""
    for reading in expand(readings) if said else ():
        for text in dict.fromkeys([respaced(reading, said), reading]):
            if reader.language.lower().startswith("en") and re.search(r"\bA\b", text):
                text = "<speak>" + re.sub(r"\bA\b", _LETTER_A, text) + "</speak>"
            if sound_alike(said, spoken(text, reader)):
                return True
    return False


def respaced(reading, said):
    """The reading with the spaces, hyphens and pauses of `said`, if their letters are the same.

    These change the sounds at the edges of words, and "fünf hundert" is as good as "fünfhundert".
    Letters that are spelled out are never joined into a word, nor is a word parted into letters.
    """
    match = re.fullmatch("[ -]?".join(f"({_pattern(word)})" for word in said), reading, re.I)
    if not match:
        return reading
    pieces = []
    for word, piece in zip(said, match.groups(), strict=True):
        kept = _is_figure(word) or _LONE_CAPITAL.search(piece) or piece.lower() == word.text
        pieces.append((piece if kept else word.text) + "," * word.pause_after)
    return " ".join(pieces).removesuffix(",")


def _pattern(word):
    if _is_figure(word):
        return r"\b\w.*?\b"
    letters = re.sub("[ .-]", "", word.text).replace("’", "'")
    pattern = "[ -]?".join(map(re.escape, letters))
    return rf"\b{pattern}\b" if len(letters) == 1 else pattern


def _is_figure(word):
    """Whether digits were left for eSpeak NG to read."""
    return any(map(str.isdigit, word.text))


def sound_alike(said, wanted):
    """The same phones, apart from stress, pauses and the edges of words.

    eSpeak NG has its own phones for digits, which differ a little from those that it gives to the
    same words in letters. So a figure may differ by a phone here and there, but not at its end,
    which carries the grammar.
    """
    ours, theirs = _phones(said), _phones(wanted)
    loose = [
        _is_figure(word) and place < len(word.phones)
        for word in said
        for place in range(1, len(word.phones) + 1)
    ]
    if not any(loose):
        return ours == theirs
    ours, theirs = ([phone.translate(_FINE_MARKS) for phone in one] for one in (ours, theirs))
    for kind, start, end, first, last in SequenceMatcher(None, ours, theirs, False).get_opcodes():
        most = 2 if kind == "replace" else 1
        touched = loose[start:end] or [start > 0 and loose[start - 1]]
        if kind != "equal" and not (all(touched) and max(end - start, last - first) <= most):
            return False
    return True


def _phones(words):
    """The English "ax" is "ah" without stress."""
    return ["ah" if phone == "ax" else phone for word in words for phone in word.phones]


def distance(one, other):
    """The edit distance between two lists of ARPAbet symbols, with stress."""
    costs = list(range(len(other) + 1))
    for row, symbol in enumerate(one, 1):
        above, costs = costs, [row]
        for column, wanted in enumerate(other):
            changed = above[column] + _difference(symbol, wanted)
            costs.append(min(changed, above[column + 1] + 1, costs[column] + 1))
    return costs[-1]


def _difference(one, other):
    if {one, other} <= _REDUCED_VOWELS:
        return 0
    phones = one.rstrip("012") != other.rstrip("012")
    if one.endswith("1") != other.endswith("1"):
        return phones + 1
    return phones + _SECONDARY_STRESS_COST * (one.endswith("2") != other.endswith("2"))


def homograph_result(row, english):
    """Whether the word is nearer to its right phones than to the wrong ones, and what was said."""
    words = [word for word in spoken(row["sentence"], english) if word.text == row["word"]]
    if len(words) != 1:
        return False, f"the word {len(words)} times"
    said = english.format_entry(words[0].pronunciations[0])
    right, wrong = (
        min(distance(said.split(), form.split()) for form in row[column].split("|"))
        for column in ("phones", "other")
    )
    return right < wrong, said


def score_lines(path, show):
    by_language, by_kind, readers = defaultdict(list), defaultdict(list), {}
    for row in rows(path):
        language = row["language"]
        if language not in readers:
            readers[language] = front_end(language)
        said = spoken(row["text"].replace("\\n", "\n"), readers[language])
        right = is_right(said, row["readings"], readers[language])
        by_language[language].append(right)
        by_kind[row["kind"]].append(right)
        if show and not right:
            print(f"{language}: {row['text']}\n  said:   {' '.join(word.text for word in said)}")
            print(f"  phones: {' '.join(''.join(word.phones) for word in said)}")
            print(f"  wanted: {row['readings']}")
    for name, results in (*by_language.items(), *sorted(by_kind.items())):
        report(f"  {name}", results)
    report("lines", [right for results in by_language.values() for right in results])


def score_homographs(path, show):
    english, results = front_end(), []
    for row in rows(path):
        right, said = homograph_result(row, english)
        results.append(right)
        if show and not right:
            print(f"{row['sentence']}\n  said:   {said}\n  wanted: {row['phones']}")
    report("homographs", results)


def report(name, results):
    print(f"{name}: {sum(results)} of {len(results)} right, {sum(results) / len(results):.1%}")


def score_first_release(folder, lines, homographs):
    """This benchmark again, in a process that imports the first release's engine."""
    tree = first_release.checkout(folder)
    paths = os.pathsep.join(str(tree / part) for part in ("core", "resources"))
    files = ["--lines", lines.resolve(), "--homographs", homographs.resolve()]
    print("\nThe first release:", flush=True)
    subprocess.run(
        [sys.executable, "-m", "tests.benchmarks.fresh_text", *files],
        cwd=first_release.ROOT,
        env=os.environ | {"PYTHONPATH": paths},
        check=True,
    )


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--lines", type=Path, default=DATA / "fresh_lines.tsv")
    parser.add_argument("--homographs", type=Path, default=DATA / "homographs.tsv")
    parser.add_argument("--show", action="store_true", help="list what is misread")
    parser.add_argument(
        "--baseline", type=Path, metavar="FOLDER", help="also score the first release, kept here"
    )
    arguments = parser.parse_args()
    score_lines(arguments.lines, arguments.show)
    score_homographs(arguments.homographs, arguments.show)
    if arguments.baseline:
        score_first_release(arguments.baseline, arguments.lines, arguments.homographs)


if __name__ == "__main__":
    main()
