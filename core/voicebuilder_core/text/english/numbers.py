"""Digits to American English words, without "and"."""

_SMALL_WORDS = (
    "zero one two three four five six seven eight nine ten eleven twelve thirteen fourteen "
    "fifteen sixteen seventeen eighteen nineteen"
)
_SMALL = _SMALL_WORDS.split()
_TENS = ("twenty", "thirty", "forty", "fifty", "sixty", "seventy", "eighty", "ninety")
_SCALES = ("hundred", "thousand", "million", "billion", "trillion")
_SCALE_VALUES = (100, 10**3, 10**6, 10**9, 10**12)
_LONGEST = 15  # digits that the scales can name
_IRREGULAR = {"one": "first", "two": "second", "three": "third", "five": "fifth"}
_IRREGULAR |= {"eight": "eighth", "nine": "ninth", "twelve": "twelfth"}
_ROMAN = {"I": 1, "V": 5, "X": 10, "L": 50, "C": 100, "D": 500, "M": 1000}

WORDS = frozenset((*_SMALL, *_TENS, *_SCALES))


def cardinal(number: int) -> str:
    if number < 20:
        return _SMALL[number]
    if number < 100:
        head, rest = _TENS[number // 10 - 2], number % 10
    else:
        value, name = max(p for p in zip(_SCALE_VALUES, _SCALES, strict=True) if p[0] <= number)
        head, rest = f"{cardinal(number // value)} {name}", number % value
    return f"{head} {cardinal(rest)}" if rest else head


def digits(text: str) -> str:
    return " ".join(_SMALL[int(character)] for character in text if character.isdigit())


def decimal(text: str) -> str:
    """An unsigned number as written, such as "1,200" or ".5"."""
    whole, _, places = text.replace(",", "").partition(".")
    spelt = not whole or len(whole) > _LONGEST or whole.startswith("0")
    words = digits(whole) if spelt else cardinal(int(whole))
    return f"{words} point {digits(places)}".strip() if places else words


def ordinal(text: str) -> str:
    head, _, last = decimal(text.lstrip("0") or "0").rpartition(" ")
    last = _IRREGULAR.get(last) or (f"{last[:-1]}ieth" if last.endswith("y") else f"{last}th")
    return f"{head} {last}".strip()


def pair(number: int) -> str:
    """The last two digits of a year or a time."""
    return f"oh {_SMALL[number]}" if number < 10 else cardinal(number)


def year(number: int) -> str:
    century, rest = divmod(number, 100)
    if not 10 <= century <= 99 or (century % 10 == 0 and rest < 10):
        return cardinal(number)
    return f"{cardinal(century)} {pair(rest) if rest else 'hundred'}"


def fraction(numerator: int, denominator: int) -> str:
    name = {2: "half", 4: "quarter"}.get(denominator) or ordinal(str(denominator))
    name = name.removeprefix("one ")
    return f"{cardinal(numerator)} {name if numerator == 1 else plural(name)}"


def plural(words: str) -> str:
    for ending, replacement in (("y", "ies"), ("x", "xes"), ("lf", "lves")):
        if words.endswith(ending):
            return words.removesuffix(ending) + replacement
    return f"{words}s"


def roman_value(numeral: str) -> int:
    values = [_ROMAN[letter] for letter in numeral]
    pairs = zip(values, [*values[1:], 0], strict=True)
    return sum(-value if value < following else value for value, following in pairs)
