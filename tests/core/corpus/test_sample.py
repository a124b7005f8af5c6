import hashlib
import io
import tarfile
import threading
from http.server import BaseHTTPRequestHandler, HTTPServer

import pytest

from tests.core.corpus.recordings import encode, messages, speech, texts
from tests.needs import need
from voicebuilder_core.corpus import sample
from voicebuilder_core.corpus.loading import load_corpus
from voicebuilder_core.errors import Cancelled, CorpusError
from voicebuilder_core.execution.progress import Progress

LISTING = b"; Sounds\n\nhello: Press # now.\ndigits/40: fourtieth\nbeep: [a beep]\n../up: Up.\n"


@pytest.fixture
def server(tmp_path, monkeypatch):
    """Stands in for the upstream archive, on a system without Debian's packages."""
    sound = encode(tmp_path / "sound.g722", speech(), 16000, "g722").read_bytes()
    members = dict.fromkeys(["hello.g722", "digits/40.g722", "beep.g722", "../up.g722"], sound)
    packed = io.BytesIO()
    with tarfile.open(fileobj=packed, mode="w:gz") as tar:
        for name, data in {**members, "core-sounds-en.txt": LISTING}.items():
            member = tarfile.TarInfo(name)
            member.size = len(data)
            tar.addfile(member, io.BytesIO(data))

    class Handler(BaseHTTPRequestHandler):
        def do_GET(self):
            server.requests += 1
            if server.body:
                self.send_response(server.status)
                self.end_headers()
                self.wfile.write(server.body)

    with HTTPServer(("127.0.0.1", 0), Handler) as server:
        server.body, server.status, server.requests = packed.getvalue(), 200, 0
        monkeypatch.setenv("no_proxy", "127.0.0.1")
        monkeypatch.setattr(sample, "ARCHIVE_URL", f"http://127.0.0.1:{server.server_port}/a.tgz")
        monkeypatch.setattr(sample, "ARCHIVE_SHA256", hashlib.sha256(server.body).hexdigest())
        monkeypatch.setattr(sample, "DEBIAN_LIST", tmp_path / "not installed")
        thread = threading.Thread(target=server.serve_forever, args=(0.01,))
        thread.start()
        yield server
        server.shutdown()
        thread.join()


def test_downloads_once_and_writes_only_its_folder(server, tmp_path):
    folder = tmp_path / "data" / "sample"
    assert not sample.sample_is_local(folder=folder)
    assert sample.sample_corpus(folder=folder) == sample.sample_corpus(folder=folder) == folder
    assert server.requests == 1 and sample.sample_is_local(folder=folder)
    assert list(folder.parent.iterdir()) == [folder]
    corpus = load_corpus(folder)
    assert list(texts(corpus).values()) == ["Press pound now.", "fortieth", "Up."]
    assert not messages(corpus)
    assert "same recording as hello" in messages(corpus, "warning")["digits_40"]
    readme = (folder / "README.md").read_text()
    assert sample.SAMPLE_CREDIT in readme and "beep: no speech" in readme


@pytest.mark.parametrize(
    ("status", "length", "cause"),
    [(404, 10, "Not Found"), (200, 0, "internet connection"), (200, 500, "cut short")],
)
def test_a_failed_download_leaves_nothing(server, tmp_path, status, length, cause):
    server.status, server.body = status, server.body[:length]
    with pytest.raises(CorpusError, match=cause):
        sample.sample_corpus(folder=tmp_path / "data" / "sample")
    assert not list((tmp_path / "data").iterdir())


@pytest.mark.parametrize(("excess", "cause"), [(-1, "not the expected"), (1, "too large")])
def test_the_size_is_limited_packed_and_unpacked(server, tmp_path, monkeypatch, excess, cause):
    monkeypatch.setattr(sample, "LARGEST_BYTES", len(server.body) + excess)
    with pytest.raises(CorpusError, match=cause):
        sample.sample_corpus(folder=tmp_path / "sample")


def test_cancelling_leaves_nothing(server, tmp_path):
    class Impatient(Progress):
        def cancelled(self):
            return server.requests > 0

    with pytest.raises(Cancelled):
        sample.sample_corpus(folder=tmp_path / "data" / "sample", progress=Impatient())
    assert not list((tmp_path / "data").iterdir())


def test_a_folder_of_other_files_is_left_alone(server, tmp_path):
    with pytest.raises(CorpusError, match="holds other files"):
        sample.sample_corpus(folder=tmp_path)
    assert (tmp_path / "sound.g722").exists()


def test_debians_prompts(tmp_path):
    packages = "asterisk-core-sounds-en", "asterisk-core-sounds-en-g722"
    need(sample.sample_is_local(folder=tmp_path), *packages)
    corpus = load_corpus(sample.sample_corpus(folder=tmp_path))
    assert len(corpus.utterances) > 500 and corpus.best_rate() == 16000
    assert not messages(corpus)
    assert not set("[]<>()*#") & set("".join(texts(corpus).values()))
