"""Rules for amounts, measures, telephone numbers and other figures."""

import re

from voicebuilder_core.text.english import numbers, resources
from voicebuilder_core.text.english.calendar_rules import month_number
from voicebuilder_core.text.english.rules import Match, Rule, word_after, word_before

NUMBER = r"(?:(?:\d{1,3}(?:,\d{3})+(?!\d)|\d+)(?:\.\d+)?|\.\d+)"
_SCALE = r"(?: ?(?P<scale>(?i:thousand|[mb]illion|trillion))\b|(?P<short>[kKmMB]|bn)\b)?"
_KITCHEN_UNIT = r"(?: ?(kg|lbs?|oz|tsp|tbsp|gal|km|cm|mm|mi|ft|yd)\b)?"
_SHORT_SCALES = {"k": "thousand", "m": "million", "b": "billion", "bn": "billion"}
_YEAR_CUES = ("in", "since", "until", "till", "year", "the", "circa", "during", "early", "late")
_ARTICLES = ("a", "an")
_LONGEST_UNGROUPED = 9  # digits; more are a code rather than an amount


def telephone(text: str) -> str:
    groups = " , ".join(numbers.digits(group) for group in re.findall(r"\d+", text))
    return f"plus {groups}" if text.startswith("+") else groups


def _local_telephone(match: Match) -> str | None:
    is_range = match[1].endswith("0") and match[2].endswith("00")
    return None if is_range else telephone(match[0])


def _money(match: Match) -> str:
    one, many, *small = resources.table("symbols")["currencies"][match["sign"]]
    amount = match["amount"]
    scale = match["scale"] or _SHORT_SCALES.get((match["short"] or "").lower())
    whole, _, cents = amount.partition(".")
    # "A $5 bill" is a five dollar bill.
    if word_before(match).lower() in _ARTICLES and word_after(match).isalpha():
        many = one
    if scale or (cents and (len(cents) != 2 or not small)):
        return f"{numbers.decimal(amount)} {(scale or '').lower()} {many}"
    parts = []
    if whole.strip("0") or not cents.strip("0"):
        parts.append(f"{numbers.decimal(whole or '0')} {one if whole == '1' else many}")
    if cents.strip("0"):
        parts.append(f"{numbers.cardinal(int(cents))} {small[int(cents) > 1]}")
    return " and ".join(parts)


def _measure(match: Match) -> str | None:
    amount, space, symbol, power, per = match.groups()
    units = resources.table("symbols")["units"]
    # With a space, "5 in" and "3 A" are more often words; without, "5s" is a plural.
    is_word = symbol in ("in", "A") if space else symbol == "s" and "." not in amount
    if symbol not in units or (is_word and not per) or (per and per not in units):
        return None
    single = amount == "1" or space == "-" or word_before(match).lower() in _ARTICLES
    shape = {"^2": "square", "^3": "cubic", None: ""}[power]
    rate = f"per {units[per][0]}" if per else ""
    return f"{numbers.decimal(amount)} {shape} {units[symbol][not single]} {rate}"


def _fraction(match: Match) -> str | None:
    whole, top, bottom = match[1], int(match[2]), int(match[3])
    if not 0 < top < bottom or not (bottom <= 10 or bottom in (12, 16, 32, 64, 100, 1000)):
        return (
            None
            if whole
            else f"{numbers.cardinal(top)} {numbers.cardinal(bottom)} {match[4] or ''}"
        )
    words = numbers.fraction(top, bottom)
    if whole and top == 1:
        words = ("an" if bottom == 8 else "a") + words.removeprefix("one")
    unit = resources.table("symbols")["units"][match[4]] if match[4] else None
    if whole:
        return f"{numbers.decimal(whole)} and {words} {unit[1] if unit else ''}"
    return f"{words} of {'an' if unit[0][0] in 'aeiou' else 'a'} {unit[0]}" if unit else words


def _year(match: Match) -> str | None:
    """Four digits are a year, unless they count something."""
    before, after = word_before(match).lower(), word_after(match)
    if before in _YEAR_CUES or month_number(before):
        return numbers.year(int(match[0]))
    is_plural = after.islower() and after.endswith("s") and len(after) > 3
    counts = is_plural or after in ("people", "men", "women", "children", "feet")
    return None if counts or int(match[0]) < 1100 else numbers.year(int(match[0]))


def _number(match: Match) -> str:
    is_code = match[0].isdigit() and len(match[0]) > _LONGEST_UNGROUPED
    return numbers.digits(match[0]) if is_code else numbers.decimal(match[0])


def _dotted(match: Match) -> str:
    return " point ".join(map(numbers.decimal, match[0].split(".")))


def _height(match: Match) -> str:
    return f"{numbers.decimal(match[1])} foot {numbers.decimal(match[2])}"


RULES: tuple[Rule, ...] = (
    (rf"(?P<sign>[$£€¥₹]) ?(?P<amount>{NUMBER}){_SCALE}", _money),
    (rf"(?P<amount>{NUMBER}){_SCALE} ?(?P<sign>[$£€¥₹])(?! ?\d)", _money),
    (r"(?<!\d)\+\d{1,3}(?:[ .-]\(?\d{1,8}\)?){2,5}(?!\d)", lambda match: telephone(match[0])),
    (
        r"(?:1[-. ])?(?:\(\d{3}\) ?|\d{3}[-.])\d{3}[-.]\d{4}(?!\d)",
        lambda match: telephone(match[0]),
    ),
    (r"\d{3,}(?:-\d{2,}){2,}", lambda match: telephone(match[0])),
    (r"(\d{3})-(\d{4})(?!\d)", _local_telephone),
    (r"\d+(?:\.\d+){2,}", _dotted),
    (r"(\d{1,3}(?:,\d{3})+|\d+)(?i:st|nd|rd|th)\b", lambda match: numbers.ordinal(match[1])),
    (rf"(?:(\d+)(?: +|-))?(\d{{1,4}})/(\d{{1,4}})(?![\d/]){_KITCHEN_UNIT}", _fraction),
    (r"(\d)' ?(\d\d?)(?:\"|'')", _height),
    (
        rf"({NUMBER})([ -]?)(°[CF]?|[A-Za-zµ]+)(\^[23])?(?:/([a-z]+))?(?![\w'])(?:\.(?= [a-z]))?",
        _measure,
    ),
    (r"(\d{1,3})'?s\b", lambda match: numbers.plural(numbers.decimal(match[1]))),
    (r"(?:1\d|20)\d\d(?![\d%]|\.\d)", _year),
    (NUMBER, _number),
)
