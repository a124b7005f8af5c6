"""The preference score of a paired comparison, and how far it can be trusted."""

from dataclasses import dataclass

from scipy.special import betainc, betaincinv

CONFIDENCE = 0.95


@dataclass(frozen=True)
class Preference:
    """The pairs won by one side, won by the other, and left undecided.

    As in the sign test, undecided pairs tell nothing of which side is better, and do not count.
    """

    wins: int
    losses: int
    ties: int = 0

    @property
    def decided(self) -> int:
        return self.wins + self.losses

    @property
    def share(self) -> float | None:
        """Of the decided pairs. None if there are none."""
        return self.wins / self.decided if self.decided else None

    @property
    def interval(self) -> tuple[float, float]:
        """Clopper and Pearson's, which covers the true share however few the pairs are.

        It leaves out one half exactly when `p_value` is below 1 - CONFIDENCE.
        """
        wins, losses, tail = self.wins, self.losses, (1 - CONFIDENCE) / 2
        return (
            float(betaincinv(wins, losses + 1, tail)) if wins else 0.0,
            float(betaincinv(wins + 1, losses, 1 - tail)) if losses else 1.0,
        )

    @property
    def p_value(self) -> float:
        """The chance of a result at least this lopsided, either way, from tossing a coin."""
        fewer, more = sorted((self.wins, self.losses))
        return min(1.0, 2 * float(betainc(more, fewer + 1, 0.5))) if more else 1.0

    @property
    def is_significant(self) -> bool:
        return self.p_value < 1 - CONFIDENCE

    def reversed(self) -> "Preference":
        """From the other side."""
        return Preference(self.losses, self.wins, self.ties)
