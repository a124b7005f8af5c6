"""The SSML elements that say how their whole text is read: say-as, sub, phoneme and w."""

import re
from collections.abc import Sequence
from typing import cast, get_args

from voicebuilder_core.text.languages import FrontEnd, same_language
from voicebuilder_core.text.markup import keys, resources
from voicebuilder_core.text.markup.pieces import SPACE, Piece, Run, in_place_of, standing_for
from voicebuilder_core.text.markup.tags import Tag
from voicebuilder_core.text.sentence import Pronunciation
from voicebuilder_core.text.tokens import Reading, Token

ELEMENTS = ("say-as", "sub", "phoneme", "w", "token")

_SYNONYMS = {
    **dict.fromkeys(("spell-out", "verbatim", "letters", "character", "tts:char"), "characters"),
    **dict.fromkeys(("number_digit", "tts:digits"), "digits"),
    **{"number": "cardinal", "phone": "telephone", "measure": "unit", "bleep": "expletive"},
}
_READ_AS_USUAL = ("interjection", "name", "net", "url", "email", "boolean")
_DATE_ORDERS = ("mdy", "dmy", "ymd", "ydm", "md", "dm", "ym", "my", "d", "m", "y")
_PACKED_DATE = re.compile(r"(?P<y>\d{4}|\?{4})(?P<m>\d\d|\?\?)(?P<d>\d\d|\?\?)")
_MINUTES_AND_SECONDS = re.compile(r"""\d+['′](?: ?\d+(?:["″]|'')?)?|\d+["″]""")
_BLEEP, _BLEEP_IPA = "bleep", "b l ˈi p"
_ARPABETS = ("arpabet", "x-arpabet", "cmu-arpabet")
# A phrase in which a word can have only that part of speech. The front end does the rest.
_PHRASES_BY_ROLE = {
    "VB": "They want to {} it",
    "VBD": "They had already {} it",
    "NN": "It is the {} of the year",
    "JJ": "It is a very {} thing",
    "DT": "Take {} one",
    "IN": "She said {} it was so",
}


def required(tag: Tag, attribute: str) -> str:
    if tag.attributes.get(attribute) is None:
        raise ValueError(f'the attribute "{attribute}" is missing. Add it')
    return tag.get(attribute)


def is_bleep(tag: Tag) -> bool:
    return tag.name == "say-as" and _kind(tag) == "expletive"


def read(tag: Tag, runs: Sequence[Run], reader: FrontEnd) -> Sequence[Piece]:
    """Raises ValueError or TextError if the element is not understood."""
    whole = Token(
        "".join(run.text for run in runs),
        [start for run in runs for start in run.starts],
        [end for run in runs for end in run.ends],
    )
    inner = _single_spaced(whole)
    # An alias or a pronunciation stands for all of the text, or for the tag if there is none.
    span = (inner.starts[0], inner.ends[-1]) if inner.text else (tag.start, tag.end)
    if tag.name == "sub":
        return [SPACE, standing_for(required(tag, "alias"), *span)]
    if tag.name == "phoneme":
        said = _phonemes(tag, reader)
        return [Token(*standing_for(inner.text or tag.get("ph"), *span), pronunciation=said)]
    if is_bleep(tag):
        said = reader.parse_phones(_BLEEP_IPA, "ipa")
        return [Token(*standing_for(_BLEEP, *span), pronunciation=said)]
    if not inner.text:
        if not (whole.text and _kind(tag) in ("characters", "tts:key")):
            return runs
        return in_place_of(whole, keys.blank_name(whole.text[0], reader.language))
    if tag.name == "say-as":
        return _said_as(tag, inner, reader) or runs
    if in_role := _in_role(tag.get("role", tag.get("pos")), inner.text, reader):
        return [inner._replace(pronunciation=in_role)]
    return [SPACE, *runs, SPACE]


def _single_spaced(token: Token) -> Token:
    """With one space between its words, and none around them."""
    words = [match.span() for match in re.finditer(r"\S+", token.text)]
    kept = [index for start, end in words for index in range(start, end + 1)][:-1]
    starts, ends = [token.starts[index] for index in kept], [token.ends[index] for index in kept]
    return Token(" ".join(token.text.split()), starts, ends)


def _kind(tag: Tag) -> str:
    kind, style = tag.get("interpret-as").lower().removeprefix("vxml:"), tag.get("format")
    if kind == "number" and style in ("ordinal", "digits", "telephone"):
        return style
    return _SYNONYMS.get(kind, kind)


