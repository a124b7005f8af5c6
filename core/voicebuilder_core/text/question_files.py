"""The classes of phones that an HTS question file defines."""

import re
from pathlib import Path

from voicebuilder_core.storage.text_files import read_text_file

_QUESTION = re.compile(r"""^\s*QS\s+["']?([^\s"'{]+)["']?\s*\{([^}]*)}""", re.MULTILINE)
_OF_THE_PHONE = re.compile(r"\*?-([^*?+\s]+)\+\*?")  # Merlin leaves out the stars
_POSITION = re.compile(r"^C[-_](?:Phone_)?", re.IGNORECASE)


def phone_classes(path: Path) -> dict[str, tuple[str, ...]]:
    """By name, from the questions about the phone itself, such as `QS "C-Nasal" {*-m+*,*-n+*}`.

    The file's other questions are about fields that `questions` asks about already.
    """
    classes = {}
    for name, patterns in _QUESTION.findall(read_text_file(path)):
        matches = [_OF_THE_PHONE.fullmatch(one.strip(" \t\n\"'")) for one in patterns.split(",")]
        if all(matches):
            title = _POSITION.sub("", name).replace("_", " ").lower()
            classes[title] = tuple(match[1] for match in matches if match)
    return classes
