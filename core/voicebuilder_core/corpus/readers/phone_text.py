"""Telling phones from words, so that a column of phones is never read as text."""

import re
from collections.abc import Sequence
from dataclasses import replace

from voicebuilder_core.corpus.readers.entries import TranscriptEntry
from voicebuilder_core.corpus.readers.transcripts import Hints

_ARPABET = re.compile(
    r"(?:A[AEHOWXY]|E[HRY]|I[HXY]|O[WY]|U[HW])[012]?|[CDHJSTZ]H|NG|DX|[BDFGKLMNPRSTVWYZ]|"
    r"SP|SIL|SPN|PAU",
    re.IGNORECASE,
)
_SYMBOL = re.compile(r"[^\W\d_]{1,2}[\d:ː]?|sil|pau|spn")
_SYLLABLE_WITH_TONE = re.compile(r"[a-zü]{1,6}[1-6]")
_SAMPA_WORD = re.compile(r'[@{]|\w:\w|[a-z][A-Z]|^["%]\w.*:')
_GAPS = re.compile(r"[\s_|{}\[\]/,.;!?#'\"-]+")
_STRESS_MARK = re.compile("[ˈˌ]")
# Without the letters of IPA that alphabets have taken up, such as ɛ, ɔ, ə, ŋ and ð.
_IPA_ONLY = frozenset("ːɐɑɒɕɚɜɝɡɪɫɭɯɰɴɸɹɻɾʀʁʂʃʈʊʌʎʏʐʑʒʝʤʧʰʲβθχ")
_BRACKETED = re.compile(r"\{([^{}]{1,500})\}|\[\[([^\[\]]{1,500})\]\]")
_FEWEST_SYMBOLS = 5  # fewer may be letters that are spelt out
_SAMPLE, _LONGEST_TEXT = 200, 1000


def holds_phones(texts: Sequence[str]) -> bool:
    """Whether most are written in IPA, ARPAbet, SAMPA, or other symbols with spaces between."""
    sample = [text[:_LONGEST_TEXT] for text in texts if text][:_SAMPLE]
    return 2 * sum(map(_is_phones, sample)) > len(sample) or _is_plain_ipa("".join(sample))


def is_pronunciation(text: str) -> bool:
    """Phones, or syllables with tone numbers. Those can be read, but yield to ordinary text."""
    tokens = _tokens(text)
    toned = sum(bool(_SYLLABLE_WITH_TONE.fullmatch(token)) for token in tokens)
    return (toned > 1 and toned >= 0.8 * len(tokens)) or _is_phones(text[:_LONGEST_TEXT])


def without_phones(
    entries: Sequence[TranscriptEntry], hints: Hints, *, column: str = ""
) -> tuple[TranscriptEntry, ...]:
    """With a fault for each entry that has phones in place of words, unless the user chose them."""
    is_chosen = hints.choices.text_column if column else hints.choices.transcript
    if hints.letters or is_chosen or not holds_phones([entry.text for entry in entries]):
        return tuple(map(_without_inline_phones, entries))
    fault = (
        f"{f'column {column}' if column else 'it'} holds phones, not words. Give the words as "
        "they are written. If the language is written in these signs, use --phones letters."
    )
    return tuple(replace(entry, text="", fault=entry.fault or fault) for entry in entries)


def _without_inline_phones(entry: TranscriptEntry) -> TranscriptEntry:
    """Taking "{S T IY1 L Z}" for a note would drop a word that is spoken."""
    for match in _BRACKETED.finditer(entry.text if len(entry.text) < _LONGEST_TEXT else ""):
        inside = match[1] or match[2]
        tokens = _tokens(inside)
        is_arpabet = all(map(_ARPABET.fullmatch, tokens)) and re.search(r"\w \w|\w\d", inside)
        if is_arpabet or _STRESS_MARK.search(inside) or _IPA_ONLY.intersection(inside) - {*"βθχ"}:
            fault = f"{match[0][:60]} holds phones, not words. Write the word in its place."
            return replace(entry, fault=entry.fault or fault)
    return entry


def _tokens(text: str) -> list[str]:
    return [token for token in _GAPS.split(text[:_LONGEST_TEXT]) if token]


def _is_phones(text: str) -> bool:
    if _STRESS_MARK.search(text):
        return True
    tokens, words = _tokens(text), text.split()
    stressed = any(token[-1].isdigit() for token in tokens)
    if len(tokens) > 1 and stressed and all(map(_ARPABET.fullmatch, tokens)):
        return True
    if len(words) > 2 and 2 * sum(bool(_SAMPA_WORD.search(word)) for word in words) > len(words):
        return text.isascii()
    # Chinese and Korean may have a space after each sign, and are words all the same.
    symbols = sum(bool(_SYMBOL.fullmatch(token)) and token[0] < "\u0370" for token in tokens)
    singles = [token for token in tokens if len(token) == 1]
    is_spelt_out = len(singles) == len(tokens) and not any(map(str.islower, singles))
    # "Go to it or do so" has short words too, but few as short as most consonants' symbols.
    is_short = symbols >= max(_FEWEST_SYMBOLS, 0.9 * len(tokens)) and 4 * len(singles) > len(tokens)
    return is_short and not is_spelt_out


def _is_plain_ipa(text: str) -> bool:
    """IPA without stress marks: lower-case Latin letters, among several that only it has."""
    own = [sign for sign in text if sign in _IPA_ONLY]
    latin = len(re.findall("[a-z]", text))
    capitals = sum(map(str.isupper, text))
    return len(set(own)) >= 3 and 0.03 * latin < len(own) < latin and 10 * capitals < len(own)
