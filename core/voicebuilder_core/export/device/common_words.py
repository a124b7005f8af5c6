"""The commonest English words, for devices with no room for the whole dictionary."""

from voicebuilder_core.text.english import resources

PATH = resources.FOLDER / "common_words.txt"


def common_words() -> frozenset[str]:
    return frozenset(" ".join(line for line in _lines() if not line.startswith("#")).split())


def notice() -> str:
    """The list's origin and terms, which go wherever it does."""
    return "\n".join(line[2:] for line in _lines() if line.startswith("#"))


def _lines() -> list[str]:
    return PATH.read_text(encoding="utf-8").splitlines()
