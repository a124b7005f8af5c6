"""Guessing the legacy code page of text that is not Unicode."""

import contextlib
import re

# Most common first: a tie goes to the earlier page.
_LATIN_PAGES = ("cp1252", "cp1250", "cp1254", "mac_roman", "cp850", "iso8859_2", "cp1257")
# Pages of other alphabets, with their letters, roughly the commonest first.
_CYRILLIC_PAGES = ("cp1251", "koi8_r", "koi8_u", "cp866", "iso8859_5", "mac_cyrillic")
_LETTERS_OF_PAGE = {
    **dict.fromkeys(_CYRILLIC_PAGES, "оаеинтсрвлікмдпуяыјзьгбчйхжшюцїєщэёфъўљњћђџґ"),
    **dict.fromkeys(("cp1253", "iso8859_7"), "αοτενιρσπκμηυςλάίέόγωδήύχθφώβξζψϊϋΐΰ"),
    "cp1255": "יוהלמארתבשנעםדכחקפסןגטצזךףץ",
}
_OTHER_PAGES = (
    *_LETTERS_OF_PAGE,
    *("cp1256", "cp874", "cp932", "euc_jp", "gb18030", "big5", "cp949"),
)
# The accented letters of one language each. The right page yields few letters from outside one.
_ALPHABETS = (
    *("äöüßé", "àâæçéèêëîïôœùûü", "áéíóúñüªº", "áàâãçéêíóôõúªº", "àèéìòùçíïóú", "åäöé", "æøåé"),
    *("áðéíóúýþæö", "ąćęłńóśźż", "áčďéěíňóřšťúůýžäľĺôŕ", "áéíóöőúüű", "čćđšž", "ăâîşţ"),
    *("çğıöşüâî", "ąčęėįšųūž", "āčēģīķļņšūž", "äöõüšž"),
)
_PUNCTUATION = "‘’‚“”„–—…«»¡¿£€°©®§½¼¾\xa0"
_ODD_SIGN_RANK = 80


def guess_page(data: bytes) -> str | None:
    """The name of the page in which `data` looks most like writing."""
    high = sum(byte > 127 for byte in data)
    in_runs = sum(map(len, re.findall(rb"[\x80-\xff]{3,}", data)))
    kana = data.count(0x82) + data.count(0x83)  # in Shift JIS, whose second bytes may be ASCII
    if 2 * in_runs > high or kana > high / 4 > 5:
        # Whole words of high bytes: another script. Detectors are good at these, but take a few
        # accents in English for anything.
        from charset_normalizer import from_bytes

        words = b" ".join(re.findall(rb"[\x80-\xff][\x40-\xff]*", data))
        if best := from_bytes(words, cp_isolation=list(_OTHER_PAGES)).best():
            # Shift JIS makes half-width kana of almost any bytes, and few people write in them.
            narrow = 2 * len(re.findall("[\uff61-\uff9f]", str(best))) > len(str(best))
            is_alphabet = narrow or best.encoding in _LETTERS_OF_PAGE
            return _likeliest_alphabet(data) if is_alphabet else best.encoding
    oddities = {}
    for page in _LATIN_PAGES:
        with contextlib.suppress(UnicodeDecodeError):
            oddities[page] = _oddities(data.decode(page))
    return min(oddities, key=oddities.__getitem__, default=None)


def _likeliest_alphabet(data: bytes) -> str | None:
    """Detectors confuse these pages, some of which differ in only a few letters."""
    rarities = {}
    for page, letters in _LETTERS_OF_PAGE.items():
        with contextlib.suppress(UnicodeDecodeError):
            rarities[page] = _rarity(data.decode(page), letters)
    return min(rarities, key=rarities.__getitem__, default=None)


def _rarity(text: str, letters: str) -> int:
    """The sum of the non-ASCII signs' ranks among `letters`. A misplaced sign ranks far lower."""
    total = 0
    for before, sign, after in zip(f" {text}", text, f"{text[1:]} ", strict=False):
        if sign.isascii():
            continue
        if sign in _PUNCTUATION:
            # Greek's Ά is ’ in its other page, so a closing mark that opens a word counts.
            opens_well = sign in "‘“„«\xa0" or (sign in "’–—…" and before.isalpha())
            total += _ODD_SIGN_RANK if after.isalpha() and not opens_well else len(letters) // 2
        elif sign.lower() not in letters or (sign.isupper() and before.islower()):
            total += _ODD_SIGN_RANK
        else:
            total += letters.index(sign.lower()) + sign.isupper()
    return total


def _oddities(text: str) -> float:
    """How unlike writing the non-ASCII signs of `text` are."""
    letters, count = [], 0.0
    for match in re.finditer(r"[^\0-\x7f]", text):
        sign = match[0]
        before, after = text[match.start() - 1 : match.start()], text[match.end() : match.end() + 1]
        in_word = before.isalpha() and after.isalpha()
        if sign.isalpha():
            letters.append(sign.lower()[0])
            count += 2 * (sign.isupper() and before.islower())
            count += 0.5 * (sign.isupper() and not before.isalpha())
        elif sign not in _PUNCTUATION or (in_word and sign not in "’–—…\xa0"):
            count += 2
        elif sign in "–—…‚„" and after.isalpha():
            count += 0.25
    return count + min(sum(sign not in own for sign in letters) for own in _ALPHABETS)
