"""The folder that Festival loads a voice from: an `.htsvoice`, and Scheme that selects it."""

import re
import unicodedata
from collections.abc import Callable, Iterator
from importlib import resources
from pathlib import Path
from shlex import quote
from string import Template

from voicebuilder_core.export.about import about, about_line
from voicebuilder_core.export.folders import check_folder
from voicebuilder_core.storage.atomic import atomic_write
from voicebuilder_core.voice.voice import Voice

_MARK = ";;; Written by Voicebuilder."
_LONGEST_NAME = 60
_PLAIN_WORD = re.compile("[a-z]+(?:'[a-z]+)?")  # Festival takes any other token apart first


def identifier(folder: Path) -> str:
    """Festival finds a voice only if its folder has the name of its definition."""
    plain = unicodedata.normalize("NFKD", folder.resolve().name).encode("ascii", "ignore").decode()
    name = re.sub("[^A-Za-z0-9_]+", "_", plain).strip("_")[:_LONGEST_NAME]
    return name if name[:1].isalpha() else f"voice_{name}".rstrip("_")


def model_path(folder: Path) -> Path:
    return folder / "hts" / f"{identifier(folder)}.htsvoice"


def usage(folder: Path) -> str:
    return f"cd {quote(str(folder))} && {_command(identifier(folder))}"


def write_folder(folder: Path, *, voice: Voice, write_htsvoice: Callable[[Path], None]) -> None:
    """An earlier export's files are replaced, and others beside them stay."""
    name = identifier(folder)
    definition = folder / "festvox" / f"{name}.scm"
    model = model_path(folder)
    leftovers = (definition.parent, model.parent, model)
    check_folder(folder, kind="Festival export", marked=definition, mark=_MARK, leftovers=leftovers)
    texts = {definition: _definition(voice, name), folder / "README.txt": _readme(voice, name)}
    write_htsvoice(model)
    for path, text in texts.items():
        with atomic_write(path) as file:
            file.write(text.encode(errors="replace"))


def _command(name: str) -> str:
    return f"echo Hello. | text2wave -eval festvox/{name}.scm -eval '(voice_{name})' -o hello.wav"


def _template(file: str) -> Template:
    return Template((resources.files(__package__) / "templates" / file).read_text("utf-8"))


def _definition(voice: Voice, name: str) -> str:
    return _template("festival.scm").substitute(
        name=name, description=_string(about_line(voice)), entries="\n".join(_entries(voice))
    )


def _readme(voice: Voice, name: str) -> str:
    facts = "\n".join(f"{title}: {text}" for title, text in about(voice).items())
    return _template("festival.txt").substitute(name=name, about=facts, command=_command(name))


def _entries(voice: Voice) -> Iterator[str]:
    """The user's lexicon, in Festival's notation, which has one degree of stress."""
    for word in sorted(filter(_PLAIN_WORD.fullmatch, voice.lexicon)):
        syllables = voice.front_end.parse_entry(voice.lexicon[word][0])
        spelt = " ".join(f"(({' '.join(one.phones)}) {min(one.stress, 1)})" for one in syllables)
        yield f"(lex.add.entry '({_string(word)} nil ({spelt})))"


def _string(text: str) -> str:
    return '"' + re.sub(r'(["\\])', r"\\\1", text) + '"'
