"""English rules for postal addresses: house numbers, streets, states and postcodes."""

import re

from voicebuilder_core.text.english import numbers, resources
from voicebuilder_core.text.normalising.rules import Match, Place, Rule, any_of, bound, letters
from voicebuilder_core.text.normalising.word_rules import characters
from voicebuilder_core.text.normalising.wording import Wording

_NAME = r"(?:[A-Z][\w.']*|\d+(?:st|nd|rd|th))"
_COMPASS = r"(?:[NS][NS]?[EW]|E[NS]E|W[NS]W|[NSEW])"
_BRITISH_POSTCODE = r"[A-Z]{1,2}\d[A-Z\d]? \d[A-Z]{2}\b"
_CANADIAN_POSTCODE = r"[A-Z]\d[A-Z] ?\d[A-Z]\d\b"
_ZIP = r"\d{5}(?:-\d{4})?(?![\d,]\d|\w)"
_MOST_PAIRED = 4  # digits of a house number


def figure_rules(wording: Wording) -> list[Rule]:
    return bound(
        wording,
        (rf"\d{{3,5}}(?=[A-Z]? (?:{_NAME} ){{1,3}}{_street(wording)}\b)", _house),
        (_ZIP, _zip),
    )


def word_rules(wording: Wording) -> list[Rule]:
    return bound(
        wording,
        (f"{_BRITISH_POSTCODE}|{_CANADIAN_POSTCODE}", _postcode),
        (r"[A-Z]{2,3}\b(?!')", _state),
        (rf"({_COMPASS})(?:\.(?!\w)|(?![\w.'&/-]))", _compass),
        (r"([A-Z][a-z]{1,3})\b(?!')\.?", _street_type),
    )


def whole_address(say: Wording, text: str) -> str | None:
    """What markup calls an address, so that no context is needed. None if it holds other signs."""
    if not re.fullmatch(r"[A-Za-z\d ,.#'-]+", text):
        return None
    parts = re.findall(r"\d+(?:st|nd|rd|th)\b|\d+|[A-Za-z']+|[,#]", text)
    words = []
    for before, part, after in zip([",", *parts], parts, [*parts[1:], ""], strict=False):
        is_last = not after or after.isdecimal() or after == ","
        if part.isdecimal():
            words.append(_house_number(say, part))
        elif part[0].isdecimal():
            words.append(say.ordinal(int(part[:-2][:15])))
        elif part in say.tables["states"] and is_last and (before == "," or after.isdecimal()):
            words.append(say.tables["states"][part])
        elif re.fullmatch(_COMPASS, part):
            words.append(_direction(say, part))
        elif part.lower() == "st" and not is_last and (before == "," or before.isdecimal()):
            words.append("saint")
        else:
            known = resources.table("abbreviations")["others"] | say.tables["streets"]
            words.append("number" if part == "#" else known.get(part.lower(), part))
    return " ".join(words)


def _street(say: Wording) -> str:
    streets = say.tables["streets"]
    return any_of(name.title() for name in (*streets, *streets.values()))


def _house(say: Wording, match: Match) -> str:
    return _house_number(say, match[0])


def _house_number(say: Wording, digits: str) -> str:
    if len(digits) > _MOST_PAIRED or digits[0] == "0":
        return say.digits(digits)
    return numbers.in_pairs(int(digits)) or say.cardinal(int(digits))


def _zip(say: Wording, match: Match) -> str | None:
    states = say.tables["states"]
    if Place.of(match).follows(rf"\b{any_of([*states, *states.values()])},? "):
        return " , ".join(map(say.digits, match[0].split("-")))
    return None


def _postcode(say: Wording, match: Match) -> str:
    """A district's number is said whole: "S W nineteen"."""
    parts = re.findall(r"[1-9]\d|.", match[0])
    return " ".join(
        "," if p == " " else say.cardinal(int(p)) if p.isdecimal() else characters(say, p)
        for p in parts
    )


def _state(say: Wording, match: Match) -> str | None:
    """After a town's name. One that is also a word or a degree, as OR and MD, needs more."""
    place, state = Place.of(match), say.tables["states"].get(match[0])
    town = place.follows(r"(\S+ )?(?:[A-Z][a-z.]+ ){0,2}[A-Z][a-z]+(,?) ")
    if not state or not town:
        return None
    has_postcode = place.precedes(rf",? (?:{_ZIP}|\d{{4}}\b|{_CANADIAN_POSTCODE})")
    is_placed = (town[1] or "").strip().lower() in say.listed("places") or (town[1] or "").endswith(
        ", "
    )
    is_sure = town[2] and (match[0] not in say.listed("also_states") or is_placed)
    return (
        str(state) if has_postcode or is_sure else letters(match[0]) if match[0] == "DC" else None
    )


def _compass(say: Wording, match: Match) -> str | None:
    place = Place.of(match)
    is_bearing = place.follows(r"(?:°|\d'|\d\"|\b(?:mph|km/h|kph|knots|kts?|[Ww]inds?)) ?")
    after_street = place.follows(rf"{_NAME} {_street(say)}\.? ")
    before_street = place.precedes(rf" (?:{_NAME} ){{1,2}}{_street(say)}\b") and not place.follows(
        r"[A-Z][a-z]+ "
    )
    is_compound = len(match[1]) > 1 and place.follows(
        r"\b(?:the|to|from|of|in|heading|moving|miles|km) "
    )
    return (
        _direction(say, match[1])
        if is_bearing or after_street or before_street or is_compound
        else None
    )


def _direction(say: Wording, points: str) -> str:
    names = [say.tables["compass"][point] for point in points]
    return f"{' '.join(names[:-2])} {''.join(names[-2:])}"


def _street_type(say: Wording, match: Match) -> str | None:
    """ "St" and "Dr", which may be titles, are left to the rule for abbreviations."""
    key = match[1].lower()
    if key in ("st", "dr") or not Place.of(match).follows(rf"{_NAME} "):
        return None
    return say.tables["streets"].get(key) if key != "way" else None
