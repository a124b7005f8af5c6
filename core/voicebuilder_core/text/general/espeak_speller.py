"""The sounds of a phrase's words, from eSpeak NG."""

import functools
import re
import unicodedata
from collections.abc import Sequence
from dataclasses import replace
from difflib import SequenceMatcher
from itertools import groupby
from typing import NamedTuple

from voicebuilder_core.text.general import espeak, ipa, resources, sandhi
from voicebuilder_core.text.general.apostrophes import Apostrophes
from voicebuilder_core.text.general.syllables import Sound
from voicebuilder_core.text.general.writing import SpeltWord, WrittenWord, is_ideograph

# Where a phoneme has no IPA name, parts of eSpeak NG's own show through.
_LEAKS = {
    **{"ts.": "ʈʂ", "s.": "ʂ", "z.": "ʐ", "r.": "ɽ", "i.": "ɨ", "nɡ": "ŋ", "n^": "ɲ", 'u"': "ʉ"},
    **{"A": "ɑ", "N": "ŋ", "S": "ʃ", "X": "χ", "Z": "ʒ", "Φ": "ɸ", "ε": "ɛ", "g": "ɡ", "ʦ": "ts"},
    **{":": "ː", "?": "ʔ", "`": "ʼ", "[": "\u032a", "#": "\u0325", "\u0361": ""},
}
_LEAK = re.compile("|".join(map(re.escape, _LEAKS)) + r"|[^a-z\x80-\U0010ffff]")
_SWITCH = re.compile(r"\([\w-]+\)")  # to another language's rules, and back
_MARK_NAMES = {".": "point", ",": "comma"}  # for a language that has no word of its own
_DIGITS = tuple(range(10))
_NUMBERS = (
    *range(100),
    *(n * 10**k + rest for k in range(2, 9) for n in (1, 2, 9) for rest in (0, 2)),
)
_STRESSES = {"ˈ": 1, "ˌ": 2}


class _Said(NamedTuple):
    words: tuple[tuple[Sound, ...], ...]
    foreign: bool


class EspeakSpeller:
    """See `front_end.Speller`."""

    def __init__(self, language: espeak.EspeakLanguage) -> None:
        self._language = language
        self._scripts = resources.scripts(language.tag)
        self.tonal = resources.has(language.tag, "tones")
        self._apostrophes = Apostrophes(language.tag)
        self._tells_apart = functools.cache(self._are_distinct)
        self._alone = functools.lru_cache(maxsize=8192)(self._say)

    def can_say(self, character: str) -> bool:
        if character.isdecimal():
            return self._tells_apart(_DIGITS)
        if unicodedata.category(character)[0] not in "LM":
            return True
        script = re.split("[ -]", unicodedata.name(character, "?"))[0]
        return script in self._scripts or script in (
            "COMBINING",
            "MODIFIER",
            "FEMININE",
            "MASCULINE",
        )

    def spell(self, phrase: Sequence[WrittenWord]) -> list[SpeltWord]:
        """The phrase is read as a whole, for liaison, sandhi and weak forms. eSpeak NG does not
        say which sounds came from which word, so they are matched with each word said alone."""
        given = [replace(word, text=self._respelt(word.text)) for word in phrase]
        alone = [self._alone(word.text) for word in given]
        together = self._say(_joined(given)).words if len(phrase) > 1 else alone[0].words
        shares = _share_out(together, [said.words for said in alone])
        if self._language.tag == "cmn":
            shares = sandhi.with_sandhi([word.text for word in phrase], shares)
        spelt = []
        for written, said, share in zip(phrase, alone, shares, strict=True):
            sounds = share or [sound for word in said.words for sound in word]
            sounds = self._apostrophes.restored(written.text, sounds)
            if written.stressed is not None:
                sounds = self._restressed(sounds, written.text.lower(), written.stressed)
            # eSpeak NG takes the stress off the words that it lists as small ones.
            weak = not self.tonal and all(sound.stress != 1 for sound in sounds)
            spelt.append(SpeltWord(sounds, guessed=said.foreign, weak=weak))
        return spelt

    def _are_distinct(self, numbers: tuple[int | str, ...]) -> bool:
        """Some languages' rules lack words for numbers, and leave those parts out unsaid."""
        said = {espeak.phonemes(str(number), self._language).strip() for number in numbers}
        return len(said - {""}) == len(numbers)

    def _respelt(self, text: str) -> str:
        """So that eSpeak NG says what is meant."""
        mark = re.search(r"\d([.,])\d", text)
        if mark and not self._tells_apart(tuple(f"44{mark[1]}{digit}" for digit in _DIGITS)):
            text = re.sub(r"(?<=\d)[.,](?=\d)", f" {_MARK_NAMES[mark[1]]} ", text)
        if re.search(r"\d\d", text) and not self._tells_apart(_NUMBERS):
            return re.sub(r"(?<=\d)(?=\d)", " ", text)
        if text in ("A", "A's") and self._language.tag.startswith("en"):
            return f"eigh{text[1:]}"  # the letter, which it would take for the article
        if self._language.tag.startswith("ru"):
            return _with_yo().get(text.lower(), text)
        if self._language.tag == "he":  # it knows a dagesh only before its letter's vowel
            return re.sub("([\u05b0-\u05bb])([\u05bc\u05c1\u05c2]+)", r"\2\1", text)
        return self._apostrophes.for_espeak(text)

    def _restressed(self, sounds: list[Sound], text: str, letter: int) -> list[Sound]:
        """eSpeak NG ignores a mark of stress, and has weakened the vowel if it stressed another."""
        vowels = [index for index, one in enumerate(text) if ipa.is_vowel(one) or index == letter]
        nuclei = [index for index, sound in enumerate(sounds) if sound.stress is not None]
        if len(vowels) != len(nuclei) or sounds[place := nuclei[vowels.index(letter)]].stress == 1:
            return sounds
        syllable = self._alone(text[max(letter - 1, 0) : letter + 1]).words
        full = [sound for word in syllable for sound in word if sound.stress is not None]
        sounds = [replace(sound, stress=sound.stress and 0) for sound in sounds]
        sounds[place] = replace(full[-1] if full else sounds[place], stress=1)
        return sounds

    def _say(self, text: str) -> _Said:
        output = espeak.phonemes(text, self._language)
        symbols = [word.split(espeak.SEPARATOR) for word in _SWITCH.sub("", output).split(" ")]
        tones = self._tones(text, symbols) if self.tonal else {}
        words = []
        for number, word in enumerate(symbols):
            sounds: list[Sound] = []
            for index, symbol in enumerate(word):
                _add(sounds, symbol, tones.get((number, index), ""))
            words.append(tuple(sounds))
        return _Said(tuple(filter(None, words)), bool(_SWITCH.search(output)))

    def _tones(self, text: str, symbols: list[list[str]]) -> dict[tuple[int, int], str]:
        """The IPA has only a tone's first digit, which cannot tell Mandarin's 55 from 51."""
        output = _SWITCH.sub("", espeak.phonemes(text, self._language, ipa=False))
        names = iter(re.findall(r"(?<=[^\d\s',])\d+(?=\s|$)", output))
        tones = {}
        for number, word in enumerate(symbols):
            for index, symbol in enumerate(word):
                if match := re.search(r"(?<=[^ˈˌ])[\dɜ]$", symbol):  # 3 comes out as ɜ
                    digit = match[0].replace("ɜ", "3")
                    name = next(names, digit)
                    tones[number, index] = name if name.startswith(digit) else digit
        return tones


