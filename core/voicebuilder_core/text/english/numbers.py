"""Numbers to English words. A device has the same, so they do not come from Unicode's rules."""

_SMALL_WORDS = (
    "zero one two three four five six seven eight nine ten eleven twelve thirteen fourteen "
    "fifteen sixteen seventeen eighteen nineteen"
)
_SMALL = _SMALL_WORDS.split()
_TENS = ("twenty", "thirty", "forty", "fifty", "sixty", "seventy", "eighty", "ninety")
_SCALES = ("hundred", "thousand", "million", "billion", "trillion")
_SCALE_VALUES = (100, 10**3, 10**6, 10**9, 10**12)
_IRREGULAR = {"one": "first", "two": "second", "three": "third", "five": "fifth"}
_IRREGULAR |= {"eight": "eighth", "nine": "ninth", "twelve": "twelfth"}

WORDS = frozenset((*_SMALL, *_TENS, *_SCALES))


def cardinal(number: int, *, with_and: bool = False) -> str:
    """with_and: as in the British "one hundred and five"."""
    if number < 20:
        return _SMALL[number]
    if number < 100:
        return f"{_TENS[number // 10 - 2]} {_SMALL[number % 10]}".removesuffix(" zero")
    value, name = max(p for p in zip(_SCALE_VALUES, _SCALES, strict=True) if p[0] <= number)
    head, rest = f"{cardinal(number // value, with_and=with_and)} {name}", number % value
    joint = " and " if with_and and rest < 100 else " "
    return head + joint + cardinal(rest, with_and=with_and) if rest else head


def ordinal(digits: str) -> str:
    return as_ordinal(cardinal(int(digits)))


def as_ordinal(words: str) -> str:
    head, _, last = words.rpartition(" ")
    last = _IRREGULAR.get(last) or (f"{last[:-1]}ieth" if last.endswith("y") else f"{last}th")
    return f"{head} {last}".strip()


def pair(number: int) -> str:
    """The last two digits of a year or a time."""
    return f"oh {_SMALL[number]}" if number < 10 else cardinal(number)


def in_pairs(number: int) -> str | None:
    """As years and house numbers are said: "nineteen oh eight". None for one that is not."""
    hundreds, rest = divmod(number, 100)
    if not 1 <= hundreds <= 99 or (hundreds % 10 == 0 and rest < 10):
        return None
    return f"{cardinal(hundreds)} {pair(rest) if rest else 'hundred'}"


def fraction(numerator: int, denominator: int) -> str:
    name = {2: "half", 4: "quarter"}.get(denominator) or ordinal(str(denominator))
    name = name.removeprefix("one ")
    return f"{cardinal(numerator)} {name if numerator == 1 else plural(name)}"


def plural(words: str) -> str:
    for ending, replacement in (("y", "ies"), ("x", "xes"), ("lf", "lves")):
        if words.endswith(ending):
            return words.removesuffix(ending) + replacement
    return f"{words}s"
