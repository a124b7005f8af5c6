"""The forms of Russian words, from the OpenCorpora dictionary through pymorphy3."""

import functools
from typing import Any, NamedTuple

from voicebuilder_core.text.normalising.rules import Place
from voicebuilder_core.text.normalising.values import (
    CASES,
    FEMININE,
    GENITIVE,
    LOCATIVE,
    MASCULINE,
    NEUTER,
    PLURAL,
    Form,
)

_TAGS = dict(zip(CASES, ("nomn", "gent", "datv", "accs", "ablt", "loct"), strict=True))
_CASES = {tag: case for case, tag in _TAGS.items()} | {"gen2": GENITIVE, "loc2": LOCATIVE}
_GENDERS = {"femn": FEMININE, "neut": NEUTER}
_ADJECTIVES = ("ADJF", "PRTF")
_MOST_ADJECTIVES = 2  # between a number and its noun
# In the order of `CASES`. "Третий" has the soft ones.
_HARD = {
    MASCULINE: ("ый", "ого", "ому", "ый", "ым", "ом"),
    NEUTER: ("ое", "ого", "ому", "ое", "ым", "ом"),
    FEMININE: ("ая", "ой", "ой", "ую", "ой", "ой"),
    PLURAL: ("ые", "ых", "ым", "ые", "ыми", "ых"),
}
_SOFT = {
    MASCULINE: ("ий", "ьего", "ьему", "ий", "ьим", "ьем"),
    NEUTER: ("ье", "ьего", "ьему", "ье", "ьим", "ьем"),
    FEMININE: ("ья", "ьей", "ьей", "ью", "ьей", "ьей"),
    PLURAL: ("ьи", "ьих", "ьим", "ьи", "ьими", "ьих"),
}
_MONTHS = "январь февраль март апрель май июнь июль август сентябрь октябрь ноябрь декабрь"


class NounReading(NamedTuple):
    gender: str
    case: str
    plural: bool
    animate: bool


def adjective(plain: str, form: Form) -> str:
    """An ordinal, or another adjective like one, from its masculine nominative."""
    endings = _SOFT if plain.endswith("ий") else _HARD
    ending = endings[form.gender or MASCULINE][CASES.index(form.case)]
    return plain if ending == "ый" or not plain.endswith("й") else plain[:-2] + ending


def noun_after(place: Place) -> list[NounReading]:
    """Every way to read the noun that follows a place, perhaps after adjectives."""
    for skipped in range(_MOST_ADJECTIVES + 1):
        parses = _parses(place.word_after(skipped))
        if not parses or parses[0].tag.POS not in _ADJECTIVES:
            break
    if not parses or parses[0].tag.POS in ("PREP", "CONJ", "PRCL", "NPRO"):
        return []
    return [
        _reading(parse) for parse in parses if parse.tag.POS == "NOUN" and "Abbr" not in parse.tag
    ]


def gender(noun: str) -> str:
    """That of the first noun among some words in the nominative."""
    if noun == "евро":  # which the dictionary also knows as neuter
        return MASCULINE
    parses = (_nominative(word) for word in noun.split())
    return next((_reading(p).gender for p in parses if p and p.tag.POS == "NOUN"), MASCULINE)


def declined(noun: str, case: str, *, plural: bool) -> str:
    """Words in the nominative, of which those after the noun stay: "градусах Цельсия"."""
    words = noun.split()
    for index, word in enumerate(words):
        parse = _nominative(word)
        tags = {_TAGS[case], "plur" if plural else "sing"}
        form = parse and (parse.inflect(tags | {"inan"}) or parse.inflect(tags))
        words[index] = form.word if form else word
        if not parse or parse.tag.POS == "NOUN":
            break
    return " ".join(words)


def form_of_name(word: str) -> Form | None:
    """That of an ordinal after a ruler's name, or after a word such as "глава"."""
    parses = [
        parse for parse in _parses(word)[:3] if parse.tag.POS == "NOUN" and "sing" in parse.tag
    ]
    if not parses or _parses(word)[0].tag.POS != "NOUN":
        return None
    noun = _reading(
        next((parse for parse in parses if "inan" in parse.tag and word.islower()), parses[0])
    )
    is_object = noun.animate and noun.gender == MASCULINE and noun.case == "accusative"
    return Form(noun.gender, GENITIVE if is_object else noun.case)


def verb(word: str) -> str:
    """Its infinitive. Empty if it is no verb."""
    parses = _parses(word)
    return str(parses[0].normal_form) if parses and parses[0].tag.POS in ("VERB", "INFN") else ""


def is_noun(word: str) -> bool:
    return any(parse.tag.POS == "NOUN" for parse in _parses(word)[:1])


def is_month(word: str) -> bool:
    return any(parse.normal_form in _MONTHS.split() for parse in _parses(word))


def _reading(parse: Any) -> NounReading:
    tag = parse.tag
    case = _CASES.get(tag.case, "")
    return NounReading(_GENDERS.get(tag.gender, MASCULINE), case, "plur" in tag, "anim" in tag)


def _nominative(word: str) -> Any:
    fitting = (p for p in _parses(word) if p.tag.POS in ("NOUN", *_ADJECTIVES) and "nomn" in p.tag)
    return next(fitting, None)


@functools.lru_cache(maxsize=4096)
def _parses(word: str) -> list[Any]:
    return list(_dictionary().parse(word)) if word.isalpha() else []


@functools.cache
def _dictionary() -> Any:
    """On first use, since it takes a sixth of a second."""
    import pymorphy3
    import pymorphy3_dicts_ru

    return pymorphy3.MorphAnalyzer(path=pymorphy3_dicts_ru.get_path(), lang="ru")
