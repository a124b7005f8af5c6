"""Opening a `.voice` or an `.htsvoice` file."""

import os
from pathlib import Path
from typing import Any

from voicebuilder_core.storage.archive import Rewrite, read_archive
from voicebuilder_core.voice.hts.importing import read_htsvoice
from voicebuilder_core.voice.migrations import VOICE_MIGRATIONS
from voicebuilder_core.voice.voice import VOICE_VERSION, Voice


def load_voice(path: str | os.PathLike[str]) -> Voice:
    """Open a `.voice` or `.htsvoice` file. Both hold data only, and can run no code."""
    return _load(Path(path), None)


def load_methods(path: str | os.PathLike[str], method: str | None, prosody: str | None) -> Voice:
    """With only what those settings of a `Synthesis` need. If the voice lacks one, all of it."""

    def narrow(content: Any) -> Any:
        spoken = method or content["default_method"]
        if not (wanted := {spoken, prosody or spoken}) <= content["models"].keys():
            return content
        models = {name: model for name, model in content["models"].items() if name in wanted}
        return {**content, "models": models, "default_method": spoken}

    return _load(Path(path), narrow)


def _load(path: Path, narrow: Rewrite | None) -> Voice:
    if path.suffix.lower() == ".htsvoice":
        return read_htsvoice(path)
    return read_archive(
        path, Voice, kind="voice", version=VOICE_VERSION, migrations=VOICE_MIGRATIONS, narrow=narrow
    )
