"""Score normalisation on LJ Speech's lines that hold digits, and time the front end."""

import argparse
import os
import re
import time
from pathlib import Path

from voicebuilder_core.text.contexts import contexts
from voicebuilder_core.text.languages import front_end
from voicebuilder_core.text.ssml import passages

MIXED = (
    "Dr. Lee read **the record** on 3/14/2024 at 9:30 pm, and paid $12.50 for 3 kg 🎉. "
    "If x ≠ 2*3, call (415) 555-0132 or see [the guide](https://example.com) in <b>Salem, OR</b>. "
)
SHAPES = {"in sentences": MIXED * 20, "without full stops": MIXED.replace(". ", " ") * 20}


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


def seconds_to_read(text, language):
    reader, start = front_end(language), time.process_time()
    for _ in passages(text, reader):
        pass
    return time.process_time() - start


def print_growth():
    """Time is linear in the text's length if each multiple costs about that many times as much."""
    for language in ("en", "de"):
        for shape, text in SHAPES.items():
            seconds_to_read(text, language)  # loads the models and compiles the patterns
            once, *longer = (seconds_to_read(text * times, language) for times in (1, 4, 16))
            print(
                f"{language}, {len(text):,} characters {shape}: {1000 * once:.0f} ms; 4 and 16"
                f" times as many take {longer[0] / once:.1f} and {longer[1] / once:.1f} times that"
            )


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--show", action="store_true", help="list the misread even lines")
    show = parser.parse_args().show
    table = rows(Path(os.environ["VOICEBUILDER_TEST_DATA"]))
    for name in ("first reading", "words already looked up"):
        print(
            f"to contexts, {name}: {milliseconds_per_ten_words(table[:2000]):.2f} ms per ten words"
        )
    print_growth()
    for name, part in (("even (development)", table[1::2]), ("odd", table[::2]), ("all", table)):
        wrong, total = misreadings(part)
        print(f"{name} lines: {total - len(wrong)} of {total} right, {1 - len(wrong) / total:.1%}")
    for said, expected in misreadings(table[1::2])[0] if show else []:
        print(f"\nsaid:     {' '.join(said)}\nexpected: {' '.join(expected)}")


if __name__ == "__main__":
    main()
