"""What the listener should know of a text: what is skipped, and what was not understood."""

from collections.abc import Callable, Iterable

MOST_NAMED = 20  # of each kind, which also bounds the memory

_LONGEST_WARNING = 300


class Remarks:
    """Collects them as the text is read. Each is kept once, and passed to any `tell`."""

    def __init__(self, tell: Callable[[str], object] | None = None) -> None:
        self.skipped: list[str] = []
        self.warnings: list[str] = []
        self._tell = tell
        self._skipped_told = 0

    def skip(self, signs: Iterable[str]) -> None:
        for sign in signs:
            if sign not in self.skipped and len(self.skipped) <= MOST_NAMED:
                self.skipped.append(sign if len(self.skipped) < MOST_NAMED else "…")

    def warn(self, message: str) -> None:
        if len(message) > _LONGEST_WARNING:
            message = f"{message[: _LONGEST_WARNING // 2]}…{message[-_LONGEST_WARNING // 2 :]}"
        if message in self.warnings or len(self.warnings) > MOST_NAMED:
            return
        if len(self.warnings) == MOST_NAMED:
            message = "More of the markup is not understood. Mend these, and the rest is named."
        self.warnings.append(message)
        if self._tell:
            self._tell(message)

    def tell_skipped(self) -> None:
        """Those that are new, in one message. It is called for each sentence."""
        new = self.skipped[self._skipped_told :]
        self._skipped_told += len(new)
        if new and self._tell:
            self._tell(_skipping(new))

    def summary(self) -> str:
        """All so far. Empty if there is nothing to tell."""
        return " ".join([*self.warnings, *([_skipping(self.skipped)] if self.skipped else [])])


def _skipping(signs: Iterable[str]) -> str:
    return f"This voice cannot say, and skips: {' '.join(signs)}"
