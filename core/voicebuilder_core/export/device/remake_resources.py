"""Make the devices' English resources again.

`python -m voicebuilder_core.export.device.remake_resources [FOLDER]` takes the common words from
SCOWL's lists in FOLDER, by default where Debian's package `scowl` puts them, and trains the small
letter-to-sound models from CMUdict.
"""

import re
import sys
import textwrap
from pathlib import Path

from voicebuilder_core.export.device import common_words, letter_to_sound
from voicebuilder_core.storage.archive import write_archive
from voicebuilder_core.text.english import letter_to_sound_training as training
from voicebuilder_core.text.english.letter_to_sound import KIND, VERSION

_LISTS = r"(english|american)-(words|contractions|upper)\.(10|20)"


def write_common_words(folder: Path) -> None:
    lists = [path for path in folder.glob("*") if re.fullmatch(_LISTS, path.name)]
    found = {word for path in lists for word in path.read_text("latin-1").lower().split()}
    words = sorted(word for word in found if re.fullmatch("[a-z]+(?:'(?!s$)[a-z]+)?", word))
    if not words:
        sys.exit(f"{folder}: holds none of SCOWL's lists. Install Debian's package scowl.")
    header = [f"# {line}".rstrip() for line in common_words.notice().split("\n")]
    lines = [*header, *textwrap.wrap(" ".join(words), 100), ""]
    common_words.PATH.write_text("\n".join(lines), encoding="utf-8")


def write_letter_to_sound() -> None:
    entries = [entry for entry in training.plain_entries() if not training.is_held_out(entry[0])]
    for size, ngrams in letter_to_sound.NGRAMS.items():
        model = training.train(entries, ngrams=ngrams)
        write_archive(letter_to_sound.model_path(size), model, kind=KIND, version=VERSION)


if __name__ == "__main__":
    write_common_words(Path(sys.argv[1] if sys.argv[1:] else "/usr/share/dict/scowl"))
    write_letter_to_sound()
