"""Emoji by their names, which the `emoji` package has from Unicode's locale data."""

import functools
import re
import threading
from collections.abc import Callable, Iterator

from voicebuilder_core.text.languages import FrontEnd
from voicebuilder_core.text.markup.pieces import ending_as, in_place_of, pause_at
from voicebuilder_core.text.markup.remarks import Remarks
from voicebuilder_core.text.markup.resources import main_language
from voicebuilder_core.text.tokens import Token

_AS_PICTURE, _AS_TEXT, _JOINER, _KEYCAP = "\ufe0f", "\ufe0e", "\u200d", "\u20e3"
_REGION_A = 0x1F1E6  # two of these letters are a country's flag
_PICTURE = "[ℹ↩↪⌚-⏺Ⓜ▶◀◻-➿⤴⤵⬅-⭕〰〽㊗㊙\U0001f000-\U0001faff]"
PICTURE = re.compile(_PICTURE)
_MODIFIERS = "[\ufe0e\ufe0f\U0001f3fb-\U0001f3ff\U000e0020-\U000e007f]*"  # skin tones; regions
# It finds each cluster that may be an emoji, so that other text does not load the package.
# Signs of ordinary text, such as © and ↔, count only where they ask to be shown as a picture.
_CLUSTER = re.compile(
    "[\U0001f1e6-\U0001f1ff]{2}"
    f"|[0-9#*]{_AS_PICTURE}?{_KEYCAP}"
    f"|[↔-↙▪▫]{_AS_PICTURE}"
    f"|{_PICTURE}{_MODIFIERS}(?:{_JOINER}(?:{_PICTURE}|[↔↕]){_MODIFIERS})*"
    r"|(?<![\w:]):[a-z+][a-z0-9_+-]+:(?![\w:])"  # a chat's short code, :tada:
)
_LONGEST = 12  # characters in one emoji
_LOADING = threading.Lock()


def with_names(
    token: Token,
    reader: FrontEnd,
    remarks: Remarks,
    *,
    named: bool,
    is_entry: Callable[[str], bool],
) -> list[Token]:
    """The token, with words for its emoji. One without a name that can be said is reported."""
    parts, done = [], 0
    for start, end, picture in _pictures(token.text):
        here = token.part(start, end)
        if token.reading and here.text.isascii():
            continue
        parts.append(token.part(done, start)._replace(reading=token.reading))
        name = _name(picture, main_language(reader.language)) if named else None
        if is_entry(here.text):
            parts.append(here)
        elif name and not any(map(str.isalpha, reader.unspeakable(name))):
            parts += [pause_at(here.starts[0])] * (0 < done == start) + in_place_of(here, name)
        elif picture.endswith(_KEYCAP):
            parts.append(here.part(0, 1))
        else:
            remarks.skip([picture])
        done = end
    if not done:
        return [token]
    return ending_as(token, [*parts, token.part(done)._replace(reading=token.reading)])


def _pictures(text: str) -> Iterator[tuple[int, int, str]]:
    """Each emoji's start and end. A sequence that is not known counts as the emoji in it."""
    for cluster in _CLUSTER.finditer(text):
        if cluster[0].isascii():
            if picture := _short_codes().get(cluster[0]):
                yield *cluster.span(), picture
            continue
        start = cluster.start()
        while start < cluster.end():
            ends = range(min(cluster.end(), start + _LONGEST), start, -1)
            end = next((end for end in ends if _bare(text[start:end]) in _names("en")), None)
            if end:
                yield start, end, text[start:end]
            start = end or start + 1


def _bare(picture: str) -> str:
    return picture.replace(_AS_PICTURE, "").replace(_AS_TEXT, "")


def _name(picture: str, language: str) -> str | None:
    name = _names(language).get(_bare(picture))
    letters = [ord(character) - _REGION_A for character in picture]
    is_country = len(letters) == 2 and all(0 <= letter < 26 for letter in letters)
    if name is None and is_country:
        return _country("".join(chr(ord("A") + letter) for letter in letters), language)
    is_flag = is_country or "\U000e007f" in picture
    # The package's English names, unlike its others, leave the word out.
    return f"flag {name}" if name and is_flag and language == "en" else name


@functools.cache
def _names(language: str) -> dict[str, str]:
    import emoji

    if language not in emoji.LANGUAGES:
        return {}
    with _LOADING:
        emoji.config.load_language(language)
    return {
        _bare(picture): re.sub("[_()“”«»]", " ", names[language].strip(":"))
        for picture, names in emoji.EMOJI_DATA.items()
        if language in names
    }


@functools.cache
def _short_codes() -> dict[str, str]:
    import emoji

    known = emoji.EMOJI_DATA.items()
    return {code: picture for picture, one in known for code in (one["en"], *one.get("alias", ()))}


def _country(code: str, language: str) -> str | None:
    import babel

    try:
        return babel.Locale.parse(language).territories.get(code)
    except (ValueError, babel.UnknownLocaleError):
        return None
