"""When each phone, word and mark is heard."""

import json
from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path
from typing import Literal

from voicebuilder_core.methods.plan import SentencePlan
from voicebuilder_core.storage.atomic import atomic_write


@dataclass(frozen=True)
class Timestamp:
    """Seconds from the start of the stream. span: a word's characters in the text."""

    kind: Literal["phone", "word", "mark"]
    label: str
    start: float
    end: float
    span: tuple[int, int] | None = None


class Timekeeper:
    """Turns the times at which a sentence's phone edges are passed into timestamps."""

    def __init__(self, plan: SentencePlan, phones: list[str]) -> None:
        self._plan, self._phones = plan, phones
        self._word_ending_at = {word.phones[1]: word for word in plan.words}
        self._times: list[float] = []

    @property
    def edges_passed(self) -> int:
        return len(self._times)

    def passed(self, times: list[float]) -> tuple[Timestamp, ...]:
        """What ends at the next edges, which are passed at `times`."""
        stamps = []
        for time in times:
            edge = len(self._times)
            if edge:
                stamps.append(Timestamp("phone", self._phones[edge - 1], self._times[-1], time))
            if word := self._word_ending_at.get(edge):
                start = self._times[word.phones[0]]
                stamps.append(Timestamp("word", word.text, start, time, word.span))
            stamps += [
                Timestamp("mark", name, time, time) for name, at in self._plan.marks if at == edge
            ]
            self._times.append(time)
        return tuple(stamps)


def write_timestamps(path: Path, timestamps: Iterable[Timestamp]) -> None:
    """As JSON: lists of `words`, `phones` and `marks`, each with a `start` and an `end`."""
    lists: dict[str, list[dict[str, object]]] = {"words": [], "phones": [], "marks": []}
    for stamp in timestamps:
        entry = {
            stamp.kind: stamp.label,
            "start": round(stamp.start, 4),
            "end": round(stamp.end, 4),
        }
        lists[f"{stamp.kind}s"].append({**entry, "span": stamp.span} if stamp.span else entry)
    with atomic_write(path) as file:
        file.write(json.dumps(lists, ensure_ascii=False, indent=1).encode() + b"\n")
