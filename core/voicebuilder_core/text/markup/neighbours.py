"""Signs that only their neighbours explain: emoticons, menu paths, and "a" as a letter."""

import re
from collections import deque
from collections.abc import Callable, Iterable, Iterator, Sequence

from voicebuilder_core.text.markup.pieces import SPACE, ending_as, in_place_of, is_free, pause_at
from voicebuilder_core.text.markup.remarks import Remarks
from voicebuilder_core.text.tokens import Token

_FACE = re.compile(r"([:;]['’]?-?(?:\)+|\(+|[DPpO/|*])|=[)D]|\^_*\^|[-T>]_[-T<]|</3)([.,!?]*)")
_HEART = re.compile(r"(<3+)([.,!?]*)")
_STEPS = (">", "→", "->", "›", "▸", "▶", "➔", "➜")  # of a path through menus
_LOVERS = ("i", "we")
# No article comes before these.
_AFTER_A_LETTER = ("and", "or", "nor", "is", "was", "to", "through", "versus", "vs", "equals")
_WORDS_BEHIND = 3


def in_context(
    tokens: Iterable[Token], remarks: Remarks, *, english: bool, is_entry: Callable[[str], bool]
) -> Iterator[Token]:
    """Only a token that may be one of these waits for the next."""
    behind: deque[str] = deque(maxlen=_WORDS_BEHIND)  # in this sentence
    waiting: Token | None = None

    def settled(token: Token, following: str) -> list[Token]:
        parts = _read(token, behind, following, remarks)
        behind.append(token.text)
        return parts

    for token in tokens:
        if waiting:
            yield from settled(waiting, token.text)
            waiting = None
        text = token.text
        may_be = text in _STEPS or (english and text == "a") or _HEART.fullmatch(text)
        if not (is_free(token) and (may_be or _FACE.fullmatch(text))) or is_entry(text):
            behind.append(text)
            yield token
        elif may_be and not (token.ends_sentence or token.ends_paragraph):
            waiting = token
        else:
            yield from settled(token, "")
        if token.ends_sentence or token.ends_paragraph or text.endswith((".", "!", "?")):
            behind = deque(behind if waiting else (), maxlen=_WORDS_BEHIND)
    if waiting:
        yield from settled(waiting, "")


def _read(token: Token, behind: Sequence[str], following: str, remarks: Remarks) -> list[Token]:
    before = behind[-1] if behind else ""
    if token.text == "a":
        is_letter = following.lower() in _AFTER_A_LETTER
        return [token._replace(reading="characters") if is_letter else token]
    if token.text in _STEPS:
        in_path = any(word in _STEPS or _is_name(word) for word in behind)
        is_step = in_path and len(before) > 1 and not before.isdecimal() and _is_name(following)
        return [pause_at(token.ends[-1]) if is_step else token]
    face = _FACE.fullmatch(token.text) or _HEART.fullmatch(token.text)
    if face is None:
        return [token]
    marks = token.part(face.end(1))
    if face.re is _HEART:
        if before.lower() in _LOVERS and following[:1].isalpha():
            return ending_as(token, [*in_place_of(token, "❤️"), marks])
        if (following and not marks.text) or len(before) == 1 or before[-1:].isdecimal():
            return [token]  # less than three
    remarks.skip([face[1]])
    return ending_as(
        token, [marks if marks.text else pause_at(token.ends[-1]) if before else SPACE]
    )


def _is_name(word: str) -> bool:
    """As a menu's is, and a variable's is not."""
    bare = word.lstrip("\"'“‘„«([")
    return len(bare.rstrip(".,;:!?")) > 1 and bare[0].isupper()
