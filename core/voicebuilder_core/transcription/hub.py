"""Models from the Hugging Face hub, by way of its own client and cache."""

import contextlib
import threading
import urllib.parse
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from voicebuilder_core.errors import VoicebuilderError
from voicebuilder_core.execution.progress import Progress, Step, Task
from voicebuilder_core.transcription.model_files import (
    CONFIG,
    ModelError,
    needed_files,
    what_is_lacking,
)

_PATIENCE_SECONDS = 20
_POLL_SECONDS = 0.1


@dataclass(frozen=True)
class Download:
    """sizes: in bytes, of each file that is to be fetched into `cache`."""

    name: str
    host: str
    cache: Path
    sizes: Mapping[str, int]

    @property
    def description(self) -> str:
        return (
            f"The speech recogniser {self.name} ({sum(self.sizes.values()) / 1e6:,.0f} MB) will be "
            f"downloaded from {self.host}, once, into {self.cache}. Your recordings stay on this "
            "computer."
        )


def look_up(name: str) -> Path | Download:
    """The model's folder in the cache, or else what must be downloaded.

    Only in that case is the hub asked, and only for the names and sizes of the files.
    """
    with _asking_the_hub(name):
        return _cached(name) or _to_download(name)


def download_model(download: Download, progress: Progress) -> Path:
    """Its folder. Files that arrived whole are kept if it is stopped."""
    step = Step("download", f"Downloading {download.name}", 1)
    progress.plan([step])
    task, total, done = Task(progress, step.name), sum(download.sizes.values()) or 1, 0
    task.report(0)
    for name, size in download.sizes.items():
        with _asking_the_hub(download.name):
            part = task.part(done / total, (done + size) / total)
            path = _fetch(download.name, name, size, part)
        done += size
    task.report(1)
    return path.parent


def _cached(name: str) -> Path | None:
    from huggingface_hub import try_to_load_from_cache

    if not isinstance(config := try_to_load_from_cache(name, CONFIG), str):
        return None
    folder = Path(config).parent
    return None if what_is_lacking([path.name for path in folder.iterdir()]) else folder


def _to_download(name: str) -> Download:
    from huggingface_hub import constants, get_hf_file_metadata, hf_hub_url, model_info

    names = [file.rfilename for file in model_info(name, timeout=_PATIENCE_SECONDS).siblings or ()]
    if lack := what_is_lacking(names):
        raise ModelError(f"{name}: {lack}")
    wanted = needed_files(names)
    sizes = {each: get_hf_file_metadata(hf_hub_url(name, each)).size or 0 for each in wanted}
    return Download(name, _host(), Path(constants.HF_HUB_CACHE), sizes)


def _fetch(model: str, name: str, size: int, task: Task) -> Path:
    """In a thread of its own, since not every transport of the hub's client can be stopped."""
    from huggingface_hub import hf_hub_download
    from tqdm import tqdm

    received = 0
    outcome: list[str | Exception] = []

    class Counter(tqdm):
        def __init__(self, *arguments: Any, **options: Any) -> None:
            super().__init__(*arguments, **options | {"disable": True})

        def update(self, n: float = 1) -> None:
            nonlocal received
            self.n += n
            received = max(received, self.n)
            task.check()

    def work() -> None:
        try:
            outcome.append(hf_hub_download(model, name, tqdm_class=Counter))
        except Exception as error:
            outcome.append(error)

    thread = threading.Thread(target=work, name="download", daemon=True)
    thread.start()
    while thread.is_alive():
        task.report(min(1, received / max(size, 1)))
        thread.join(_POLL_SECONDS)
    if isinstance(outcome[0], Exception):
        raise outcome[0]
    return Path(outcome[0])


def _host() -> str:
    from huggingface_hub import constants

    return urllib.parse.urlsplit(constants.ENDPOINT).hostname or constants.ENDPOINT


@contextlib.contextmanager
def _asking_the_hub(name: str) -> Iterator[None]:
    try:
        yield
    except (VoicebuilderError, MemoryError):
        raise
    except Exception as error:  # the client's own, its HTTP library's or the disk's
        status = getattr(getattr(error, "response", None), "status_code", None)
        if status in (401, 403, 404) or isinstance(error, ValueError):
            cause = f"is no folder, and {_host()} has no public model of that name. Check the name"
        elif isinstance(error, OSError) and error.errno and not isinstance(error, ConnectionError):
            cause = f"cannot be stored ({error.strerror}). Free some disk space"
        else:
            cause = f"cannot be downloaded from {_host()}. Check your internet connection"
        raise ModelError(f"{name}: {cause}, or name a folder that holds the model.") from error
