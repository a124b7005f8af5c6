"""Score normalisation on LJ Speech's lines that hold digits, and time text to contexts."""

import argparse
import os
import re
import time
from pathlib import Path

from voicebuilder_core.text.contexts import contexts
from voicebuilder_core.text.languages import front_end


def rows(folder):
    lines = (folder / "prompts" / "ljspeech_text.csv").read_text(encoding="utf-8").splitlines()
    return [line.split("|") for line in lines]


def plain_words(text):
    return re.findall(r"[a-z]+", text.lower().replace("'", ""))


def misreadings(table):
    """What was said and what the last column has, for each line with digits; and their number."""
    english = front_end()
    with_digits = [row for row in table if re.search(r"\d", row[1])]
    pairs = [
        (
            plain_words(" ".join(word.text for word in english.read(row[1]).words)),
            plain_words(row[-1]),
        )
        for row in with_digits
    ]
    return [pair for pair in pairs if pair[0] != pair[1]], len(pairs)


def milliseconds_per_ten_words(table):
    english, words, start = front_end(), 0, time.process_time()
    for row in table:
        for sentence in english.sentences(row[1]):
            contexts(sentence, english.phone_set)
            words += len(sentence.words)
    return (time.process_time() - start) / words * 10_000


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--show", action="store_true", help="list the misread even lines")
    show = parser.parse_args().show
    table = rows(Path(os.environ["VOICEBUILDER_TEST_DATA"]))
    for name in ("first reading", "words already looked up"):
        print(
            f"to contexts, {name}: {milliseconds_per_ten_words(table[:2000]):.2f} ms per ten words"
        )
    for name, part in (("even (development)", table[1::2]), ("odd", table[::2]), ("all", table)):
        wrong, total = misreadings(part)
        print(f"{name} lines: {total - len(wrong)} of {total} right, {1 - len(wrong) / total:.1%}")
    for said, expected in misreadings(table[1::2])[0] if show else []:
        print(f"\nsaid:     {' '.join(said)}\nexpected: {' '.join(expected)}")


if __name__ == "__main__":
    main()
