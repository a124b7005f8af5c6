"""Filling a list's empty lines with what a recogniser hears."""

import contextlib
import itertools
from collections import defaultdict
from collections.abc import Iterator, Sequence

from voicebuilder_core.arrays import Samples
from voicebuilder_core.corpus.audio import UnusableAudio
from voicebuilder_core.errors import SettingsError
from voicebuilder_core.execution.progress import Progress, Step, Task
from voicebuilder_core.text.languages import rules_for
from voicebuilder_core.transcription.clips import Clip, clip_audio
from voicebuilder_core.transcription.drafts import draft_text, levelled, no_text
from voicebuilder_core.transcription.recogniser import LONGEST_SECONDS, RATE, Recogniser
from voicebuilder_core.transcription.text_list import TextList
from voicebuilder_core.transcription.voicing import voiced_seconds

HEARING = Step("hearing", "Writing down what is said", 1)

_CLIPS_TO_IDENTIFY = 3
_SURELY_ANOTHER_LANGUAGE = 0.8
# Where Whisper's code is not the first part of our tag.
_CODES = {"cmn": "zh", "fil": "tl", "jv": "jw", "nb": "no"}


def transcribe(
    texts: TextList, recogniser: Recogniser, *, language: str | None = None, progress: Progress
) -> None:
    """Each line is saved as soon as it is heard. Lines that have a text are never changed.

    language: a tag. Without one it is the list's own, or else is found from the speech.
    """
    progress.plan([HEARING])
    task = Task(progress, HEARING.name)
    task.report(0)
    waiting = [line.clip for line in texts.lines() if not line.text]
    waiting.sort(key=lambda clip: (clip.file.name, clip.times or ()))  # to unpack each file once
    code = _settle_language(texts, waiting, recogniser, language, task)
    for number, clip in enumerate(waiting, 1):
        try:
            samples, _ = clip_audio(clip, rate=RATE)
        except UnusableAudio as error:
            draft = no_text(error.cause[0].upper() + error.cause[1:])
        else:
            draft = draft_text(samples, recogniser, code, task)
        texts.offer(clip, draft)
        task.report(number / len(waiting))


def language_code(language: str) -> str:
    """A recogniser's code for a tag or a name. Raises TextError if it is neither."""
    tag = rules_for(language) or language.strip().lower().replace("_", "-")
    first = tag.partition("-")[0]
    return _CODES.get(first, first)


def _settle_language(
    texts: TextList, clips: Sequence[Clip], recogniser: Recogniser, language: str | None, task: Task
) -> str:
    """One language for all clips: a short one alone is often taken for another."""
    language = language or texts.language
    if language and language_code(language) not in recogniser.languages:
        raise SettingsError(
            f'The model does not know the language "{language}". Choose another model, or type '
            f"the texts in the app. It knows: {' '.join(sorted(recogniser.languages))}."
        )
    if language and language == texts.language:  # a run that resumes
        return language_code(language)
    code, probability = _likeliest_language(clips, recogniser, task)
    if not language and code:
        language = rules_for(code) or code
        task.progress.message(f'The speech sounds like the language "{language}".')
    elif language and code != language_code(language) and probability > _SURELY_ANOTHER_LANGUAGE:
        task.progress.message(
            f'The speech sounds like the language "{rules_for(code) or code}", but is written down '
            f'as "{language}". If that is wrong, stop, and start afresh in the right language.'
        )
    if language:
        texts.set_language(language)
        return language_code(language)
    return ""  # no clip has a voice in it, so the recogniser will not be asked


def _likeliest_language(
    clips: Sequence[Clip], recogniser: Recogniser, task: Task
) -> tuple[str, float]:
    votes: dict[str, float] = defaultdict(float)
    for samples in itertools.islice(_speech(clips, task), _CLIPS_TO_IDENTIFY):
        for code, probability in recogniser.identify(samples).items():
            votes[code] += probability
    best = max(votes, key=votes.__getitem__, default="")
    return best, votes[best] / sum(votes.values()) if best else 0.0


def _speech(clips: Sequence[Clip], task: Task) -> Iterator[Samples]:
    """From the middle on, as a long recording may open with music or an announcer."""
    middle = len(clips) // 2
    for clip in [*clips[middle:], *clips[:middle]]:
        task.check()
        with contextlib.suppress(UnusableAudio):
            samples = levelled(clip_audio(clip, rate=RATE)[0])
            if len(samples) <= LONGEST_SECONDS * RATE and voiced_seconds(samples):
                yield samples
