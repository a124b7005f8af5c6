"""Times as transcripts write them, and ids that name a stretch of a recording."""

import math
import re

# Hours and minutes are optional. Subtitles have a comma before the fraction. Video adds frames.
CLOCK = r"(?:\d{1,9}:){0,3}\d{1,12}(?:[.,]\d{0,20})?"

_FRAMES_A_SECOND = 25
_FRAGMENT = re.compile(r"#t=(?:npt:)?([^#/\\|]{0,80})$", re.IGNORECASE)
_FRAGMENT_TIME = r"((?:\d{1,9}:){0,2}\d{1,12}(?:\.\d{0,20})?)?"
_FRAGMENT_TIMES = re.compile(rf" ?{_FRAGMENT_TIME}(?:, ?{_FRAGMENT_TIME})?")


def clock_seconds(written: str) -> float:
    """Of a time that matches CLOCK, such as "62.5", "01:02.5" or "00:01:02,500"."""
    seconds, parts = 0.0, [float(part) for part in written.replace(",", ".").split(":")]
    for part in parts[:3]:
        seconds = 60 * seconds + part
    return seconds + sum(parts[3:]) / _FRAMES_A_SECOND


def without_fragment(id: str) -> str:
    """The recording's own id, of one such as "talk#t=12.5,17"."""
    return _FRAGMENT.sub("", id) if "#" in id else id


def fragment_times(id: str) -> tuple[float, float] | None:
    """The start and end in "NAME#t=START,END" (W3C Media Fragments, 4.2.1); None for other ids.

    A missing start is 0 and a missing end is infinite. Raises ValueError if they are no times.
    """
    if not (fragment := _FRAGMENT.search(id)):
        return None
    times = _FRAGMENT_TIMES.fullmatch(fragment[1])
    if not times or not any(times.groups()):
        raise ValueError(id)
    return clock_seconds(times[1] or "0"), clock_seconds(times[2]) if times[2] else math.inf
