"""Learning from the labels that came with a corpus, in place of its text.

Labels of bare phones show no words, and their names say little. Where there is text as well, it is
matched with them sound by sound. That gives the words, the stress, each phone's phonetic classes,
and rules by which the voice can read new text.
"""

import re
from collections import Counter, defaultdict
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, replace

from voicebuilder_core.arrays import Indices
from voicebuilder_core.corpus.contents import Corpus, CorpusLabels, Problem, Utterance
from voicebuilder_core.errors import TextError
from voicebuilder_core.text import hts_labels, label_sentences
from voicebuilder_core.text.english import resources as english
from voicebuilder_core.text.general import inventory, ipa, japanese, notation, rewriting
from voicebuilder_core.text.general.fitted import FittedSpelling
from voicebuilder_core.text.general.syllables import Sound, sounds_of
from voicebuilder_core.text.label_sentences import STRESSED_VOWEL
from voicebuilder_core.text.languages import FrontEnd, front_end, is_english
from voicebuilder_core.text.phones import MAX_PHONES, MAX_TONES, PAUSE, VOWEL, PhoneSet
from voicebuilder_core.text.question_files import phone_classes
from voicebuilder_core.text.sentence import Sentence, Word

_ENGLISH_SHARE = 0.98  # of the phones, for labels to count as ARPAbet
_STRESS_AGREEMENT = 0.85
_UNKNOWN_WORD = "spn"  # from the Montreal Forced Aligner
_SYLLABLE_VOWEL = re.compile(r"\|([^|/]+)/C:")


@dataclass(frozen=True)
class Labelled:
    """timed: each recording's contexts and times, or nothing unless all of them have times."""

    language: str
    phone_set: PhoneSet
    spelling: FittedSpelling | None
    sentences: Mapping[str, Sentence]
    timed: Mapping[str, hts_labels.ContextLabels]
    problems: tuple[Problem, ...]


@dataclass
class _Recording:
    """source: the text's sounds, with a gap around each word. writers: the word of each of those.
    owners: for each label, the index of the source sound that it matches."""

    id: str
    labels: CorpusLabels
    sounds: list[Sound]
    is_test: bool
    source: Sequence[Sound] = ()
    writers: Sequence[Word | None] = ()
    owners: Indices | None = None

    def hints(self) -> Sequence[Sound | None]:
        if self.owners is None:
            return [None] * len(self.sounds)
        return [self.source[owner] for owner in self.owners.tolist()]


def read_labelled(corpus: Corpus, language: str, *, test_ids: Collection[str]) -> Labelled:
    """Nothing is learned from the recordings in `test_ids`."""
    return _Labeller(corpus, language, test_ids).result()


