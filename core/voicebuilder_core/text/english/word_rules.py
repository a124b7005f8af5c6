"""Rules for addresses, abbreviations, Roman numerals, capitals, notes and symbols."""

import re
from collections.abc import Callable

from voicebuilder_core.text.english import numbers, resources
from voicebuilder_core.text.english.calendar_rules import MONTHS, month_number
from voicebuilder_core.text.english.resources import word_list
from voicebuilder_core.text.english.rules import (
    Match,
    Rule,
    compiled,
    letters,
    word_after,
    word_before,
    words_before,
)

_PATH = r"(?:[^ ]*[\w/])"
_ENDINGS = "com|org|net|edu|gov|io|info|co|uk|de|dev|ai|txt|pdf|wav|html|py|jpg|png|csv|json"
_ROMAN = r"(?=[IVXLCM])(M{0,3}(?:CM|CD|D?C{0,3})(?:XC|XL|L?X{0,3})(?:IX|IV|V?I{0,3}))(?!\w|'[^s])"
_WORD_PART = r"[A-Z]{2,}s(?![a-z])|(?:Ma?c(?=[A-Z]))?[A-Z]?[a-z]+|[A-Z]+(?![a-z])"


def characters(text: str) -> str:
    """Every character by its name."""
    names = resources.table("symbols")["names"]
    return " ".join(
        numbers.digits(c)
        if c.isdigit()
        else c.upper()
        if c.isalpha() and c != "µ"
        else names.get(c, "")
        for c in text
    )


def _address(match: Match) -> str:
    """A web or e-mail address, or a file's name."""
    words = []
    for part in re.findall(r"[a-z]+|.", match[0].lower().removesuffix("/")):
        is_word = len(part) > 1 and part not in word_list("spelt_in_addresses")
        words.append(part if is_word else characters(part))
    return " ".join(words)


def _note(match: Match) -> str | None:
    """What a transcriber wrote about the sound, such as [laughs], is not spoken."""
    bracket, inside = match[0][0], match[0][1:-1]
    words = re.findall(r"[a-z]+", inside.lower())
    about_sound = not word_list("sounds").isdisjoint(words)
    if bracket in "(*":
        is_note = about_sound and set(words) <= word_list("sounds") | word_list("about_sounds")
    else:
        is_tag = " " not in inside and not (bracket == "[" and inside.istitle())
        is_note = about_sound or is_tag
    return "" if is_note else None


def _abbreviation(match: Match) -> str | None:
    tables = resources.table("abbreviations")
    written, key, dotted = match[1], match[1].lower(), match[0].endswith(".")
    before, after = word_before(match), word_after(match)
    before_number = compiled(r" ?\d").match(match.string, match.end())
    if key in tables["title_or_street"] and (dotted or not written.isupper()):
        title, street = tables["title_or_street"][key]
        named = before[:1].isdigit() or (before.istitle() and before.isalpha())
        named = named and before.lower() not in word_list("sentence_openers")
        opens_sentence = not words_before(match)[0] and not before[:1].isdigit()
        is_title = after[:1].isupper() and (key == "dr" or opens_sentence or not named)
        return street if named and not is_title else title
    if key in tables["before_numbers"] and dotted and before_number:
        return str(tables["before_numbers"][key])
    if (month := month_number(key)) and key not in MONTHS and written[0].isupper():
        return MONTHS[month - 1] if before_number or before[:1].isdigit() else None
    if key in tables["weekdays"] and written.istitle():
        following = compiled(r",? (\d|[A-Z][a-z]+)").match(match.string, match.end())
        is_day = following and (following[1].isdigit() or month_number(following[1]))
        return tables["weekdays"][key] if is_day else None
    words = tables["titles"].get(key) or tables["others"].get(key)
    if key in word_list("also_words"):
        return words if dotted and written.istitle() and after[:1].isupper() else None
    is_acronym = written.isupper() and not dotted and key not in ("mr", "mrs", "etc", "vs")
    return None if is_acronym else words


def _roman(match: Match) -> str | None:
    numeral, (title, name) = match[1], words_before(match)
    if not numeral:
        return None
    value, name = numbers.roman_value(numeral), name.lstrip("\"'([")
    is_capitalised = name[:1].isupper()
    if name.lower() in word_list("numbered") and numeral not in ("C", "L", "M", "MIX"):
        return numbers.cardinal(value) if numeral != "I" or is_capitalised else None
    if numeral.strip("IVX"):
        return None
    if name.lower() in word_list("monarchs") and is_capitalised:
        after = word_after(match)
        is_initial = len(numeral) == 1 and after.istitle() and match[0].endswith(".")
        is_pronoun = numeral == "I" and after not in ("", "of") and not match[0].endswith(".")
        if title.lower() in word_list("royal_titles") or not (is_initial or is_pronoun):
            return f"the {numbers.ordinal(str(value))}"
    if len(numeral) == 1 or numeral in ("XX", "XXX") or (numeral == "IV" and not is_capitalised):
        return None
    is_heir = numeral in ("III", "IV") and name.istitle() and title.istitle() and name.isalpha()
    return f"the {numbers.ordinal(str(value))}" if is_heir else numbers.cardinal(value)


