"""Where a reader would draw breath in a long stretch of words."""

from collections.abc import Sequence

from voicebuilder_core.text import intonation
from voicebuilder_core.text.english.resources import word_list

LONGEST_SENTENCE = 40  # words
_LONGEST_PHRASE = 16
_SHORTEST_PART = 4


def pauses(words: Sequence[str], punctuation: Sequence[str]) -> list[bool]:
    """Per word, whether a pause follows: at punctuation, at the end, and within long phrases."""
    silent = (intonation.NO_MARK, intonation.QUOTE)
    flags = [intonation.punctuation_kind(marks) not in silent for marks in punctuation[:-1]]
    flags.append(True)
    start = 0
    for end in [index + 1 for index, flag in enumerate(flags) if flag]:
        for cut in cuts(words[start:end], _LONGEST_PHRASE):
            flags[start + cut - 1] = True
        start = end
    return flags


def cuts(words: Sequence[str], longest: int) -> list[int]:
    """Indices that divide the words into parts of at most `longest`."""
    found = [0]
    while len(words) - found[-1] > longest:
        found.append(found[-1] + best_cut(words[found[-1] : found[-1] + longest + _SHORTEST_PART]))
    return found[1:]


def best_cut(words: Sequence[str]) -> int:
    """The index of the word that best starts a second part. Words may end in punctuation."""

    def merit(index: int) -> float:
        imbalance = abs(index / len(words) - 0.5)
        return _boundary_strength(words[index - 1].lower(), words[index].lower()) - 4 * imbalance

    return max(range(_SHORTEST_PART, len(words) - _SHORTEST_PART + 1), key=merit)


def _boundary_strength(before: str, after: str) -> int:
    clause_openers, phrase_openers = word_list("clause_openers"), word_list("phrase_openers")
    last = before.rstrip("\"')”’")[-1:]
    if last in (";", ":", "—"):
        return 10
    if last == ",":
        return 8 if after in clause_openers else 2 if after[:1].isdigit() else 7
    leans_on_next = any(
        before in group for group in (clause_openers, phrase_openers, word_list("leaning"))
    )
    if leans_on_next or last == "." or last.isdigit() or after[:1].isdigit():
        return -4
    if after in clause_openers:
        return 4
    return 3 if after in phrase_openers else 1 if after in word_list("leaning") else 0
