"""Reading the transcripts, and setting aside recordings whose text cannot be what they hold."""

import functools
from collections import Counter
from collections.abc import Callable, Collection, Iterable, Mapping
from dataclasses import dataclass, field, replace

from voicebuilder_core.acoustics.features import FRAME_SHIFT_MS
from voicebuilder_core.corpus.checks.advice import shortage
from voicebuilder_core.corpus.checks.amounts import sentence_count
from voicebuilder_core.corpus.contents import Corpus, Problem, Utterance, recording_id
from voicebuilder_core.errors import CorpusError
from voicebuilder_core.execution.progress import SILENT, Task
from voicebuilder_core.hmm.utterances import STATES
from voicebuilder_core.pipeline.corpus_labels import read_labelled
from voicebuilder_core.project.own_takes import is_own_take
from voicebuilder_core.project.settings import BuildSettings, PhoneSource
from voicebuilder_core.text.general import inventory, japanese
from voicebuilder_core.text.general.fitted import FittedSpelling
from voicebuilder_core.text.hts_labels import ContextLabels
from voicebuilder_core.text.languages import FrontEnd, front_end, letters_warning
from voicebuilder_core.text.phones import PAUSE, PhoneSet
from voicebuilder_core.text.sentence import Sentence
from voicebuilder_core.text.user_lexicon import Lexicon

_NAMED_WORDS = 20
_FEWEST_EXAMPLES = 3
_PHONES_TO_SPARE_ANY = 500  # in fewer than this, most sounds are rare
_LABELLED_SHARE = 0.9  # of the recordings, for a build to prefer their labels to their text


@dataclass(frozen=True)
class Screened:
    """corpus: without the recordings set aside, and with the problems found.

    language, phone_set and spelling are the voice's. from_labels: the sentences are those of the
    corpus's labels. timed: those labels, if they all have times.
    """

    corpus: Corpus
    sentences: Mapping[str, Sentence]
    language: str
    phone_set: PhoneSet
    spelling: FittedSpelling | None
    from_labels: bool = False
    timed: Mapping[str, ContextLabels] = field(default_factory=dict)


def screen_for_build(
    corpus: Corpus, settings: BuildSettings, lexicon: Lexicon, task: Task
) -> Screened:
    phones, tests = settings.phones, settings.test_ids
    return screen(
        corpus, settings.language, phones=phones, lexicon=lexicon, test_ids=tests, task=task
    )


def screen(
    corpus: Corpus,
    language: str = "en",
    *,
    phones: PhoneSource = "auto",
    lexicon: Lexicon | None = None,
    test_ids: Collection[str] = (),
    task: Task = SILENT,
) -> Screened:
    """The phone set owes nothing to the recordings in `test_ids`."""
    named, lexicon = set(test_ids), lexicon or {}
    tests = {one.id for one in corpus.utterances if named & {one.id, recording_id(one.id)}}
    if uses_labels(corpus, phones):
        screened = _from_labels(corpus, language, lexicon, tests)
    else:
        screened = _from_text(corpus, language, phones == "letters", lexicon, tests, task)
    problems, sentences = [], dict(screened.sentences)
    for utterance in corpus.utterances:
        if utterance.id in sentences and (
            problem := _too_short(utterance, sentences[utterance.id])
        ):
            problems.append(problem)
            del sentences[utterance.id]
    usable = tuple(utterance for utterance in corpus.utterances if utterance.id in sentences)
    corpus = replace(screened.corpus, utterances=usable)
    if usable:
        problems += _shortage(sentences.values()) + _guesses(sentences.values(), lexicon)
    task.report(1)
    return replace(screened, corpus=_with(corpus, problems), sentences=sentences)


def uses_labels(corpus: Corpus, phones: PhoneSource) -> bool:
    labelled = sum(one.labels is not None for one in corpus.utterances)
    if phones == "labels" and corpus.utterances and not labelled:
        raise CorpusError(
            f"{corpus.root}: no recording has phone labels. Add .lab or TextGrid files, or take "
            "the phones from the text."
        )
    written = sum(bool(one.text) for one in corpus.utterances)
    # The booth's takes have no labels, and are not to be lost where the text serves for all.
    added = any(is_own_take(one) and not one.is_phrase for one in corpus.utterances)
    if phones == "auto" and added and written == len(corpus.utterances):
        return False
    enough = labelled > 0 and labelled >= min(_LABELLED_SHARE * len(corpus.utterances), written)
    return phones == "labels" or (phones == "auto" and enough)


