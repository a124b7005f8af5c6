"""Long recordings joined from real clips, so that the right cuts are known."""

import re
from dataclasses import dataclass

import numpy as np

from voicebuilder_core.corpus.audio import LongAudio, utterance_audio

RATE = 16000
_SLACK_SECONDS = 0.15


@dataclass(frozen=True)
class Chapter:
    """clips: the start and end of each one's speech, and of its text without spaces."""

    samples: np.ndarray
    text: str
    clips: np.ndarray

    @property
    def audio(self):
        return LongAudio(RATE, len(self.samples), lambda a, b: self.samples[a:b, None])

    def right(self, pieces):
        """For each (start, end, text): whether it holds each clip's speech as it holds its text.

        That is all of both, none of either, or the same end of both.
        """
        verdicts, signs, reached = [], self.text.replace(" ", ""), 0
        begins, ends, firsts, stops = self.clips.T
        for start, end, text in pieces:
            first = signs.index(text.replace(" ", ""), reached)
            reached = first + len(text.replace(" ", ""))
            heard = (start < ends - _SLACK_SECONDS) & (end > begins + _SLACK_SECONDS)
            read = (first < stops) & (reached > firsts) & (stops > firsts)
            openings = (start < begins + _SLACK_SECONDS) == (first <= firsts)
            closings = (end > ends - _SLACK_SECONDS) == (reached >= stops)
            verdicts.append(bool((heard == read).all() and (openings & closings)[heard].all()))
        return verdicts


def chapter(utterances, *, unwritten=(), unspoken=(), punctuated=True, noise_db=-70):
    """The pauses between the clips last 0.2 to 0.7 s. Two of the options list clips' places."""
    random = np.random.default_rng(0)
    parts, texts, clips, time, offset = [], [], [], 0.0, 0
    for number, utterance in enumerate(utterances):
        text = "" if number in unwritten else utterance.text
        text = text if punctuated else re.sub(r"[^\w ]", "", text.lower().replace("-", " "))
        samples = np.zeros(0) if number in unspoken else _speech(utterance)
        signs, seconds = len(text.replace(" ", "")), len(samples) / RATE
        clips.append((time, time + seconds if seconds else -1, offset, offset + signs))
        pause = np.zeros(round(RATE * random.uniform(0.2, 0.7)) if seconds else 0)
        parts += [samples, pause]
        texts += text.split()
        time, offset = time + seconds + len(pause) / RATE, offset + signs
    samples = np.concatenate(parts, dtype=np.float32)
    samples += 0.05 * 10 ** (noise_db / 20) * random.standard_normal(len(samples), np.float32)
    return Chapter(samples, " ".join(texts), np.array(clips))


def _speech(utterance):
    samples = utterance_audio(utterance, rate=RATE)[0] * 0.05 / 10 ** (utterance.level_db / 20)
    blocks = np.diff(samples, prepend=0)[: len(samples) // 160 * 160].reshape(-1, 160).std(axis=1)
    loud = np.flatnonzero(np.convolve(blocks > 0.08 * np.percentile(blocks, 90), [1] * 5) > 3)
    return samples[160 * max(loud[0] - 5, 0) : 160 * (loud[-1] + 2)]
