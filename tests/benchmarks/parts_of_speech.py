"""Whether the tagger's parts of speech would help to predict durations, F0 and pauses.

    python -m tests.benchmarks.parts_of_speech PROJECT...     (English projects, already built)

Ridge regressions learn from the training sentences: once from the answers to the trees' questions,
and once also from the parts of speech of the word and its neighbours. They are scored on the
validation sentences. The test split is not read.
"""

import argparse
from pathlib import Path

import numpy as np

from voicebuilder_core.hmm.forest import Answers
from voicebuilder_core.hmm.variances import true_pitch
from voicebuilder_core.project.folder import Project
from voicebuilder_core.text.contexts import column
from voicebuilder_core.text.english.homograph_classifier import shipped_model
from voicebuilder_core.text.english.tagger import line_of
from voicebuilder_core.text.intonation import NO_MARK
from voicebuilder_core.text.questions import questions
from voicebuilder_core.text.sentence import ROLES, WORD_CLASSES

PENALTIES = (10, 30, 100, 300, 1000)
CENTS = 1200 / np.log(2)


def parts_around(words):
    """(words, 3 * parts): the chances for the previous word, the word and the next."""
    line = line_of([word.text for word in words], [word.punctuation for word in words])
    chances = np.pad(np.exp(shipped_model().tagger.tag(line, line.places).by_word), [(1,), (0,)])
    return np.hstack([chances[:-2], chances[1:-1], chances[2:]])


def phone_rows(aligned, parts, answers, frame_shift_ms):
    """For durations and F0: the usual inputs, the further ones and the targets."""
    alignment = aligned.alignment
    speech = alignment.word_of_phone >= 0
    contexts, own = alignment.contexts[speech], parts[alignment.word_of_phone[speech]]
    usual = answers.table[np.arange(len(answers.columns)), contexts[:, answers.columns] + 1]
    places = contexts[:, [column("syllable_stressed"), column("syllable_in_word_from_end")]] == 1
    further = np.hstack([own, own * places[:, :1], own * places[:, 1:]])
    edges, voiced = alignment.phone_edges, true_pitch(aligned)
    frames, sums = (
        np.add.reduceat(track, edges[:-1])[speech]
        for track in (voiced * 1.0, voiced * aligned.features.log_f0)
    )
    heard = frames > 0
    return {
        "phone duration, ms": (usual, further, np.diff(edges)[speech] * frame_shift_ms),
        "phone's mean F0, cents": (
            usual[heard],
            further[heard],
            CENTS * sums[heard] / frames[heard],
        ),
    }


def pause_rows(alignment, words, parts):
    """The same for whether a pause follows a word that has no punctuation."""
    owners = np.append(alignment.word_of_phone, -1)
    last = np.flatnonzero((owners[:-1] >= 0) & (owners[:-1] != owners[1:]))
    kinds = np.array(
        [
            [word.word_class == kind for kind in WORD_CLASSES] + [word.role == r for r in ROLES]
            for word in words
        ]
    )
    order = np.arange(1, len(words))[:, None]
    usual = np.hstack([kinds[:-1], kinds[1:], order > range(8), order[::-1] > range(8)])
    plain = alignment.contexts[last[:-1], column("punctuation")] == NO_MARK
    paused = 100.0 * (owners[last[:-1] + 1] < 0)
    return {"chance of a pause, points": (usual[plain], parts[:-1][plain], paused[plain])}


def sentences(project, build, names):
    answers = Answers.of(questions(build.voice.phone_set))
    for recording in (build.recordings[name] for name in names):
        words = build.voice.front_end.read(recording.text).words
        if tuple(word.text for word in words) == recording.alignment.words:
            parts, shift = parts_around(words), build.frame_format.frame_shift_ms
            rows = phone_rows(project.aligned(recording), parts, answers, shift)
            yield rows | pause_rows(recording.alignment, words, parts)


def squared_errors(training, validation):
    """Per validation sentence, without the further inputs and with, at the best penalties."""

    def joined(rows):
        usual, further, targets = map(np.concatenate, zip(*rows, strict=True))
        return np.hstack([usual, further], dtype=np.float32), targets

    (inputs, targets), (unseen, wanted) = joined(training), joined(validation)
    centre, level = inputs.mean(axis=0), targets.mean()
    inputs -= centre
    gram, moments = (inputs.T @ inputs).astype(float), (targets - level).astype("f") @ inputs
    owners = np.repeat(np.arange(len(validation)), [len(rows[2]) for rows in validation])
    for width in (training[0][0].shape[1], len(gram)):
        errors = []
        for penalty in PENALTIES:
            weights = np.linalg.solve(
                gram[:width, :width] + penalty * np.eye(width), moments[:width]
            )
            predicted = (unseen - centre)[:, :width] @ weights + level
            errors.append(np.bincount(owners, (predicted - wanted) ** 2, len(validation)))
        yield min(errors, key=np.sum)


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("projects", type=Path, nargs="+")
    for project in map(Project, parser.parse_args().projects):
        build = project.last_build()
        training, validation = (
            list(sentences(project, build, names))
            for names in (build.split.training, build.split.validation)
        )
        print(f"{project.folder.name}: {len(training)} and {len(validation)} sentences")
        draws = np.random.default_rng(0).integers(len(validation), size=(1000, len(validation)))
        for target in training[0]:
            held_out = [rows[target] for rows in validation]
            usual, tagged = squared_errors([rows[target] for rows in training], held_out)
            count = sum(len(rows[2]) for rows in held_out)
            before, after = (np.sqrt(errors.sum() / count) for errors in (usual, tagged))
            changes = np.sqrt(tagged[draws].sum(axis=1) / usual[draws].sum(axis=1)) - 1
            low, high = np.percentile(changes, [2.5, 97.5])
            print(
                f"  RMSE of {target}: {before:.2f}, with the tagger {after:.2f}; "
                f"{after / before - 1:+.1%} (95% interval {low:+.1%} to {high:+.1%})"
            )


if __name__ == "__main__":
    main()
