"""Finding and loading a recogniser. The extra `transcribe` is imported only when one is used."""

import importlib.util
import os
import re
import sys
from pathlib import Path

from voicebuilder_core.execution.progress import Progress, Step
from voicebuilder_core.transcription.hub import Download, download_model, look_up
from voicebuilder_core.transcription.model_files import ModelError, what_is_lacking
from voicebuilder_core.transcription.recogniser import Recogniser

DEFAULT_MODEL = "openai/whisper-small"

_LOADING = Step("recogniser", "Starting the recogniser", 1)
_PACKAGES = ("torch", "transformers", "huggingface_hub")
_SIZES = re.compile(r"(?:whisper-)?((?:tiny|base|small|medium)(?:\.en)?|large(?:-v\d)?(?:-turbo)?)")
_HUB_NAME = re.compile(r"\w[\w.-]*/\w[\w.-]*", re.ASCII)


def missing_extra() -> str:
    """What to install before a model can run. Empty if all is there."""
    if all(name in sys.modules or importlib.util.find_spec(name) for name in _PACKAGES):
        return ""
    if getattr(sys, "frozen", False):
        way = "This ready-made app lacks it: install Voicebuilder from its source to have it."
    else:
        way = (
            "In Voicebuilder's folder, run `./run transcribe --help` or "
            '`pip install ".[transcribe]"`.'
        )
    return f'Automatic transcribing needs the extra "transcribe". {way}'


def find_model(model: str) -> Path | Download:
    """The folder that holds `model`, or else what must be downloaded for it.

    model: a folder, a name on the hub, or a size such as "base".
    """
    if message := missing_extra():
        raise ModelError(message)
    if model and os.path.isdir(folder := os.path.expanduser(model)):  # noqa: PTH111, PTH112
        if lack := what_is_lacking([path.name for path in Path(folder).glob("*")]):
            raise ModelError(f"{model}: {lack}")
        return Path(folder)
    name = f"openai/whisper-{size[1]}" if (size := _SIZES.fullmatch(model)) else model
    if not _HUB_NAME.fullmatch(name):
        raise ModelError(
            f'"{model}" is neither a folder nor the name of a model. Give one such as '
            f"{DEFAULT_MODEL}, or a folder that holds a model."
        )
    return look_up(name)


def load_recogniser(
    model: Path | Download, *, jobs: int | None = None, progress: Progress
) -> Recogniser:
    """model: what `find_model` gave. Tell the user of a download before this makes it."""
    folder = download_model(model, progress) if isinstance(model, Download) else model
    progress.plan([_LOADING])
    progress.update(_LOADING.name, 0)
    try:
        from voicebuilder_core.transcription.whisper import Whisper
    except (ImportError, OSError) as error:
        raise ModelError(
            f'The extra "transcribe" does not load ({error}). Install it again.'
        ) from error
    recogniser = Whisper(folder, jobs=jobs)
    progress.update(_LOADING.name, 1)
    return recogniser
