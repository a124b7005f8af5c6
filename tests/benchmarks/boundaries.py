"""Phone boundaries against reference alignments whose phones may be transcribed differently."""

import difflib

import numpy as np

from tests.benchmarks.judging import data_folder
from voicebuilder_core.text.contexts import column

REFERENCES = ("arctic_a0001", "arctic_a0009")
_SAME = {"sil": "pau", "ax": "ah"}
# The reference counts time from the start of its 25 ms frames: a file of 49,520 samples has 615
# frames and ends at 3.075 s. An edge between two such frames lies this much later in the audio.
_REFERENCE_LEAD_MS = 10.0


def boundary_errors_ms(alignment, phone_set, frame_shift_ms, label_file):
    """One signed error for each inner boundary of the reference; infinite where ours has none.

    Phones are paired by their longest common runs, and in order where equally many differ. A
    reference boundary is compared with the start of the phone paired with the one after it or,
    failing that, the end of the phone paired with the one before it.
    """
    rows = [line.split() for line in label_file.read_text().splitlines()]
    theirs = [label.split("-")[1].split("+")[0] for _, _, label in rows]
    ours = [phone_set.names[n] for n in alignment.contexts[:, column("phone")]]
    names = ([_SAME.get(phone, phone) for phone in side] for side in (theirs, ours))
    paired = {}
    for _, a, b, c, d in difflib.SequenceMatcher(None, *names, autojunk=False).get_opcodes():
        if b - a == d - c:
            paired.update(zip(range(a, b), range(c, d), strict=True))
    edges_ms = alignment.phone_times_ms(frame_shift_ms)
    errors = np.full(len(rows) - 1, np.inf)
    for n in range(1, len(rows)):
        if n in paired or n - 1 in paired:
            edge = paired[n] if n in paired else paired[n - 1] + 1
            errors[n - 1] = edges_ms[edge] - int(rows[n][0]) / 10_000
    return errors


def report_boundaries(build):
    shift_ms, labels = build.frame_format.frame_shift_ms, data_folder() / "labels"
    errors = np.concatenate(
        [
            boundary_errors_ms(
                build.recordings[name].alignment,
                build.voice.phone_set,
                shift_ms,
                labels / f"{name}_phone.lab",
            )
            for name in REFERENCES
        ]
    )
    print(
        f"Of {len(errors)} phone boundaries, {np.mean(np.abs(errors) <= 20):.1%} lie within 20 ms "
        f"of the reference; the median lies {np.median(errors):+.1f} ms from it."
    )
    centred = np.mean(np.abs(errors - _REFERENCE_LEAD_MS) <= 20)
    print(f"With the reference's times moved to its frames' centres: {centred:.1%}.")
