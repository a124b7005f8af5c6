"""`.lab` files: plain text, xwaves, or HTK's mono, full-context and state-level labels."""

import re
from dataclasses import replace

from voicebuilder_core.corpus.readers.annotations import (
    Annotation,
    BadLabels,
    Interval,
    annotation_of,
    phone_name,
    tier_of,
)
from voicebuilder_core.text.phones import PAUSE

MOST_LINES = 1_000_000

_TIME = r"(\d{1,15}(?:[.,]\d*)?(?:[eE][-+]?\d\d?)?|\.\d+)"
_HTK = re.compile(rf"{_TIME}\s+{_TIME}(?:\s+(.*))?")
_XWAVES = re.compile(rf"{_TIME}\s+(-?\d+)(?:\s+(.*))?")
_CONTEXT = re.compile(r"(?:[^\s^]+\^)?[^\s^-]+-([^\s+]+)\+\S+")
_STATE = re.compile(r"(.+)\[(\d{1,2})\]")
_HTK_UNITS = 10_000_000  # in a second
_LATEST_SECONDS = 100_000  # a larger time is in HTK's units, even with a decimal point

_Line = tuple[int, str]


def parse_lab(text: str) -> Annotation:
    """The content tells the kind. Raises BadLabels."""
    if text.count("\n") > MOST_LINES:
        raise BadLabels(f"has more than {MOST_LINES:,} lines. Split it and its recording.")
    lines = [(n, line.strip()) for n, line in enumerate(text.split("\n"), 1) if line.strip()]
    header = next((n + 1 for n, (_, line) in enumerate(lines) if line == "#"), 0)
    body = [(n, line) for n, line in lines[header:] if not line.startswith(("#", "```"))]
    if not body:
        raise BadLabels("is empty. Write the recording's text or labels in it.")
    if _is_xwaves(body, has_header=header > 0):
        return timed_annotation(_xwaves(body))
    if _is_htk(body):
        return timed_annotation(_htk(body))
    names = [line for _, line in body]
    if 2 * sum("/A:" in name for name in names) > len(names) or _are_phones(names):
        for number, line in body:
            if len(line.split()) > 1:
                raise BadLabels("expected one label, as on the other lines. Mend it.", number)
        untimed = _as_phones([Interval(0, 0, name) for name in names])
        return replace(annotation_of(phones=untimed), timed=False)
    return Annotation(text=text)


def _is_xwaves(body: list[_Line], *, has_header: bool) -> bool:
    """Its second field is a colour or a count; HTK's is the next line's start."""
    matches = [match for _, line in body if (match := _XWAVES.fullmatch(line))]
    fractions = any(_number(match[1]) % 1 for match in matches)
    return 2 * len(matches) > len(body) and fractions and (has_header or len(matches) > 2)


def _is_htk(body: list[_Line]) -> bool:
    matches = [match for _, line in body if (match := _HTK.fullmatch(line))]
    if len(body) == 1:  # or a transcript, such as "10 20 and 30"
        return bool(matches) and ("\t" in body[0][1] or _number(matches[0][2]) > _LATEST_SECONDS)
    return 2 * len(matches) >= len(body)


def _are_phones(names: list[str]) -> bool:
    short = all(len(name) <= 4 and " " not in name for name in names)
    return len(names) > 2 and short and PAUSE in map(phone_name, names)


def _number(text: str) -> float:
    return float(text.replace(",", "."))


def _matched(body: list[_Line], pattern: re.Pattern[str], form: str) -> list[re.Match[str]]:
    matches = []
    for number, line in body:
        if match := pattern.fullmatch(line):
            matches.append(match)
        elif re.match(r"\d", line) or (matches and line != "."):  # else a title, or HTK's end mark
            raise BadLabels(f"expected {form}. Mend the line.", number)
    return matches


def _xwaves(body: list[_Line]) -> list[Interval]:
    matches = _matched(body, _XWAVES, "an end time, a number and a phone")
    ends = [_number(match[1]) for match in matches]
    # Festival writes features after a semicolon.
    names = [re.split(r"\s;", match[3] or "")[0].strip() for match in matches]
    return [Interval(*each) for each in zip([0, *ends], ends, names, strict=False)]


def _htk(body: list[_Line]) -> list[Interval]:
    matches = _matched(body, _HTK, "a start time, an end time and a label")
    times = [(_number(match[1]), _number(match[2])) for match in matches]
    names = [match[3] or "" for match in matches]
    unit = 1
    if max(end for _, end in times) > _LATEST_SECONDS:
        unit = _HTK_UNITS
        names = [re.sub(r"\s-?\d+\.\d+(\s.*)?$", "", name) for name in names]  # HVite's scores
    return [
        Interval(start / unit, end / unit, " ".join(name.split()))
        for (start, end), name in zip(times, names, strict=True)
    ]


def timed_annotation(intervals: list[Interval]) -> Annotation:
    """Of phones, words or sentences, whichever they are. Raises BadLabels."""
    phones = _as_phones(intervals)
    kind = "phones" if any(phone.context for phone in phones) else tier_of(phones)
    annotation = annotation_of(**{kind: phones if kind == "phones" else intervals})
    if not (annotation.phones or annotation.transcript):
        raise BadLabels("has nothing but pauses. Label the recording again.")
    return annotation


def _as_phones(intervals: list[Interval]) -> list[Interval]:
    """With states joined, and the phone taken out of each full-context label."""
    phones: list[Interval] = []
    last_state = 0
    for interval in intervals:
        match = _STATE.fullmatch(interval.text)
        label, state = (match[1], int(match[2])) if match else (interval.text, 0)
        if 0 < last_state < state and phones[-1].text == label:
            phones[-1] = replace(phones[-1], end=interval.end)
        else:
            phones.append(replace(interval, text=label))
        last_state = state
    centres = [_CONTEXT.fullmatch(phone.text) for phone in phones]
    if 2 * sum(map(bool, centres)) <= len(phones):
        return phones
    # HTK's triphones have bare pauses between them, and nothing to learn contexts from.
    full = 2 * sum("^" in phone.text for phone in phones) > len(phones)
    named = []
    for phone, centre in zip(phones, centres, strict=True):
        if full and not centre:
            raise BadLabels(f'"{phone.text[:40]}" is no full-context label. Mend its line.')
        name = centre[1] if centre else phone.text.rpartition("-")[2].partition("+")[0]
        named.append(Interval(phone.start, phone.end, name, phone.text if full else ""))
    return named
