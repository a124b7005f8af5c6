"""A voice: its phones, its front end and a trained model for each of its methods."""

import os
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from pathlib import Path
from typing import Annotated

from voicebuilder_core.acoustics.features import FrameFormat
from voicebuilder_core.corpus.checks.amounts import MOST_PHRASES
from voicebuilder_core.errors import FileFormatError, SettingsError, TextError
from voicebuilder_core.hmm.listener import Listener
from voicebuilder_core.methods.interface import Method
from voicebuilder_core.methods.registry import METHODS, stored_method
from voicebuilder_core.methods.synthesis import Synthesis
from voicebuilder_core.storage.archive import write_archive
from voicebuilder_core.storage.records import SPARSE, Tagged, require
from voicebuilder_core.text.contexts import column
from voicebuilder_core.text.general.fitted import FittedSpelling
from voicebuilder_core.text.languages import FrontEnd, front_end, is_english
from voicebuilder_core.text.lexicon_files import import_lexicon
from voicebuilder_core.text.phones import PhoneSet
from voicebuilder_core.text.sentence import Pronunciation
from voicebuilder_core.text.user_lexicon import Lexicon
from voicebuilder_core.voice.phrases import Phrase, PhraseBook

VOICE_VERSION = 2


@dataclass(frozen=True, repr=False, eq=False)
class Voice:
    """Immutable, so any number of streams may speak with it at once.

    pronunciations: the words that the speaker says otherwise than the lexicon's first entry.
    credit, licence: whose voice it is and on what terms it may be used; every export carries them.
    lexicon: the user's own entries. spelling: None if the built-in English has the voice's phones.
    labels_only: it came from an `.htsvoice` in a language that nothing here reads.
    adapted_from: the credit of each base voice that it learned from.
    listener: knows the speaker's phones, and measures clarity. Only a build makes one.
    phrases: sentences that it plays as the speaker recorded them.
    """

    name: str
    language: str
    frame_format: FrameFormat
    phone_set: PhoneSet
    pronunciations: Mapping[str, Pronunciation]
    models: Mapping[str, Annotated[Method, Tagged(stored_method)]]
    default_method: str
    credit: str = ""
    licence: str = ""
    lexicon: Lexicon = field(default_factory=dict)
    spelling: FittedSpelling | None = None
    labels_only: bool = False
    adapted_from: tuple[str, ...] = field(default=(), metadata=SPARSE)
    listener: Listener | None = field(default=None, metadata=SPARSE)
    phrases: tuple[Phrase, ...] = field(default=(), metadata=SPARSE)

    def __post_init__(self) -> None:
        require(self.default_method in self.models, "the default method is missing")
        for name, model in self.models.items():
            require(model.name == name, f'the model for "{name}" is of the method "{model.name}"')
            require(model.fits(self.frame_format), f'"{name}" does not fit the voice\'s frames')
        if self.listener:
            said = max(int(one[:, column("phone")].max()) for one in self.listener.sentences)
            require(said < len(self.phone_set.names), "the listener's sentences have other phones")
        require(len(self.phrases) <= MOST_PHRASES, f"it has more than {MOST_PHRASES:,} phrases")
        for phrase in self.phrases:
            fits = phrase.fits(self.frame_format, len(self.phone_set.names))
            require(fits, "a phrase does not fit the voice's frames or phones")
        for word, syllables in self.pronunciations.items():
            phones = {phone for syllable in syllables for phone in syllable.phones}
            require(phones and phones <= set(self.phone_set.names), f'"{word}" has unknown phones')

    def __repr__(self) -> str:
        return f"<Voice {self.name!r}: {self.language}, {self.rate} Hz, {', '.join(self.methods)}>"

    @property
    def rate(self) -> int:
        """Samples per second."""
        return self.frame_format.rate

    @property
    def methods(self) -> tuple[str, ...]:
        return tuple(self.models)

    @property
    def reads_english(self) -> bool:
        """Whether its text goes through the built-in English rules, to their phones."""
        return self.spelling is None and is_english(self.language)

    @cached_property
    def front_end(self) -> FrontEnd:
        if self.labels_only:
            raise TextError(
                f'The voice "{self.name}" reads no text. Give it HTS full-context labels instead.'
            )
        reader = front_end(
            self.language,
            lexicon=self.lexicon,
            preferred=self.pronunciations,
            spelling=self.spelling,
            phone_set=self.phone_set,
        )
        if reader.phone_set.names != self.phone_set.names:
            raise FileFormatError(
                f'The voice "{self.name}" has other phones than this Voicebuilder has for '
                f'"{self.language}". Build it again from its recordings.'
            )
        return reader

    @cached_property
    def phrase_book(self) -> PhraseBook:
        return PhraseBook(self.phrases, self.front_end)

    def with_lexicon_file(self, path: Path | None) -> "Voice":
        """With the entries of a CMUdict-style file on top of its own."""
        if path is None:
            return self
        entries = import_lexicon(path, self.front_end.parse_entry)
        return replace(self, lexicon={**self.lexicon, **entries})

    def model(self, method: str | None = None) -> Method:
        if method is not None and method not in self.models:
            raise SettingsError(
                f'The voice "{self.name}" has no method "{method}". '
                f"Choose {' or '.join(self.methods)}."
            )
        return self.models[method or self.default_method]

    def lender(self, synthesis: Synthesis) -> Method | None:
        """The model whose prosody is spoken in place of the method's own, if any."""
        if synthesis.prosody is None:
            return None
        model = self.model(synthesis.prosody)
        if not model.capabilities.lends_prosody:
            able = [name for name, method in METHODS.items() if method.capabilities.lends_prosody]
            raise SettingsError(
                f'The method "{model.name}" cannot lend its prosody to another. '
                f"Use {' or '.join(able)}."
            )
        return None if model is self.model(synthesis.method) else model

    def save(self, path: str | os.PathLike[str]) -> None:
        write_archive(Path(path), self, kind="voice", version=VOICE_VERSION)
