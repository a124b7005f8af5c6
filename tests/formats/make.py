"""Stores a project and its voice as this version writes them, for every later one to open.

python -m tests.formats.make NAME

Run it when a format's version rises, and keep the older archives. The audio is generated.
"""

import shutil
import sys
import tempfile
from pathlib import Path

import numpy as np

from tests.core.corpus.recordings import speech, write
from voicebuilder_core import BuildSettings, Synthesis, build_voice, load_corpus, stream
from voicebuilder_core.adaptation import lessons
from voicebuilder_core.corpus.edits import Edits
from voicebuilder_core.project.folder import Project
from voicebuilder_core.project.tuning import Tuning

TEXTS = ("We see a moon.", "A seam on me?", "No, we mow.", "Some new sea.", "So we won.")
SPOKEN = "We mean no zoom."


def frames(voice, method):
    """c0, c1 and log F0 of SPOKEN."""
    blocks = stream(voice, SPOKEN, synthesis=Synthesis(method))
    return np.vstack([np.c_[b.features.mel_cepstrum[:, :2], b.features.log_f0] for b in blocks])


def main(name):
    with tempfile.TemporaryDirectory(prefix="stored") as folder:
        root = Path(folder)
        for number, text in enumerate(TEXTS):
            write(root / "corpus" / f"{number}.wav", speech(1.25, 8000, seed=number), 8000)
            (root / "corpus" / f"{number}.txt").write_text(text)
        corpus, project = load_corpus(root / "corpus"), Project(root / "a.project")
        settings = BuildSettings(order=12, test_ids=("4",))
        lessons.AMPLE_PHONES = 200  # few lessons keep the archive small
        project.remember("stored", corpus, settings)
        project.save_edits(Edits().with_text(corpus.utterances[0], "We saw a moon."))
        project.save_lexicon({"zoom": ("Z UW1 UW0 M",)})
        project.save_tuning(Tuning("units", (1, 2, 3, 4, 5), (("1", 60),)))
        voice = build_voice(corpus, project.folder, name="stored", settings=settings).voice
        voice.save(root / "a.voice")
        np.savez(root / "frames", **{method: frames(voice, method) for method in voice.methods})
        for stage in project.cache.folder.iterdir():
            if stage.name != "analysis":
                shutil.rmtree(stage)
        shutil.make_archive(str(Path(__file__).parent / name), "xztar", root)


if __name__ == "__main__":
    main(sys.argv[1])