def _said_as(tag: Tag, token: Token, reader: FrontEnd) -> list[Token]:
    """Empty for a kind of text that needs no help."""
    required(tag, "interpret-as")
    kind, style = _kind(tag), tag.get("format").lower()
    if kind in _READ_AS_USUAL:
        return []
    if kind == "tts:key":
        return keys.key_words(token, reader.language)
    if kind == "date":
        return [_date(token, style)]
    if kind == "duration" or (kind == "time" and _MINUTES_AND_SECONDS.fullmatch(token.text)):
        return _duration(token, style)
    if kind not in get_args(Reading):
        raise ValueError(f'interpret-as="{kind}" is not known, so the text is read as usual')
    return [token._replace(reading=cast(Reading, kind))]


def _rewritten(token: Token, text: str) -> Token:
    return Token(*standing_for(text, token.starts[0], token.ends[-1]))


def _date(token: Token, style: str) -> Token:
    """Amazon writes question marks for the fields that are left out: ????0922."""
    order = "".join(dict.fromkeys(re.sub(r"\W", "", style)))
    if order and order not in _DATE_ORDERS:
        raise ValueError(f'format="{style}" is not understood. Use {", ".join(_DATE_ORDERS)}')
    packed = _PACKED_DATE.fullmatch(token.text)
    if packed and ("?" in token.text or not order) and token.text.strip("?"):
        fields = {name: text for name, text in packed.groupdict().items() if text.isdecimal()}
        token, order = _rewritten(token, "-".join(fields.values())), "".join(fields)
    return token._replace(reading="date", date_order=order)


def _duration(token: Token, style: str) -> list[Token]:
    """Google names the fields, as in format="h:m". They are handed on in ISO 8601's form."""
    has_milliseconds = bool(re.search(r"\Wms$", style))  # "hms" and "ms" end in seconds
    units = list(dict.fromkeys(re.findall("[hms]", style[: -2 if has_milliseconds else None])))
    amounts = [int(amount) for amount in re.findall(r"\d{1,9}", token.text)]
    fits = len(amounts) == len(units) + has_milliseconds and re.fullmatch(r"[\d:. ]+", token.text)
    if not (units and fits):
        return [token._replace(reading="duration")]
    fields = (
        f"{amount}{unit.upper()}" for unit, amount in zip(units, amounts, strict=False) if amount
    )
    parts = [_rewritten(token, "PT" + ("".join(fields) or "0S"))._replace(reading="duration")]
    if has_milliseconds and amounts[-1]:
        parts.append(_rewritten(token, f"{amounts[-1]} ms")._replace(reading="unit"))
    return parts


def _phonemes(tag: Tag, reader: FrontEnd) -> Pronunciation:
    alphabet, phones = tag.get("alphabet", "ipa").lower(), required(tag, "ph")
    if alphabet in _ARPABETS:
        return reader.parse_phones(phones, "arpabet")
    if alphabet in ("x-sampa", "xsampa", "sampa"):
        table = resources.table("x_sampa")
        longest_first = "|".join(map(re.escape, sorted(table, key=len, reverse=True)))
        phones = re.sub(longest_first, lambda symbol: table[symbol[0]], phones)
    elif alphabet != "ipa":
        raise ValueError(f'alphabet="{alphabet}" is not understood. Use ipa, x-sampa or arpabet')
    return reader.parse_phones(phones, "ipa")


def _in_role(role: str, word: str, reader: FrontEnd) -> Pronunciation | None:
    """Amazon's roles: a part of speech, or SENSE_1 for the less usual of two meanings."""
    name = role.rpartition(":")[2].upper()
    if name in ("", "DEFAULT"):
        return None
    if name not in (*_PHRASES_BY_ROLE, "SENSE_1") or not same_language(reader.language, "en"):
        raise ValueError(f'role="{role}" has no effect here')
    phrase = _PHRASES_BY_ROLE.get(name, "{}")
    if name == "SENSE_1":
        phrase = resources.table("second_senses").get(word.lower(), phrase)
    start = phrase.index("{")
    found = [one for one in reader.read(phrase.format(word)).words if one.span[0] == start]
    if len(found) != 1 or found[0].span[1] != start + len(word):
        return None
    forms = found[0].pronunciations
    return forms[1] if phrase == "{}" and len(forms) > 1 else forms[0]
