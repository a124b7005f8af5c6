"""Reading the transcripts, and setting aside recordings whose text cannot be what they hold."""

from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass, replace

from voicebuilder_core.acoustics.features import FRAME_SHIFT_MS
from voicebuilder_core.corpus.model import Corpus, Problem
from voicebuilder_core.hmm.utterances import STATES
from voicebuilder_core.progress import SILENT, Task
from voicebuilder_core.text.languages import front_end
from voicebuilder_core.text.phones import PAUSE
from voicebuilder_core.text.sentence import Sentence

_NAMED_WORDS = 20
_FEWEST_EXAMPLES = 3
_COMFORTABLE_MINUTES = 10


@dataclass(frozen=True)
class Screened:
    """corpus: without the recordings set aside, and with the problems found."""

    corpus: Corpus
    sentences: Mapping[str, Sentence]


def screen(corpus: Corpus, language: str = "en", *, task: Task = SILENT) -> Screened:
    reader = front_end(language)
    sentences, problems = {}, []
    for number, utterance in enumerate(corpus.utterances):
        task.report(number / len(corpus.utterances))
        sentence = reader.read(utterance.text)
        phones = sum(len(word.phones) for word in sentence.words)
        if not sentence.words:
            cause = f'its text has no word that "{language}" can speak. Write down what is said'
        elif phones * STATES * FRAME_SHIFT_MS / 1000 > utterance.seconds:
            cause = (
                f"{len(sentence.words)} words cannot be said in {utterance.seconds:.1f} s. "
                "Check that the text belongs to this recording"
            )
        else:
            sentences[utterance.id] = sentence
            continue
        problems.append(Problem(utterance.id, "error", f"{utterance.path.name}: {cause}."))
    usable = tuple(utterance for utterance in corpus.utterances if utterance.id in sentences)
    corpus = replace(corpus, utterances=usable)
    if usable:
        warnings = _coverage(corpus, list(sentences.values()), reader.phone_set.names)
        problems += [Problem("", "warning", warning) for warning in warnings]
    task.report(1)
    return Screened(replace(corpus, problems=(*corpus.problems, *problems)), sentences)


def _coverage(corpus: Corpus, sentences: list[Sentence], phones: tuple[str, ...]) -> list[str]:
    warnings = []
    if corpus.seconds < 60 * _COMFORTABLE_MINUTES:
        warnings.append(
            f"There are only {corpus.seconds / 60:.1f} minutes of speech, so the voice will be "
            f"rough. Record at least {_COMFORTABLE_MINUTES}; an hour is better."
        )
    words = [word for sentence in sentences for word in sentence.words]
    heard = Counter(phone for word in words for phone in word.phones)
    if rare := [phone for phone in phones if phone != PAUSE and heard[phone] < _FEWEST_EXAMPLES]:
        warnings.append(
            f"These sounds occur fewer than {_FEWEST_EXAMPLES} times, so similar ones stand in for "
            f"them: {', '.join(rare)}. Record sentences that have them."
        )
    if guessed := Counter(word.text for word in words if word.guessed):
        named = ", ".join(text for text, _ in guessed.most_common(_NAMED_WORDS))
        more = f" and {len(guessed) - _NAMED_WORDS} more" if len(guessed) > _NAMED_WORDS else ""
        warnings.append(
            f"These words are not in the dictionary, so their sounds are guessed: {named}{more}. "
            "Correct any that are misspelt."
        )
    return warnings
