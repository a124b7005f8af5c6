"""Reads inputs past each limit, and long runs of one sign, under a cap on memory and CPU time.

Usage: python -m tests.fuzz.oversized FOLDER
Prints each case's name and outcome.
"""

import itertools
import os
import sys
from pathlib import Path

from tests.core.corpus.workbooks import sheet, workbook
from tests.fuzz.readers import READERS
from voicebuilder_core.errors import VoicebuilderError
from voicebuilder_core.storage.text_files import read_text_file
from voicebuilder_core.text.languages import front_end
from voicebuilder_core.text.ssml import passages

_SPARE_BYTES, _CPU_SECONDS = 500_000_000, 20
_RUN = 100_000  # in time that grows with its square, one would take minutes
_GRID = '"ooTextFile" "TextGrid" 0 1 '
_CELL = sheet("<row>{}</row>")

PAST_LIMITS = {
    "json nesting": ("manifest", lambda: '{"a":' + "[" * _RUN),
    "rows": ("transcript", lambda: "a|b\n" * 1_000_001),
    "prompts": ("prompts", lambda: "a|b\n" * 1_000_001),
    "labels": ("lab", lambda: "0 1 a\n" * 1_000_001),
    "tiers": ("textgrid", lambda: _GRID + "1001"),
    "intervals": ("textgrid", lambda: _GRID + '1 "IntervalTier" "a" 0 1 1e18'),
    "sheet nesting": ("workbook", lambda: "<a>" * 65),
    "sheet elements": ("workbook", lambda: "<a>" + "<b/>" * 2_000_000),
    "cell": ("workbook", lambda: _CELL.format(f"<c t='str'><v>{'a' * 32_768}</v></c>")),
    "ssml nesting": ("ssml", lambda: "<speak>" + "<s>" * _RUN),
    "ssml entities": ("ssml", lambda: '<!DOCTYPE speak [<!ENTITY a "&b;&b;">]><speak>&a;</speak>'),
}
RUNS = (
    *(("transcript", "a|[b]{}c", sign) for sign in (" ", "[]", "\r", "\u0301\u0316", "|", '""')),
    *(("transcript", "a: (b{}c", sign) for sign in (" ", "a", " tone")),
    ("transcript", "a|&#{};", "9"),
    ("transcript", '( a{}b "c" )', " "),
    *(("manifest", '{{"a": "b{}', sign) for sign in ('\\"', '", ', "\n{")),
    *(("subtitles", "0:00,1 --> 0:00,5{}a", sign) for sign in (" ", " a:b", "<v ", "<rt>", "{\\")),
    *(("timed-text", "0.1\t0.5{}\ta", sign) for sign in ("\t1", " ")),
    *(("sphinx", "<s> {}(a)", sign) for sign in ("(", "( ", "a")),
    ("kaldi", "u b\n==\nu {}|", "' "),
    ("lab", "0 3000000 a{}b", " "),
    ("lab", "#\n0.1 1 a{}b", " "),
    ("textgrid", _GRID + "{}x", "0"),
    ("workbook", _CELL.format('<c r="{}"/>'), "Z"),
)


def _cap():
    import resource  # which Windows lacks

    used = int(Path("/proc/self/statm").read_text().split()[0]) * resource.getpagesize()
    resource.setrlimit(resource.RLIMIT_AS, (used + _SPARE_BYTES,) * 2)
    resource.setrlimit(resource.RLIMIT_CPU, (int(os.times().user) + _CPU_SECONDS,) * 2)


def _report(name, function, *arguments):
    try:
        function(*arguments)
        print(name, "read", sep="\t", flush=True)
    except VoicebuilderError as error:
        print(name, str(error)[:300], sep="\t", flush=True)


def main(scratch):
    _cap()
    with (scratch / "large").open("wb") as file:
        file.truncate(10**9)
    _report("bytes", read_text_file, scratch / "large")
    _report("ssml length", passages, itertools.repeat("<speak>" * 1000), front_end("en"))
    _report("unpacked", READERS["workbook"].check, workbook(b" " * 100_000_001), scratch)
    for name, (reader, make) in PAST_LIMITS.items():
        _report(name, READERS[reader].check, make().encode(), scratch)
    for number, (reader, form, sign) in enumerate(RUNS):
        _report(f"run {number}", READERS[reader].check, form.format(sign * _RUN).encode(), scratch)


if __name__ == "__main__":
    main(Path(sys.argv[1]))
