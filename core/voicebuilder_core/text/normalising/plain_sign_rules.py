"""Rules for `*`, `_`, `|`, `/`, `<` and `>`, which may mean something or only lay out a text.

They are silent as emphasis, bullets, rules and brackets. Between two things they are said.
"""

from voicebuilder_core.text.normalising.rules import Match, Place, Rule, bound
from voicebuilder_core.text.normalising.sign_names import sign_name
from voicebuilder_core.text.normalising.wording import Wording

OPERAND = r"(?:\d|(?<![^\W\d])[^\W\d_]|[)²³%])"  # how one ends

_NEXT_OPERAND = r"(?:[-−]?[$£€]?\.?\d|[(√]|[^\W\d_](?![^\W\d]))"
_LETTER_OR_DIGIT = r"[^\W_]"
_BRACKETED = r"/?\w[^<>]*(?<! )"
# The brackets of "a<b and c>d" or "x <5 or y>3" would enclose a stretch between two operands.
_BETWEEN_COMPARISONS = rf"[^<>=\"]*[ ,&|][^<>\"]*{OPERAND}"


def rules(wording: Wording) -> list[Rule]:
    return bound(
        wording,
        (r"\*+", _stars),
        (r"_+", _underscores),
        (r"\|\|?", _bars),
        (r"/", _stroke),
        (r"<<+|>>+", _doubled_angle),
        (r"[<>](?!=)", _angle),
    )


def _name(say: Wording, signs: str) -> str:
    return " ".join(sign_name(sign, say.tag) or sign_name(sign, "en") or sign for sign in signs)


def _joins_operands(place: Place) -> bool:
    """With a space on both sides or on neither."""
    space = " " if place.follows(" ") else ""
    return bool(place.follows(OPERAND + space) and place.precedes(space + _NEXT_OPERAND))


def _is_within_word(place: Place) -> bool:
    return bool(place.follows(rf"{_LETTER_OR_DIGIT}|\)") and place.precedes(r"[^\W_]|\("))


def _is_between_words(place: Place) -> bool:
    return bool(place.follows(r"[\w)] ") and place.precedes(r" [\w(]"))


def _stars(say: Wording, match: Match) -> str | None:
    place, count = Place.of(match), len(match[0])
    if _joins_operands(place) and count <= 2:
        is_power = count == 2
        return (say.word("power") or "^") if is_power else (say.sign("×") or "×")
    closes = place.follows(r"(?<![\w*])\*+[^ *][^*]*(?<! )")
    is_masking = place.follows(_LETTER_OR_DIGIT) and count > 1  # "f***"
    is_grade = place.follows(r"\d|\b[A-Z]")
    is_pattern = place.precedes(r"\.[a-z]") and count == 1
    is_said = is_masking or is_grade or is_pattern or _is_within_word(place)
    if count == 1 and _is_between_words(place):
        return _name(say, "*")
    return _name(say, match[0][:3]) if is_said and not closes else None


def _underscores(say: Wording, match: Match) -> str | None:
    place = Place.of(match)
    if len(match[0]) > 1 and place.follows(r"\w ") and not place.precedes(r"\w"):
        return say.word("blank") or ","
    return _name(say, "_") if _is_within_word(place) or _is_between_words(place) else None


def _bars(say: Wording, match: Match) -> str:
    """Between spaced words it parts them, as in "Home | About"."""
    place = Place.of(match)
    encloses = place.precedes(r"-?\w\|(?!\w)") or place.follows(r"(?<!\w)\|-?\w")  # "|x|"
    is_said = encloses or _is_within_word(place) or _joins_operands(place)
    return _name(say, match[0]) if is_said else ","


def _stroke(say: Wording, match: Match) -> str | None:
    place = Place.of(match)
    if place.follows(r"\d") and place.precedes(r"\d"):
        is_mark_or_pressure = place.precedes(r"(?:5|10|20|100)\b(?!/)|\d+ ?(?:mmHg|мм)")
        return (say.word("over") if is_mark_or_pressure else "") or say.sign("/") or ","
    if place.follows(r"\d") and place.precedes(r"[a-zа-я]"):
        return say.word("per") or say.sign("/")
    if place.follows("<") or place.precedes(">"):
        return ""
    left, right = place.follows(r"(\w+)\.?"), place.precedes(r"\w+")
    if left and right and not place.follows(r"(?:^| )/\S*"):
        return _between_words(say, left[1], right[0])
    is_pause = _is_between_words(place) and not _joins_operands(place)
    return "," if is_pause else say.sign("/")


def _between_words(say: Wording, left: str, right: str) -> str:
    """Nobody says the stroke of "and/or", nor that before an ending, as in "Lehrer/innen"."""
    is_ending = say.language != "en" and right in say.listed("endings_after_strokes")
    if is_ending or f"{left}/{right}".lower() in say.listed("silent_strokes"):
        return ""
    if right in say.listed("rates") and left not in say.listed("rates"):
        return say.word("per")
    return sign_name("/", say.tag) or ","


def _doubled_angle(say: Wording, match: Match) -> str:
    """An operator, or else quotation marks."""
    is_operator = len(match[0]) == 2 and _joins_operands(Place.of(match))
    return f"{say.sign(match[0][0]) or match[0][0]} " * 2 if is_operator else ""


def _angle(say: Wording, match: Match) -> str | None:
    """A step as in "File > Open", or a bracket, whose words are read. None for a comparison."""
    place = Place.of(match)
    if match[0] == "<":
        compares = place.precedes(rf"{_BETWEEN_COMPARISONS}>=?{_NEXT_OPERAND}")
        return "" if place.precedes(f"{_BRACKETED}>") and not compares else None
    compares = place.follows(f"<{_BETWEEN_COMPARISONS}") and place.precedes(_NEXT_OPERAND)
    if place.follows(f"<{_BRACKETED}") and not compares:
        return ""
    following = place.word_after()
    return "," if len(following) > 1 and following.istitle() else None
