"""Changes to a stored record that get past the archive's checksums, and what must come of them."""

import contextlib
import io
import json
import zipfile

import numpy as np

from voicebuilder_core import Synthesis, VoicebuilderError, load_voice, stream
from voicebuilder_core.project.folder import Project

_VALUES = (None, True, -1, 0, 1, 3, 255, 10**6, 10**30, 1e-30, -1e30, 1e300, "", "../x", [], {})
_NUMBERS = (-(2**31), -2, -1, 0, 1, 2, 127, 30000, 2**31 - 1, 1e-30, 1e30)


def _places(node):
    """Every container with each of its keys. Of a long list, only both ends."""
    keys = list(node) if isinstance(node, dict) else sorted({0, len(node) - 1}) if node else []
    for key in keys:
        yield node, key
        if isinstance(node[key], dict | list):
            yield from _places(node[key])


def damaged_json(text, pick):
    """`pick(n)` gives a number below n."""
    content = json.loads(text)
    places = list(_places(content))
    node, key = places[pick(len(places))]
    if (how := pick(4)) == 0:
        del node[key]
    elif how == 1:
        other, own = places[pick(len(places))]
        node[key] = json.loads(json.dumps(other[own]))
    else:
        node[key] = _VALUES[pick(len(_VALUES))]
    return json.dumps(content)


def _damaged_array(data, pick):
    array = np.load(io.BytesIO(data))
    number = np.array(_NUMBERS[pick(len(_NUMBERS))])
    with np.errstate(all="ignore"):
        if (how := pick(7)) < 2 and array.size:
            array.flat[pick(array.size)] = number.astype(array.dtype)
        elif how == 2:
            array[...] = number.astype(array.dtype)
        elif how == 3:
            array = (array[:-1], array[:0], array[..., 1:], array[::-1])[pick(4)]
        elif how == 4:
            array = (array[None], array.ravel(), array.T, np.array(array.sum()))[pick(4)]
        else:
            array = array.astype(("bool", "int8", "uint64", "float16", ">f4", "float64")[pick(6)])
    np.save(file := io.BytesIO(), np.array(array, order="C"))
    return file.getvalue()


def damage_archive(source, target, pick):
    with zipfile.ZipFile(source) as archive:
        members = {name: archive.read(name) for name in archive.namelist()}
    name = "header.json" if pick(3) == 0 else list(members)[pick(len(members))]
    if name.endswith(".npy"):
        members[name] = _damaged_array(members[name], pick)
    elif name.endswith(".json"):
        members[name] = damaged_json(members[name], pick)
    else:
        members[name] = members[name][: pick(len(members[name]))]
    with zipfile.ZipFile(target, "w") as archive:
        for name, data in members.items():
            archive.writestr(name, data)


def try_voice(folder, scratch, pick):
    """It is refused in words, or it speaks. Gives whether it spoke."""
    damage_archive(folder / "a.voice", scratch / "a.voice", pick)
    with contextlib.suppress(VoicebuilderError), np.errstate(all="ignore"):
        voice = load_voice(scratch / "a.voice")
        for method in voice.methods:
            for block in stream(voice, "No.", synthesis=Synthesis(method)):
                assert np.isfinite(block.samples).all()
        return True
    return False


def try_project(folder, scratch, pick):
    """`scratch` gets a copy of the project with one file damaged, and nothing else."""
    files = sorted(path for path in (folder / "a.project").iterdir() if path.is_file())
    files = [path for path in files if path.stat().st_size]
    for path in files:
        (scratch / path.name).write_bytes(path.read_bytes())
    if (path := files[pick(len(files))]).suffix == ".json":
        (scratch / path.name).write_text(damaged_json(path.read_text(), pick))
    else:
        damage_archive(path, scratch / path.name, pick)
    with contextlib.suppress(VoicebuilderError):
        project = Project(scratch)
        return bool(project.corpus_path() and project.edits() and project.last_build())
    return False
