"""The names of keys: as Speech Dispatcher sends them, and as people write "Ctrl+Alt+Del"."""

import re

from voicebuilder_core.text.markup import resources
from voicebuilder_core.text.markup.pieces import ending_as, in_place_of
from voicebuilder_core.text.tokens import Token

_MODIFIER = (
    "ctrl|control|strg|alt|altgr|shift|umschalt|maj|mayús"
    "|cmd|command|option|opt|(?-i:Win|WIN)|super|meta|fn"
)
_APPLE_MODIFIERS = "⌘⌥⇧⌃"
_KEY = r"(?:[^\W_]+|\S)"
# A hyphen also joins words, as in "shift-work", so it counts only where no word could be meant.
_SHORTCUT = re.compile(
    rf"(?<![\w+-])(?:(?i:(?:(?:{_MODIFIER})\+)+){_KEY}"
    rf"|(?i:(?:ctrl|strg|cmd)-(?:(?:{_MODIFIER})-)*){_KEY}"
    r"|(?:Alt|Shift)-(?:F\d+|Tab|Del|Esc|[^\W_])(?![\w-])"
    rf"|(?:[{_APPLE_MODIFIERS}]\+?)+[^\W_]*"
    r"|(?:(?i:ctrl|strg|entf|pgup|pgdn)|Esc|Cmd)(?![\w./-]\w|\w))"
)
_PART = re.compile(rf"([{_APPLE_MODIFIERS}]|[^\W_]+|.)[-+_ ]?")
_BLANKS = {"\t": "tab", "\n": "enter", "\r": "enter"}
_SIGNS = {"underscore": "_", "double-quote": '"'}  # Speech Dispatcher cannot send these as they are


def word_for(name: str, language: str) -> str:
    """In the language if the table has it, or else in English, as most keyboards are labelled."""
    words = resources.table("keys")["words"]
    own = words.get(resources.main_language(language), {})
    return str(own.get(name) or words["en"].get(name, name))


def blank_name(character: str, language: str) -> str:
    return word_for(_BLANKS.get(character, "space"), language)


def key_words(token: Token, language: str) -> list[Token]:
    """For one key with its modifiers, such as "control_alt_delete", "kp-enter" or "Ctrl++"."""
    text = re.sub("|".join(_SIGNS), lambda sign: _SIGNS[sign[0]], token.text)
    text = re.sub("(?i)(page|caps|num|scroll)[-_ ](?=up|down|lock)", r"\1", text)
    words = []
    for part in _PART.findall(text):
        name = resources.table("keys")["labels"].get(part.lower(), part.lower())
        if len(name) == 1:
            words += in_place_of(token, part, "characters")
        elif function := re.fullmatch(r"f(\d+)", name):
            words += in_place_of(token, "f", "characters")
            words += in_place_of(token, function[1], "cardinal")
        else:
            words += in_place_of(token, word_for(name, language))
    return ending_as(token, words)


def with_shortcuts(token: Token, language: str) -> list[Token]:
    parts, done = [], 0
    for shortcut in _SHORTCUT.finditer(token.text):
        parts.append(token.part(done, shortcut.start()))
        parts += key_words(token.part(*shortcut.span()), language)
        done = shortcut.end()
    if not done:
        return [token]
    return ending_as(token, [*parts, token.part(done)])
