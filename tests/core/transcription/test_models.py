"""With a stand-in for the hub's client. The benchmark `transcribing` runs the real one."""

import sys
import threading
from types import SimpleNamespace

import pytest

from voicebuilder_core import Cancelled, Progress, VoicebuilderError
from voicebuilder_core.transcription.hub import download_model
from voicebuilder_core.transcription.models import find_model

SAFE = ["config.json", "tokenizer.json", "model.safetensors"]


class FakeHub:
    def __init__(self, cache):
        self.constants = SimpleNamespace(ENDPOINT="https://hub.example", HF_HUB_CACHE=str(cache))
        self.cache, self.error = cache, None
        self.files = [*SAFE, "pytorch_model.bin", "modeling.py", "model.fp32.safetensors"]

    def try_to_load_from_cache(self, model, name):
        return str(self.cache / name) if (self.cache / name).exists() else None

    def model_info(self, model, timeout):
        if self.error:
            raise self.error
        return SimpleNamespace(siblings=[SimpleNamespace(rfilename=each) for each in self.files])

    def hf_hub_url(self, model, name):
        return name

    def get_hf_file_metadata(self, url):
        return SimpleNamespace(size=40_000_000)

    def hf_hub_download(self, model, name, tqdm_class):
        (self.cache / name).touch()
        return str(self.cache / name)


@pytest.fixture
def hub(tmp_path, monkeypatch):
    hub = FakeHub(tmp_path)
    for name in ("torch", "transformers"):
        monkeypatch.setitem(sys.modules, name, SimpleNamespace())
    monkeypatch.setitem(sys.modules, "tqdm", SimpleNamespace(tqdm=object))
    monkeypatch.setitem(sys.modules, "huggingface_hub", hub)
    return hub


def test_a_download_is_described_first_holds_no_code_and_happens_once(hub):
    download = find_model("base")
    assert (
        "openai/whisper-base (120 MB) will be downloaded from hub.example" in download.description
    )
    assert not list(hub.cache.iterdir())
    folder = download_model(download, Progress())
    assert sorted(path.name for path in folder.iterdir()) == sorted(SAFE)
    hub.error = ConnectionError()
    assert find_model("base") == folder
    (folder / "model.safetensors").unlink()
    with pytest.raises(VoicebuilderError, match=r"from hub\.example\. Check your internet"):
        find_model("base")


def test_a_download_that_hangs_can_be_stopped(hub):
    started, released = threading.Event(), threading.Event()
    hub.hf_hub_download = lambda *_, **__: (started.set(), released.wait(30))
    progress = Progress()
    progress.cancelled = started.is_set
    with pytest.raises(Cancelled):
        download_model(find_model("base"), progress)
    released.set()


def test_an_unknown_name_is_told_from_a_broken_connection(hub):
    hub.error = OSError()
    hub.error.response = SimpleNamespace(status_code=401)
    with pytest.raises(VoicebuilderError, match="no public model of that name"):
        find_model("someone/else")
    with pytest.raises(VoicebuilderError, match="neither a folder nor"):
        find_model("./models/gone")


@pytest.mark.parametrize("weights", ["pytorch_model.bin", "model-00001-of-00002.safetensors"])
def test_a_pickle_or_half_a_model_is_refused(hub, weights):
    hub.files = [*SAFE[:2], weights]
    for name in hub.files:
        (hub.cache / name).touch()
    for model in (str(hub.cache), "someone/else"):
        with pytest.raises(VoicebuilderError, match=r"has no model\.safetensors"):
            find_model(model)