def _from_text(
    corpus: Corpus, language: str, letters: bool, lexicon: Lexicon, tests: set[str], task: Task
) -> Screened:
    reader, read = _reader(language, letters, tuple(lexicon.items()))
    sentences, problems = {}, []
    for number, utterance in enumerate(corpus.utterances):
        task.report(number / len(corpus.utterances))
        sentence = read(utterance.text)
        skipped = reader.unspeakable(utterance.text) if reader.spelling else ""
        if not sentence.words:
            cause = (
                f'its text has no word that "{language}" can speak. '
                "Write down what is said, or choose the text's language"
            )
        elif unread := "".join(filter(str.isalnum, skipped))[:_NAMED_WORDS]:
            cause = f'"{language}" cannot read {unread}. Spell that out, or add it to the lexicon'
        else:
            sentences[utterance.id] = sentence
            continue
        problems.append(_error(utterance, cause, "no words"))
    if not letters and (warning := letters_warning(language, reader.spelling)):
        problems.append(Problem("", "warning", warning, "language"))
    seen = [one for name, one in sentences.items() if name not in tests] or [*sentences.values()]
    phone_set, heard = reader.phone_set, _heard(seen)
    problems += _rare({*phone_set.names, *heard}, heard)
    if reader.spelling:
        fewest = _FEWEST_EXAMPLES if heard.total() >= _PHONES_TO_SPARE_ANY else 1
        phone_set = inventory.gather(seen, fewest=fewest)
        stand_ins = inventory.StandIns(phone_set)
        sentences = {name: stand_ins.sentence(one) for name, one in sentences.items()}
    return Screened(_with(corpus, problems), sentences, language, phone_set, reader.spelling)


def _from_labels(corpus: Corpus, language: str, lexicon: Lexicon, tests: set[str]) -> Screened:
    found = read_labelled(corpus, language, test_ids=tests)
    problems = [*found.problems, *_rare(found.phone_set.names, _heard(found.sentences.values()))]
    spelling = found.spelling
    if spelling and not spelling.rules and found.phone_set.tones == japanese.TONES:
        message = (
            "The voice will speak Open JTalk's labels. Of text it will read only kana and the "
            "lexicon's words, and without their pitch accents."
        )
        problems.append(Problem("", "warning", message, "language"))
    elif spelling and not spelling.rules:
        by_lexicon = front_end(found.language, lexicon=lexicon, letters=True).spelling
        if by_lexicon and by_lexicon.rules:
            spelling = by_lexicon
        else:
            message = (
                "No text shows how these labels' phones are written, so the voice will speak "
                "labels well and text only roughly. Add transcripts or a lexicon to mend that."
            )
            problems.append(Problem("", "warning", message, "language"))
    corpus = _with(corpus, problems)
    return Screened(
        corpus, found.sentences, found.language, found.phone_set, spelling, True, found.timed
    )


@functools.lru_cache(maxsize=1)
def _reader(
    language: str, letters: bool, entries: tuple[tuple[str, tuple[str, ...]], ...]
) -> tuple[FrontEnd, Callable[[str], Sentence]]:
    """The app screens again after each edit, and then only what was edited is read."""
    reader = front_end(language, lexicon=dict(entries), letters=letters)
    return reader, functools.lru_cache(maxsize=50_000)(reader.read)


def _too_short(utterance: Utterance, sentence: Sentence) -> Problem | None:
    phones = sum(len(word.phones) for word in sentence.words)
    if phones * STATES * FRAME_SHIFT_MS / 1000 <= utterance.seconds:
        return None
    cause = (
        f"{len(sentence.words)} words cannot be said in {utterance.seconds:.1f} s. "
        "Check that the text belongs to this recording"
    )
    return _error(utterance, cause, "too short")


def _error(utterance: Utterance, cause: str, kind: str) -> Problem:
    return Problem(utterance.id, "error", f"{utterance.path.name}: {cause}.", kind)


def _with(corpus: Corpus, problems: Iterable[Problem]) -> Corpus:
    return replace(corpus, problems=(*corpus.problems, *problems))


def _heard(sentences: Iterable[Sentence]) -> Counter[str]:
    return Counter(phone for one in sentences for word in one.words for phone in word.phones)


def _shortage(sentences: Iterable[Sentence]) -> list[Problem]:
    count = sentence_count(sentences)
    if (verdict := shortage(count)) is None:
        return []
    amount = f"{count} sentence" + ("" if count == 1 else "s")
    message = f"The speech amounts to {amount}. {verdict.answer} {verdict.next_step}"
    return [Problem("", "warning", message, "little speech")]


def _rare(phones: Iterable[str], heard: Counter[str]) -> list[Problem]:
    rare = sorted(phone for phone in phones if phone != PAUSE and heard[phone] < _FEWEST_EXAMPLES)
    message = (
        f"These sounds occur fewer than {_FEWEST_EXAMPLES} times, so the voice has to guess how "
        f"the speaker says them: {', '.join(rare)}. Record sentences that have them."
    )
    return [Problem("", "warning", message, "rare sounds")] if rare and heard else []


def _guesses(sentences: Iterable[Sentence], lexicon: Lexicon) -> list[Problem]:
    words = (word for sentence in sentences for word in sentence.words)
    guessed = Counter(word.text for word in words if word.guessed and word.text not in lexicon)
    named = ", ".join(text for text, _ in guessed.most_common(_NAMED_WORDS))
    more = f" and {len(guessed) - _NAMED_WORDS} more" if len(guessed) > _NAMED_WORDS else ""
    message = (
        f"These words are not in the dictionary, so their sounds are guessed: {named}{more}. "
        "Correct any that are misspelt, and add any that sound wrong to the lexicon."
    )
    return [Problem("", "warning", message, "guessed words")] if guessed else []
