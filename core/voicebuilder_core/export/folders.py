"""Making sure that an export's folder holds nobody else's files."""

from collections.abc import Collection
from pathlib import Path

from voicebuilder_core.errors import ProjectError
from voicebuilder_core.storage.atomic import PARTIAL_SUFFIX

_LITTER = (".DS_Store", "Thumbs.db", "desktop.ini")


def check_folder(
    folder: Path, *, kind: str, marked: Path, mark: str, leftovers: Collection[Path] = ()
) -> None:
    """Raises ProjectError unless the folder is new, empty, or an earlier export of this `kind`.

    marked: a file that begins with `mark` in such an export.
    leftovers: what an export leaves if it is stopped before it writes `marked`.
    """
    try:
        is_ours = marked.exists() and marked.read_bytes().startswith(mark.encode())
        is_taken = folder.exists() and not is_ours and _holds_others(folder, leftovers)
    except OSError as error:
        raise ProjectError(
            f"{folder}: cannot be used as a folder ({error.strerror or error}). Name a new one."
        ) from error
    if is_taken:
        raise ProjectError(
            f"{folder}: holds other files, which the export's could replace. "
            f"Name a new or empty folder, or that of an earlier {kind}."
        )


def _holds_others(folder: Path, leftovers: Collection[Path]) -> bool:
    for path in folder.iterdir():
        if path in leftovers:
            if path.is_dir() and _holds_others(path, leftovers):
                return True
        elif path.name not in _LITTER and not path.name.endswith(PARTIAL_SUFFIX):
            return True
    return False
