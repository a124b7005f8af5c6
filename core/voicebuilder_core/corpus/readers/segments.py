"""Entries that name stretches of a recording, gathered into that recording's annotation."""

from collections.abc import Sequence
from dataclasses import replace

from voicebuilder_core.corpus.readers.annotations import Annotation, Interval
from voicebuilder_core.corpus.readers.entries import TranscriptEntry
from voicebuilder_core.corpus.readers.times import fragment_times, without_fragment


def with_segment(entry: TranscriptEntry) -> TranscriptEntry:
    """With the times moved out of an id such as "talk#t=12.5,17", and checked."""
    try:
        if times := fragment_times(entry.id):
            entry = replace(entry, id=without_fragment(entry.id), segment=Interval(*times, ""))
    except ValueError:
        fault = f'"{entry.id}" names no stretch. Write its times in seconds, as in #t=12.5,17.'
        return replace(entry, fault=entry.fault or fault)
    if (segment := entry.segment) and not 0 <= segment.start < segment.end:
        fault = f"the stretch from {segment.start:g} to {segment.end:g} s is empty. Mend its times."
        return replace(entry, segment=Interval(0, 0, ""), fault=entry.fault or fault)
    return entry


def annotation_from(segments: Sequence[Interval], *, source: str) -> Annotation:
    """Nothing of the recording is used but these."""
    ordered = sorted(segments, key=lambda segment: (segment.start, segment.end))
    return Annotation(sentences=tuple(ordered), listed=True, source=source)
