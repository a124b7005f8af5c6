"""A user's corrections to a corpus, kept apart from its files."""

import unicodedata
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace

from voicebuilder_core.corpus.contents import Corpus, Problem, Utterance
from voicebuilder_core.corpus.readers.entries import without_notes


@dataclass(frozen=True)
class Correction:
    was: str
    text: str


@dataclass(frozen=True)
class Edits:
    """Both by recording id. Utterances that are passed in are as loaded, without edits.

    A correction holds while the transcript says what it `was`. An exclusion names the digest of
    the audio, so that a take that is recorded again comes back.
    """

    corrections: Mapping[str, Correction] = field(default_factory=dict)
    exclusions: Mapping[str, str] = field(default_factory=dict)

    def text_of(self, utterance: Utterance) -> str:
        correction = self.corrections.get(utterance.id)
        holds = correction is not None and correction.was == utterance.text
        return correction.text if correction and holds else utterance.text

    def excludes(self, utterance: Utterance) -> bool:
        return self.exclusions.get(utterance.id) == utterance.digest

    def with_text(self, utterance: Utterance, text: str) -> "Edits":
        """No text brings back the transcript's."""
        text, _ = without_notes(unicodedata.normalize("NFC", text))
        corrections = {id: one for id, one in self.corrections.items() if id != utterance.id}
        if text and text != utterance.text:
            corrections[utterance.id] = Correction(utterance.text, text)
        return replace(self, corrections=corrections)

    def with_excluded(self, utterances: Iterable[Utterance], excluded: bool) -> "Edits":
        digests = {utterance.id: utterance.digest for utterance in utterances}
        others = {id: digest for id, digest in self.exclusions.items() if id not in digests}
        return replace(self, exclusions=others | digests if excluded else others)

    def apply(self, corpus: Corpus) -> Corpus:
        """What is excluded, and each edit that no longer holds, is named in the problems."""
        utterances, problems, excluded = [], [], set()
        for utterance in corpus.utterances:
            id, text = utterance.id, self.text_of(utterance)
            if self.excludes(utterance):
                excluded.add(id)
                message = f"{id}: was excluded in the app. To use it, tick it on the Corpus page."
                problems.append(Problem(id, "error", message, "excluded"))
                continue
            changed = text != utterance.text  # then its labels describe other words
            utterances.append(replace(utterance, text=text, labels=None) if changed else utterance)
            problems += [
                Problem(id, "warning", f"{id}: {cause}") for cause in self._lapsed(utterance)
            ]
        kept = [problem for problem in corpus.problems if problem.id not in excluded]
        return replace(corpus, utterances=tuple(utterances), problems=(*kept, *problems))

    def _lapsed(self, utterance: Utterance) -> Iterable[str]:
        if utterance.id in self.exclusions:
            yield "has changed since it was excluded, so it is used. Exclude it again if need be."
        correction = self.corrections.get(utterance.id)
        if correction and utterance.text not in (correction.was, correction.text):
            yield (
                f'its transcript has changed since it was corrected to "{correction.text}", so '
                "the transcript is used. Correct it again if need be."
            )
