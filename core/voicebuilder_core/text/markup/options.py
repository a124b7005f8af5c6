"""The choices of how text to speak is read."""

from dataclasses import dataclass
from typing import Literal, TypeAlias, get_args

from voicebuilder_core.errors import SettingsError

PunctuationLevel: TypeAlias = Literal["none", "some", "most", "all"]
PUNCTUATION_LEVELS: tuple[PunctuationLevel, ...] = get_args(PunctuationLevel)


@dataclass(frozen=True)
class TextOptions:
    """These are fixed when a stream starts.

    markdown: whether the signs of Markdown and HTML are taken for markup, and not read.
    emoji: whether emoji are named. If not, they are skipped.
    punctuation: which signs are named, as a screen reader does.
    spell: every character by its name. key: the text is a key's name, such as "control_c".
    capitals: whether "capital" is said before a capital letter that is spelt.
    lines: whether each line stands alone. If not, a sentence may go on in the next line.
    """

    markdown: bool = True
    emoji: bool = True
    punctuation: PunctuationLevel = "none"
    spell: bool = False
    key: bool = False
    capitals: bool = False
    lines: bool = False

    def __post_init__(self) -> None:
        if self.punctuation not in PUNCTUATION_LEVELS:
            levels = ", ".join(PUNCTUATION_LEVELS)
            raise SettingsError(f'No punctuation level "{self.punctuation}". Use {levels}.')

    @property
    def is_literal(self) -> bool:
        """Whoever asks to hear the signs wants those of markup too."""
        return self.spell or self.key or self.punctuation != "none"
