"""The licences of whatever went into a bundle, gathered from the files that it was made of."""

import importlib.metadata
import platform
import re
import shutil
import subprocess
import sys
import sysconfig
from collections.abc import Iterable
from pathlib import Path

_HERE = Path(__file__).parent
_LICENCE_FILE = re.compile(r"licen[cs]e|copying|notice", re.IGNORECASE)
_CODE = (".py", ".pyc", ".pyi", ".so", ".pyd")
_LONGEST_NAME = 70  # some packages put their whole licence where its name belongs
# These wheels hold no licence file. notices.txt speaks for them.
_IN_NOTICES = {"PySide6_Essentials", "shiboken6", "espeakng-loader", "pymorphy3-dicts-ru"}


def write_licences(sources: Iterable[str], folder: Path) -> None:
    """sources: the paths that were collected. A package with no licence stops the bundle."""
    paths = {Path(source).resolve() for source in sources}
    shutil.rmtree(folder, ignore_errors=True)
    shutil.copytree(_HERE / "licence_texts", folder / "texts")
    lines = [_python(folder)]
    for package in sorted(importlib.metadata.distributions(), key=lambda one: one.name.lower()):
        files = {Path(str(file.locate())).resolve(): file for file in package.files or ()}
        if paths.isdisjoint(files):
            continue
        paths -= set(files)
        found = [
            file
            for file in files.values()
            if _LICENCE_FILE.search(file.name) and file.suffix not in _CODE
        ]
        if not found and package.name not in _IN_NOTICES:
            sys.exit(f"{package.name} has no licence file. Cover it in packaging/notices.txt.")
        for file in found:
            inner = [part for part in file.parts[1:] if part not in ("licenses", "..")]
            _copy(Path(str(file.locate())), folder / package.name / "-".join(inner))
        lines.append(f"{package.name} {package.version}: {_licence_name(package)}")
    lines += _system_libraries(paths, folder)
    notices = (_HERE / "notices.txt").read_text(encoding="utf-8")
    (folder / "README.txt").write_text(notices + "\n".join(["", *lines, ""]), encoding="utf-8")


def _python(folder: Path) -> str:
    for home in (sysconfig.get_path("stdlib"), sys.base_prefix):
        if (path := Path(home) / "LICENSE.txt").is_file():
            _copy(path, folder / "Python" / path.name)
            return f"Python {platform.python_version()}: PSF-2.0"
    sys.exit(f"The Python in {sys.base_prefix} has no LICENSE.txt. Bundle with one that has.")


def _licence_name(package: importlib.metadata.Distribution) -> str:
    fields = package.metadata
    classified = [
        line.rpartition(" :: ")[2]
        for line in fields.get_all("Classifier", [])
        if line.startswith("License ::")
    ]
    names = [*fields.get_all("License-Expression", []), *fields.get_all("License", []), *classified]
    otherwise = "see above" if package.name in _IN_NOTICES else "see its folder"
    return next((name for name in names if 0 < len(name) <= _LONGEST_NAME), otherwise)


def _system_libraries(paths: set[Path], folder: Path) -> list[str]:
    """On Windows and macOS those that Python does not own stay out of a bundle."""
    if sys.platform != "linux":
        return []
    own = Path(sys.base_prefix).resolve()
    libraries = [
        path
        for path in paths
        if ".so" in path.suffixes and (own == Path("/usr") or not path.is_relative_to(own))
    ]
    if not shutil.which("dpkg-query"):
        sys.exit("Make the Linux bundle on Debian or Ubuntu, whose libraries' licences it gathers.")
    packages = sorted(set(map(_debian_package, libraries)))
    for package in packages:
        _copy(Path("/usr/share/doc", package, "copyright"), folder / "system" / f"{package}.txt")
    shutil.copytree("/usr/share/common-licenses", folder / "system" / "common-licenses")
    versions = _dpkg("--show", "--showformat=${Package} ${Version}\n", *packages)
    return [f"{line}: see system/" for line in versions.splitlines()]


def _debian_package(library: Path) -> str:
    """dpkg may know a file in /usr/lib by its older place in /lib."""
    if found := _dpkg("--search", str(library), str(library).removeprefix("/usr")):
        return found.partition(":")[0]
    sys.exit(f"{library} belongs to no package, so its licence is unknown. Take it off the path.")


def _dpkg(*arguments: str) -> str:
    return subprocess.run(["dpkg-query", *arguments], capture_output=True, text=True).stdout


def _copy(source: Path, target: Path) -> None:
    target.parent.mkdir(parents=True, exist_ok=True)
    shutil.copyfile(source, target)
