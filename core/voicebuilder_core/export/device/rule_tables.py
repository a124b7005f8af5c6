"""The tables of the runtime's rules for English text, taken from the desktop's own."""

import string
from collections import defaultdict
from collections.abc import Iterable, Mapping

from voicebuilder_core.export.device import character_set
from voicebuilder_core.export.device.table_names import DeviceTable
from voicebuilder_core.text.english import characters, resources
from voicebuilder_core.text.english.calendar_rules import MONTHS, month_number
from voicebuilder_core.text.english.wording import english_wording
from voicebuilder_core.text.normalising.sign_rules import SAME_AS
from voicebuilder_core.text.normalising.values import Noun
from voicebuilder_core.text.normalising.wording import Wording

# In the order of `enum vb_cue` in the runtime's neighbours.h.
_CUES = (
    *("calls", "short_numbers", "codes", "before_codes", "paired", "also_states", "places"),
    *("not_nouns", "determiners", "durations", "marks", "measures", "before_seconds", "hours"),
    *("rates", "silent_strokes", "before_dates", "dotted_units", "state_names"),
)
_WORD_LISTS = [table for table in DeviceTable if b"D" <= table.value <= b"P"]


def rule_tables(language: str) -> dict[DeviceTable, Mapping[str, str]]:
    """`language` is an English voice's, such as "en-AU". Keys are in the runtime's characters."""
    say = english_wording(language if language.lower().startswith(("en-", "en_")) else "en")
    streets = say.tables["streets"]
    return {
        **_abbreviations(),
        **{
            table: dict.fromkeys(resources.word_list(table.name.lower()), "")
            for table in _WORD_LISTS
        },
        DeviceTable.CURRENCY: _nouns({sign: say.currency(sign) for sign in say.currency_signs}),
        DeviceTable.UNIT: _nouns({symbol: say.unit(symbol) for symbol in say.unit_symbols}),
        DeviceTable.SYMBOL: _signs(say),
        DeviceTable.SYMBOL_NAME: {
            sign: name for sign, name in say.tables["names"].items() if sign in string.punctuation
        }
        | {".": say.word("dot")},
        DeviceTable.CUE: _cues(say),
        DeviceTable.TERM: say.tables["terms"],
        DeviceTable.STREET_TYPE: streets | {name: name for name in streets.values()},
        DeviceTable.STATE: say.tables["states"],
        DeviceTable.TRAIT: dict.fromkeys(say.tables["traits"].split(), ""),
    }


def _abbreviations() -> dict[DeviceTable, Mapping[str, str]]:
    short = resources.table("abbreviations")
    either = short["title_or_street"]
    months = [key for name in MONTHS for key in (name, name[:3], name[:4]) if month_number(key)]
    return {
        DeviceTable.TITLE: short["titles"] | {key: title for key, (title, _) in either.items()},
        DeviceTable.STREET: {key: street for key, (_, street) in either.items()},
        DeviceTable.ABBREVIATION: short["others"],
        DeviceTable.BEFORE_NUMBER: short["before_numbers"],
        DeviceTable.WEEKDAY: short["weekdays"],
        DeviceTable.MONTH: {key: MONTHS[(month_number(key) or 0) - 1] for key in months}
        | {chr(number): name for number, name in enumerate(MONTHS, 1)},
    }


def _is_kept(key: str) -> bool:
    """Whether it can stand in the runtime's text. "m²" cannot, and is read there by a rule."""
    return character_set.device_text(key) == key


def _words(name: str) -> str:
    """Unicode's names may hold hyphens and accents."""
    return characters.plain_text(name).replace("-", " ")


def _nouns(nouns: Mapping[str, Noun | None]) -> dict[str, str]:
    return {key: "|".join(_forms(noun)) for key, noun in nouns.items() if noun and _is_kept(key)}


def _forms(noun: Noun) -> Iterable[str]:
    """As `vb_put_form` takes them: one and many, and then the same for any cents."""
    one, many = _words(noun.singular), _words(noun.form("other"))
    return [one, "+" if many == f"{one}s" else many, *(_forms(noun.cents) if noun.cents else ())]


def _signs(say: Wording) -> dict[str, str]:
    signs = (*say.tables["signs"], *character_set.codes(), *SAME_AS, "$", "°C", "°F")
    names = {sign: say.sign(SAME_AS.get(sign, sign)) for sign in signs if _is_kept(sign)}
    names |= say.tables["greek"] | {"Ω": say.tables["greek"]["ω"]}
    return {sign: _words(name) for sign, name in names.items() if name}


def _cues(say: Wording) -> dict[str, str]:
    """For each word, a letter for each list that it is in."""
    lists = {name: resources.word_list(name) for name in ("before_dates", "dotted_units")}
    lists["state_names"] = frozenset(name.split()[-1] for name in say.tables["states"].values())
    letters: dict[str, str] = defaultdict(str)
    for letter, name in zip(string.ascii_lowercase, _CUES, strict=False):
        for word in filter(str.isascii, lists.get(name) or say.listed(name)):
            letters[word.lower().rstrip(".")] += letter
    return letters
