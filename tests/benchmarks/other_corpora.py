"""Voices from ljspeech_100 and from the sample corpus, with no setting changed.

    python -m tests.benchmarks.other_corpora FOLDER [--corpora NAME ...]

Every tenth recording of ljspeech_100 is kept for `gp`, which reads FOLDER/ljspeech.project.
"""

import argparse
from pathlib import Path

from tests.benchmarks.judging import data_folder
from tests.benchmarks.scoring import judge_voice
from voicebuilder_core import BuildSettings, Synthesis, build_voice, load_corpus
from voicebuilder_core.corpus.sample import sample_corpus

CORPORA = {"ljspeech": lambda: data_folder() / "ljspeech_100", "sample": sample_corpus}


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--corpora", nargs="+", choices=CORPORA, default=list(CORPORA))
    arguments = parser.parse_args()
    for name in arguments.corpora:
        corpus = load_corpus(CORPORA[name]())
        tested = [one.id for one in corpus.utterances[9::10]] if name == "ljspeech" else []
        project, settings = arguments.folder / f"{name}.project", BuildSettings(test_ids=(*tested,))
        build = build_voice(corpus, project, name=name, settings=settings)
        voice = build.voice
        print(f"{name}: {corpus.seconds / 60:.0f} min, {voice.rate} Hz. {build.why_chosen}")
        for method in voice.methods:
            is_default = method == voice.default_method
            scores = judge_voice(voice, "harvard", synthesis=Synthesis(method))
            print(f"  {method}{' (default)' * is_default}: {scores}", flush=True)


if __name__ == "__main__":
    main()