@functools.cache
def _with_yo() -> dict[str, str]:
    """Common Russian words with ё, by the spelling without its dots, which no other word has."""
    words = resources.table("languages")["russian with yo"].split()
    return {word.replace("ё", "е"): word for word in words}


def _joined(phrase: Sequence[WrittenWord]) -> str:
    pieces = []
    for before, word in zip([None, *phrase], phrase, strict=False):
        text = word.text
        if before and before.abbreviated:
            text = text.lower()  # or eSpeak NG would take the dot for a sentence's end
        unspaced = before and is_ideograph(before.text[-1]) and is_ideograph(text[0])
        pieces += ["" if unspaced else " ", text, "." * word.abbreviated]
    return "".join(pieces).strip()


def _add(sounds: list[Sound], symbol: str, tone: str) -> None:
    """A phoneme such as "ja" or "onɡ" is parted into its consonant and its vowel."""
    stress = _STRESSES.get(symbol[:1], 0)
    symbol = symbol[: -1 if tone else None].lstrip("ˈˌ")
    phones = _phones(symbol)
    if phones and sounds and not any(map(ipa.is_letter, unicodedata.normalize("NFD", phones[0]))):
        sounds[-1] = replace(sounds[-1], phone=sounds[-1].phone + phones[0])  # a mark alone: ʲ
        return
    phones = tuple("j" if phone == "ʲ" else phone for phone in phones)  # opening a word
    nuclei = [phone for phone in phones if ipa.is_vowel(phone)] or phones[: bool(stress or tone)]
    sounds += [Sound(one, stress, tone) if one in nuclei[:1] else Sound(one) for one in phones]


@functools.lru_cache(maxsize=1024)
def _phones(symbol: str) -> tuple[str, ...]:
    text = _LEAK.sub(lambda match: _LEAKS.get(match[0], ""), symbol)
    runs = groupby(ipa.segments(text), key=lambda part: ipa.is_vowel_letter(_base(part)))
    return tuple("".join(parts) for _, parts in runs)


def _base(phone: str) -> str:
    return unicodedata.normalize("NFD", phone)[0]


def _share_out(
    together: Sequence[Sequence[Sound]], alone: Sequence[Sequence[Sequence[Sound]]]
) -> list[list[Sound]]:
    """`alone` has, for each written word, the words that it is said with."""
    sounds = [sound for word in together for sound in word]
    if len(together) == sum(map(len, alone)):
        words = iter(together)
        return [[sound for _ in said for sound in next(words)] for said in alone]
    expected = [(s.phone, owner) for owner, said in enumerate(alone) for w in said for s in w]
    shares: list[list[Sound]] = [[] for _ in alone]
    matcher = SequenceMatcher(None, [e[0] for e in expected], [s.phone for s in sounds], False)
    for _, first, stop, start, end in matcher.get_opcodes() if expected else ():
        for index in range(start, end):
            # A sound that is added, as in liaison, goes with the word before it.
            place = first + (index - start) * (stop - first) // (end - start) - (first == stop)
            shares[expected[max(place, 0)][1]].append(sounds[index])
    return shares
