"""Amounts in words, the same in the app and on the command line."""


def count(number: int, noun: str) -> str:
    return f"{number:,} {noun}" + ("" if number == 1 else "s")


def duration(seconds: float) -> str:
    if seconds < 90:
        return count(round(seconds), "second")
    if seconds < 90 * 60:
        return count(round(seconds / 60), "minute")
    return f"{seconds / 3600:.1f} hours"


def time_left(seconds: float) -> str:
    """Rounded up, so that it does not flicker."""
    return f"about {duration(5 * (seconds // 5 + 1))} left"
