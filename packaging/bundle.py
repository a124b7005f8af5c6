"""Make the desktop bundle for this system, and an archive of it. See docs/installing.md."""

import argparse
import importlib.metadata
import importlib.util
import platform
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

_HERE = Path(__file__).resolve().parent


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--output", type=Path, default=Path("dist"), help="default: dist")
    output = parser.parse_args().output.resolve()
    _check_environment()
    version = importlib.metadata.version("voicebuilder")
    name = f"voicebuilder-{version}-{platform.system()}-{platform.machine()}".lower()
    output.mkdir(parents=True, exist_ok=True)
    with tempfile.TemporaryDirectory() as work:
        made = Path(work, "made")
        places = ["--distpath", str(made), "--workpath", str(Path(work, "build"))]
        command = [sys.executable, "-m", "PyInstaller", "--log-level=WARN", *places]
        if subprocess.run([*command, str(_HERE / "voicebuilder.spec")], cwd=work).returncode:
            sys.exit("PyInstaller failed; the cause is above.")
        sys.stdout.write(f"{_archive(made, output / name)}\n")


def _check_environment() -> None:
    """The bundle takes Voicebuilder from the environment, where its three packages lie together."""
    core = importlib.util.find_spec("voicebuilder_core")
    in_checkout = core is None or Path(core.origin or "").is_relative_to(_HERE.parent / "core")
    if in_checkout or importlib.util.find_spec("PyInstaller") is None:
        sys.exit(
            "Run this in a new virtual environment, after:\n"
            "  python -m pip install -c packaging/constraints.txt . pyinstaller"
        )


def _archive(made: Path, stem: Path) -> str:
    if sys.platform == "darwin":  # only ditto keeps the app's links and signature
        app, archive = made / "Voicebuilder.app", f"{stem}.zip"
        subprocess.run(["ditto", "-c", "-k", "--keepParent", app, archive], check=True)
        return archive
    folder = made / "voicebuilder"
    shutil.move(folder / "_internal" / "licences", folder)
    if sys.platform == "linux":
        shutil.copytree(_HERE / "linux", folder, dirs_exist_ok=True)
        shutil.copy(folder / "_internal/voicebuilder_resources/icons/voicebuilder.svg", folder)
    form = "zip" if sys.platform == "win32" else "gztar"
    return shutil.make_archive(str(stem), form, made, folder.name, owner="root", group="root")


if __name__ == "__main__":
    main()