class _Labeller:
    def __init__(self, corpus: Corpus, language: str, test_ids: Collection[str]) -> None:
        self._corpus, self._problems = corpus, list[Problem]()
        labelled = [one.labels for one in corpus.utterances if one.labels]
        full = [labels.contexts[0] for labels in labelled if labels.contexts]
        self._japanese = bool(full) and all(map(japanese.is_label, full))
        self._language = "ja" if self._japanese and is_english(language) else language
        names = Counter(name for labels in labelled for name in labels.phones)
        listed = english.phone_set().indices
        arpabet = sum(
            n for one, n in names.items() if label_sentences.english_sound(one).phone in listed
        )
        self._english = is_english(self._language) and arpabet >= _ENGLISH_SHARE * names.total()
        self._tonal = notation.uses_tones(name for name in names if ipa.is_vowel(name))
        self._recordings = [
            _Recording(one.id, labels, self._sounds(labels), one.id in test_ids)
            for one in corpus.utterances
            if (labels := self._usable_labels(one))
        ]
        self._seen = [one for one in self._recordings if not one.is_test] or self._recordings
        self._reader = self._match_with_text()

    def result(self) -> Labelled:
        phone_set = self._with_question_file(self._phone_set())
        stand_ins, sentences, timed = inventory.StandIns(phone_set), {}, {}
        for one in self._recordings:
            one.sounds = [
                label_sentences.stressed(
                    replace(s, phone=stand_ins.by_name(s.phone)), phone_set, hint
                )
                for s, hint in zip(one.sounds, one.hints(), strict=True)
            ]
            sentences[one.id], timed[one.id] = self._sentence(one, phone_set)
        if not all(one.labels.edges for one in self._recordings):
            timed = {}
        spelling = None if self._english else self._spelling(sentences, phone_set)
        return Labelled(self._language, phone_set, spelling, sentences, timed, (*self._problems,))

    def _sounds(self, labels: CorpusLabels) -> list[Sound]:
        if self._english:
            return [*map(label_sentences.english_sound, labels.phones)]
        if labels.contexts:
            return [*map(Sound, labels.phones)]
        return [label_sentences.label_sound(name, tonal=self._tonal) for name in labels.phones]

    def _usable_labels(self, utterance: Utterance) -> CorpusLabels | None:
        labels, way_out = utterance.labels, "or build from the text, with --phones text"
        if labels is None:
            cause = f"has no phone labels, as the other recordings do. Label it, {way_out}"
        elif odd := [
            sound.phone
            for sound in self._sounds(labels)
            if sound.phone == _UNKNOWN_WORD
            or len(sound.phone.split()) != 1
            or (self._english and sound.phone not in english.phone_set().indices)
        ]:
            cause = f'its labels have "{odd[0]}", which is no phone. Mend them, {way_out}'
        elif self._japanese and not (
            labels.contexts and all(map(japanese.is_label, labels.contexts))
        ):
            cause = "its labels are not Open JTalk's, as the others are. Label it again"
        else:
            return labels
        message = f"{utterance.path.name}: {cause}."
        self._problems.append(Problem(utterance.id, "error", message, "no labels"))
        return None

    def _match_with_text(self) -> FrontEnd:
        texts = {one.id: one.text for one in self._corpus.utterances}
        reader = front_end(self._language)
        sample = "".join(c for text in [*texts.values()][:50] for c in text if c.isalpha())
        skipped = set(reader.unspeakable(sample))
        if is_english(self._language) and 2 * sum(c in skipped for c in sample) > len(sample):
            reader = front_end(self._language, letters=True)
            self._warn(
                "The text is not English, so its letters are matched with the labels. "
                "Name its language for a voice that reads better."
            )
        for one in self._recordings:
            if not any(map(str.isalnum, reader.unspeakable(texts[one.id]))):
                one.source, one.writers = _source(reader.read(texts[one.id]), reader.phone_set)
        written = [one for one in self._recordings if len(one.source) > 1]
        learning = [(one.source, one.sounds) for one in self._seen if len(one.source) > 1]
        if learning:
            paths = rewriting.align(
                [(one.source, one.sounds) for one in written], learning=learning
            )
            for one, owners in zip(written, paths, strict=True):
                one.owners = owners
        return reader

    def _phone_set(self) -> PhoneSet:
        if self._english:
            return english.phone_set()
        matched: defaultdict[str, Counter[Sound]] = defaultdict(Counter)
        heard, tones = Counter[str](), Counter[str]()
        for one in self._seen:
            for sound, hint in zip(one.sounds, one.hints(), strict=True):
                heard[sound.phone] += 1
                tones[sound.tone or (hint.tone if hint else "")] += 1
                if hint:
                    matched[sound.phone][hint] += 1
        del heard[PAUSE], tones[""]
        names = [name for name, _ in heard.most_common(MAX_PHONES - 1)]
        if self._japanese:
            return inventory.phone_set_of(names, japanese.classes, japanese.TONES)
        in_ipa = any(ipa.is_letter(c) and not c.isascii() for name in names for c in name)
        classes = {
            name: self._classes(name, Counter() if in_ipa else matched[name]) for name in names
        }
        labels = (label for one in self._seen for label in one.labels.contexts)
        nuclei = {match[1] for label in labels if (match := _SYLLABLE_VOWEL.search(label))}
        for name in names if nuclei.intersection(names) else ():
            classes[name] = classes[name] - {VOWEL} | ({VOWEL} if name in nuclei else set())
        for name in _stressed_vowels({n: matched[n] for n in names if VOWEL in classes[n]}):
            classes[name].add(STRESSED_VOWEL)
        common_tones = [tone for tone, _ in tones.most_common(MAX_TONES)]
        return inventory.phone_set_of(names, classes.__getitem__, common_tones)

    def _classes(self, name: str, matched: Counter[Sound]) -> set[str]:
        """Those of the text's phone that it matches most often, or else what its name suggests."""
        phones = Counter(sound.phone for sound in matched.elements())
        if not phones:
            return set(ipa.classes(name))
        return set(inventory.classes_in(self._reader.phone_set, phones.most_common(1)[0][0]))

    def _with_question_file(self, phone_set: PhoneSet) -> PhoneSet:
        if self._corpus.question_file is None:
            return phone_set
        classes = dict(phone_set.classes)
        for name, members in phone_classes(self._corpus.question_file).items():
            own = tuple(phone for phone in phone_set.names if phone in members)
            if len(own) > 1:
                classes[f"{name} by the question file"] = own
        return replace(phone_set, classes=classes)

    def _sentence(
        self, one: _Recording, phone_set: PhoneSet
    ) -> tuple[Sentence, hts_labels.ContextLabels]:
        phones, labels = [sound.phone for sound in one.sounds], one.labels
        if self._japanese:
            sentence = japanese.sentence(phones, labels.contexts)
        elif labels.contexts and (full := self._full_contexts(one, phone_set)):
            return label_sentences.from_contexts(full.contexts, phone_set), full
        else:
            sentence = label_sentences.from_sounds(one.sounds, phone_set, self._words(one))
        return sentence, label_sentences.timed_labels(sentence, phone_set, phones, labels.edges)

    def _full_contexts(
        self, one: _Recording, phone_set: PhoneSet
    ) -> hts_labels.ContextLabels | None:
        phones = [sound.phone for sound in one.sounds]
        try:
            return hts_labels.foreign_labels(
                one.labels.contexts, phones, one.labels.edges, phone_set
            )
        except TextError:
            self._warn(
                "The full-context labels are laid out neither as the HTS demo's for English nor as "
                "Open JTalk's, so only their phones and times are used."
            )
            return None

    def _words(self, one: _Recording) -> Sequence[Word | None]:
        """For each label. A tier of words has the last say on where they part."""
        words: list[Word | None] = []
        if one.owners is not None:
            # A word is learned as the labels have it, unless the English dictionary has a say.
            own = {
                id(w): replace(w, by_context=self._english, guessed=False) for w in one.writers if w
            }
            words = [own.get(id(one.writers[owner])) for owner in one.owners.tolist()]
        for marked in one.labels.words if words else ():
            span = words[marked.first : marked.stop]
            words[marked.first : marked.stop] = [max(span, key=span.count)] * len(span)
        return words

    def _spelling(self, sentences: Mapping[str, Sentence], phone_set: PhoneSet) -> FittedSpelling:
        pairs, paths = [], []
        for one in self._seen:
            forms = (word.pronunciations[0] for word in sentences[one.id].words)
            spoken = (sound for form in forms for sound in sounds_of(form, phone_set.vowels))
            pairs.append(
                (one.source, [s if s.phone == PAUSE else next(spoken) for s in one.sounds])
            )
            paths.append(one.owners)
        spelling = self._reader.spelling
        return FittedSpelling(bool(spelling and spelling.letters), rewriting.learn(pairs, paths))

    def _warn(self, message: str) -> None:
        if (problem := Problem("", "warning", message, "language")) not in self._problems:
            self._problems.append(problem)


def _source(sentence: Sentence, phone_set: PhoneSet) -> tuple[list[Sound], list[Word | None]]:
    sounds, writers = [rewriting.GAP], list[Word | None]([None])
    for word in sentence.words:
        own = sounds_of(word.pronunciations[0], phone_set.vowels)
        sounds += [*own, rewriting.GAP]
        writers += [*[word] * len(own), None]
    return sounds, writers


def _stressed_vowels(matched: Mapping[str, Counter[Sound]]) -> list[str]:
    """The vowels that mostly match a stressed one, if the names tell stress that reliably."""
    tallies = {
        name: (sum(n for sound, n in sounds.items() if sound.stress == 1), sounds.total())
        for name, sounds in matched.items()
    }
    agreeing = sum(max(stressed, total - stressed) for stressed, total in tallies.values())
    chosen = [name for name, (stressed, total) in tallies.items() if 2 * stressed > total]
    reliable = agreeing >= _STRESS_AGREEMENT * sum(total for _, total in tallies.values())
    return chosen if reliable and len(chosen) < len(tallies) else []