def _among_capitals(match: Match) -> bool:
    neighbours = (word_before(match), word_after(match))
    return match.string.isupper() or any(len(word) > 1 and word.isupper() for word in neighbours)


def _initial(match: Match) -> str | None:
    return None if match[0] == "I." and not word_after(match) else match[0][0]


def _letter(match: Match) -> str:
    """One letter alone is its name, but for the words "a" and "I"."""
    letter, before, after = match[0], word_before(match), word_after(match)
    beside = match.string[max(match.start() - 1, 0) : match.end() + 1]
    if any(character.isdigit() or character == "&" for character in beside):
        return letter.upper()
    if letter == "A" and before[-1:].isalpha() and not _among_capitals(match):
        is_heading = before.istitle() and after.istitle()
        return "a" if is_heading else "A"
    return letter.lower() if letter in "aAiI" else letter.upper()


def _word(match: Match) -> str:
    written = match[0]
    if written in word_list("spelt_in_capitals") and not _among_capitals(match):
        return letters(written)
    if "'" in written or written[1:].islower() or written.isupper():
        return written
    return " ".join(compiled(_WORD_PART).findall(written))


def _hyphen(match: Match) -> str | None:
    """Before a figure: a range, a sign, or only a joint as in "B-52"."""
    before = match.string[: match.start()]
    if compiled(r"(\d(st|nd|rd|th|s|%| ?[ap]m)?)$").search(before[-5:]):
        return "to"
    return "minus" if not before or before[-1] in ' ([=:"' else None


def _symbol(match: Match) -> str | None:
    return resources.table("symbols")["spoken"].get(match[0])


def _key(match: Match) -> str | None:
    """A telephone's key."""
    is_key = word_before(match).lower() in ("press", "dial", "hit", "the", "or", "then")
    return {"#": "pound", "*": "star"}[match[0]] if is_key else None


def _say(words: str) -> Callable[[Match], str]:
    return lambda _: words


ADDRESS_RULES: tuple[Rule, ...] = (
    (rf"(?i:(?:https?|ftp)://|www\.){_PATH}", _address),
    (r"\w[\w.+-]*@[\w-]+(?:\.[\w-]+)+", _address),
    (rf"\w[\w-]*(?:\.[\w-]+)*\.(?:{_ENDINGS})\b(?:/{_PATH}?)?", _address),
)
LETTER_RULES: tuple[Rule, ...] = (
    (r"([A-Za-z]+(?:\.[A-Za-z])?|w/o?)(?![\w']|-[a-z])\.?", _abbreviation),
    (r"[A-Za-z](?:\.[A-Za-z])+(?:\.|(?!\w))", lambda match: letters(match[0])),
    (r"(?:(?<=\d)|(?<=\d ))x(?= ?\d)", _say("by")),
    (r"WW(I|II)\b", lambda match: f"world war {numbers.cardinal(len(match[1]))}"),
    (rf"{_ROMAN}\.?", _roman),
    (r"[A-Z]\.(?!\.)", _initial),
    (r"[A-Za-z](?!'?[A-Za-z])", _letter),
    (r"[A-Za-z]+(?:'[A-Za-z]+)*", _word),
)
SYMBOL_RULES: tuple[Rule, ...] = (
    (r"\[[^][]{1,60}]|\([^()]{1,60}\)|</?[A-Za-z][^<>@:]{0,60}>|\{[^{}]{1,60}}|\*[a-z ]+\*", _note),
    (r"-(?=[$£€¥₹]?\.?\d)", _hyphen),
    (r"(?<=\d):(?=\d)", _say("")),
    (r"#(?= ?\d)", _say("number")),
    (r"(?<= )[#*](?![\w#*])", _key),
    (r"#(?=[A-Za-z])", _say("hashtag")),
    (r"(?<=[A-G])#", _say("sharp")),
    (r"~(?= ?[$£€]?\d)", _say("about")),
    (r"(?<=\w)\^2(?!\d)", _say("squared")),
    (r"(?<=\w)\^3(?!\d)", _say("cubed")),
    (r"(?<=\w)\^(?=-?\w)", _say("to the power of")),
    (r"(?:(?<=\d)|(?<=\d ))\*(?= ?\d)", _say("times")),
    (r"<(?= ?\d| \w)", _say("less than")),
    (r"(?:(?<=\w )|(?<=\d))>(?= ?\w)", _say("greater than")),
    (r"(?<=\d)/(?=[a-z])", _say("per")),
    (r"(?<=\d)/(?=\d)", _say("slash")),
    (r"([=+%&@])\1{2,}", _say("")),
    (r"[<>!]=|°[CF]\b|[^\w ]|µ", _symbol),
)
