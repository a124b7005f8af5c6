"""English rules for abbreviations, Roman numerals, capitals, letters and keys."""

from voicebuilder_core.text.english import numbers, resources
from voicebuilder_core.text.english.calendar_rules import MONTHS, month_number
from voicebuilder_core.text.english.resources import word_list
from voicebuilder_core.text.normalising.rules import (
    Match,
    Place,
    Rule,
    any_of,
    bound,
    compiled,
    letters,
    word_after,
    word_before,
    words_before,
)
from voicebuilder_core.text.normalising.values import roman_value
from voicebuilder_core.text.normalising.word_rules import ROMAN
from voicebuilder_core.text.normalising.wording import Wording

_WORD_PART = r"[A-Z]{2,}s(?![a-z])|(?:Ma?c(?=[A-Z]))?[A-Z]?[a-z]+|[A-Z]+(?![a-z])"
_SHORTEST_SURE_NUMERAL = 4  # letters; "MIX" and "CD" are not numbers
_GREEK = "[\u0370-\u03ff]"
_ALSO_WORDS_OR_NAMES = ("sat", "sun", "wed", "mon", "jan", "mar", "jun")


def letter_rules(wording: Wording) -> list[Rule]:
    return [
        *bound(wording, (rf"{any_of(wording.tables['terms'])}(?![A-Za-z'])", _term)),
        *bound(wording, (r"([A-Za-z]{1,4})/([A-Za-z]{1,3})(?![\w/'])", _rate)),
        (r"c\.(?= ?\d{3})", lambda _: "circa"),
        (r"Ft\.?(?= [A-Z][a-z])", lambda _: "fort"),
        (r"(w/o?(?!\w)|[A-Za-z]+(?:\.[A-Za-z])?)(?![\w']|-[a-z])\.?", _abbreviation),
        (r"[A-Za-z](?:\.[A-Za-z])+(?:\.|(?!\w))", lambda match: letters(match[0])),
        (r"WW(I|II)\b", lambda match: f"world war {numbers.cardinal(len(match[1]))}"),
        (rf"{ROMAN}(?!\w|'[^s])\.?", _roman),
        (r"[A-Z]\.(?!\.)", _initial),
        (r"(?<=\d)x\b(?! ?[-+−*/=<>^])", lambda _: "times"),
        (r"AD(?= \d)|(?<=\d )(?:AD|BCE?|CE)\b", lambda match: letters(match[0])),
        (r"[A-Za-z](?!'?[A-Za-z])", _letter),
        (r"[A-Z]{2,3}(?=\d)|(?<=\d)[A-Z]{2,3}(?![A-Za-z])", lambda match: letters(match[0])),
        (r"[A-Za-z]+(?:'[A-Za-z]+)*", _word),
    ]


def sign_rules(wording: Wording) -> list[Rule]:
    return [
        *bound(wording, (f"{_GREEK}+", _greek)),
        (r"(?<= )[#*](?![\w#*])", _key),
        (r"#(?=[A-Z]{1,3}\d)", lambda _: "number"),
        (r"#(?=[A-Za-z])", lambda _: "hashtag"),
        (r"(?<=[A-G])#", lambda _: "sharp"),
        (r"(?<![\w.])\.(?=[A-Za-z]{2})", lambda _: "dot"),
        (r"(?<=\d):(?=\d)", lambda match: "" if _is_reference(Place.of(match)) else "to"),
        (r"(?<=[Tt]he )√", lambda _: "square root of"),
    ]


def _term(say: Wording, match: Match) -> str | None:
    """A name with a reading of its own, such as "iOS"."""
    is_word = match[0].isupper() and match.string.isupper() and " " in match.string
    return None if is_word else str(say.tables["terms"][match[0]])


def _rate(say: Wording, match: Match) -> str | None:
    """Two units with no figure before them, as in "mg/kg". Single letters are seldom units."""
    is_unit = len(match[0]) > len("a/b") or match[0] == "m/s"
    top, bottom = (say.unit(symbol) if is_unit else None for symbol in match.groups())
    return f"{top.form('other')} per {bottom.singular}" if top and bottom else None


def _greek(say: Wording, match: Match) -> str:
    """A letter or two are symbols. More are a word, which is skipped and reported."""
    names = [say.tables["greek"].get(letter.lower(), "") for letter in match[0]]
    return " ".join(names) if len(names) <= 2 else ""


def _is_reference(place: Place) -> bool:
    """As in "John 3:16", and unlike a ratio or a score."""
    return place.token_before(1).istitle() and place.word_before(1) not in word_list(
        "sentence_openers"
    )


def _abbreviation(match: Match) -> str | None:
    tables = resources.table("abbreviations")
    written, key, dotted = match[1], match[1].lower(), match[0].endswith(".")
    before, after = word_before(match), word_after(match)
    before_number = compiled(r" ?\d").match(match.string, match.end())
    if key in tables["title_or_street"] and (dotted or not written.isupper()):
        title, street = tables["title_or_street"][key]
        named = before.isalnum() and (before[0].isdigit() or before.istitle())
        named = named and before.lower() not in word_list("sentence_openers")
        opens_sentence = not words_before(match)[0] and not before[:1].isdigit()
        in_address = Place.of(match).follows(r"\b\d+\w? (?:[A-Z][\w.]* ){1,3}")
        is_title = (
            after.istitle() and (key == "dr" or opens_sentence or not named) and not in_address
        )
        return street if named and not is_title else title
    if key in tables["before_numbers"] and dotted and before_number:
        return str(tables["before_numbers"][key])
    if (month := month_number(key)) and key not in MONTHS and written[0].isupper():
        is_month = before_number or before[:1].isdigit() or _is_dated(match)
        return MONTHS[month - 1] if is_month else None
    if key in tables["weekdays"] and written.istitle():
        following = compiled(r",? (\d|[A-Z][a-z]+)").match(match.string, match.end())
        is_day = following and (following[1].isdigit() or month_number(following[1]))
        return tables["weekdays"][key] if is_day or _is_dated(match) else None
    words = tables["titles"].get(key) or tables["others"].get(key)
    if key in word_list("also_words"):
        return words if dotted and written.istitle() and after[:1].isupper() else None
    is_acronym = written.isupper() and not dotted and key not in ("mr", "mrs", "etc", "vs")
    return None if is_acronym else words


def _is_dated(match: Match) -> bool:
    """Whether a short form such as "Feb" or "Sat", with no figure beside it, is a month or day."""
    if not match[1].istitle():
        return False
    is_cued = word_before(match).lower() in word_list("before_dates")
    return match[1].lower() not in _ALSO_WORDS_OR_NAMES or is_cued


def _roman(match: Match) -> str | None:
    numeral, (title, name) = match[1], words_before(match)
    if not numeral:
        return None
    value, name = roman_value(numeral), name.lstrip("\"'([")
    is_capitalised = name[:1].isupper()
    if name.lower() in word_list("numbered") and numeral not in ("C", "L", "M", "MIX"):
        return numbers.cardinal(value) if numeral != "I" or is_capitalised else None
    if numeral.strip("IVX"):
        is_unmistakable = len(numeral) >= _SHORTEST_SURE_NUMERAL
        in_pairs = numbers.in_pairs(value) if numeral[0] == "M" else None  # a year
        return (in_pairs or numbers.cardinal(value)) if is_unmistakable else None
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


def _key(match: Match) -> str | None:
    """A telephone's key."""
    is_key = word_before(match).lower() in ("press", "dial", "hit", "the", "or", "then")
    return {"#": "pound", "*": "star"}[match[0]] if is_key else None
