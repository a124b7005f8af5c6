"""One word's entry: typing it, keeping it and hearing it."""

import functools
from dataclasses import replace

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QFrame, QLineEdit

from voicebuilder.app import welcome
from voicebuilder.app.lexicon.jobs import Jobs
from voicebuilder.app.lexicon.store import Store
from voicebuilder.app.lexicon.table import BETWEEN_FORMS
from voicebuilder.app.play_button import PlayButton
from voicebuilder.app.session import Session
from voicebuilder.app.theme import plain_label
from voicebuilder.app.widgets import ElidedLabel, Status, button, caption, column, row
from voicebuilder_core import Synthesis, Voice, load_voice, synthesize
from voicebuilder_core.facade.basics import Samples
from voicebuilder_core.facade.corpora import Vocabulary
from voicebuilder_core.facade.languages import (
    FrontEnd,
    Lexicon,
    TextOptions,
    entry_key,
    sounds_like,
)

_ARPABET = "Write ARPAbet, with 1 after the stressed vowel and 0 after a weak one"
_OWN_PHONES = "Put spaces between phones, and ' before the stressed vowel"
SPELLING_EXAMPLE = "Such as win, or shiv-AWN with the stress in capitals"

_starter = functools.lru_cache(maxsize=1)(load_voice)


class EntryForm(QFrame):
    removed = Signal()

    def __init__(self, session: Session, store: Store, status: Status) -> None:
        super().__init__()
        self.setProperty("role", "card")
        self._session, self._store, self._status = session, store, status
        self._vocabulary: Vocabulary | None = None
        self._jobs = Jobs(self, status.complain)
        self.word, self.phones = QLineEdit(placeholderText="Any word"), QLineEdit()
        self.word.setAccessibleName("Word")
        self.phones.setAccessibleName("Pronunciation")
        self.spelling = QLineEdit(placeholderText=SPELLING_EXAMPLE)
        self.spelling.setAccessibleName("Sounds like")
        self.keep_button = button("Keep", self.keep, primary=True)
        self.remove_button = button("Remove entry", self.remove)
        self.play_button = PlayButton()
        self._example, self._hint = ElidedLabel("muted"), plain_label(role="muted")
        spelt = row(caption("Word"), (self.word, 2), caption("sounds like"), (self.spelling, 3))
        actions = (self.keep_button, self.play_button, self.remove_button)
        said = row(caption("Phones"), (self.phones, 1), *actions)
        self.setLayout(column(spelt, said, self._example, self._hint, margin=10))
        self.word.textEdited.connect(self.look_up)
        self.word.returnPressed.connect(self.spelling.setFocus)
        self.spelling.textEdited.connect(self._drop_old_phones)
        self.spelling.returnPressed.connect(self.keep)
        self.phones.textEdited.connect(self.spelling.clear)
        self.phones.textEdited.connect(self._drop_old_phones)
        self.phones.returnPressed.connect(self.keep)
        self.play_button.failed.connect(status.complain)
        store.changed.connect(self._show_state)
        self._show_state()

    @property
    def key(self) -> str:
        return entry_key(self.word.text())

    @property
    def busy(self) -> bool:
        return self._jobs.busy

    @property
    def _borrows(self) -> bool:
        """Until there is a voice, the starter voice says English words."""
        return self._vocabulary is not None and self._vocabulary.reader.spelling is None

    def set_vocabulary(self, vocabulary: Vocabulary | None) -> None:
        self._vocabulary = vocabulary
        self._hint.setText(_hint(vocabulary.reader) if vocabulary else "Reading the words…")
        self._show_state()
        self._speak(play=False)

    def show_word(self, word: str, phones: str) -> None:
        self._jobs.cancel("look up")
        self.word.setText(word)
        self.spelling.clear()
        self.phones.setText(phones)
        self._status.say()
        self._show_state()
        self._speak(play=False)

    def look_up(self) -> None:
        """Fill in how the word is said at present."""
        key, voice, vocabulary = self.key, self._session.voice, self._vocabulary
        self._jobs.cancel("look up")
        self.spelling.clear()
        self.phones.setText(f"{BETWEEN_FORMS} ".join(self._store.lexicon.get(key, ())))
        self._show_state()
        self._speak(play=False)

        def work(vocabulary: Vocabulary) -> str:
            reader = voice.front_end if voice else vocabulary.reader
            words = reader.read(key).words
            return " ".join(reader.format_entry(word.pronunciations[0]) for word in words)

        if vocabulary and key and key not in self._store.lexicon:
            self._jobs.run("look up", lambda: work(vocabulary), self.phones.setText)

    def keep(self) -> None:
        """What it sounds like, if that has been typed, and else the phones."""
        key, typed = self.key, self.phones.text().split(BETWEEN_FORMS)
        forms = tuple(dict.fromkeys(" ".join(form.split()) for form in typed if form.strip()))
        spelling = self.spelling.text().strip()
        if self._vocabulary is None:
            return
        if len(key.split()) != 1 or not (forms or spelling):
            self._status.complain("Give one word, without spaces, and its sound or its phones.")
            return
        reader, read = self._vocabulary.reader, list[str]()

        def change(lexicon: Lexicon) -> Lexicon:
            kept = (reader.format_entry(sounds_like(spelling, reader)),) if spelling else forms
            read.extend(reader.format_entry(reader.parse_entry(form)) for form in kept)
            return {**lexicon, key: kept}

        def report() -> None:
            if spelling and key == self.key:
                self.phones.setText(read[0])
            later = "" if self._session.voice or self._borrows else " Build the voice to hear it."
            self._status.say(f'"{key}" is now said {read[0]}.{later}')
            self._speak(play=True)

        self._store.change(change, report)

    def remove(self) -> None:
        key = self.key

        def report() -> None:
            self._status.say(f'The entry for "{key}" is removed.')
            self.look_up()
            self.removed.emit()

        self._store.change(lambda old: {w: forms for w, forms in old.items() if w != key}, report)

    def _drop_old_phones(self) -> None:
        self._jobs.cancel_all()
        self.play_button.set_clip(None)
        self._status.say("Press Enter to keep it and hear it.")

    def _show_state(self) -> None:
        counted = self._vocabulary.words.get(self.key) if self._vocabulary else None
        self._example.setText(f"As in: {counted.example}" if counted else "")
        self.keep_button.setEnabled(bool(self._vocabulary and self.key))
        self.remove_button.setEnabled(self.key in self._store.lexicon)

    def _speak(self, *, play: bool) -> None:
        key, voice = self.key, self._session.voice
        self._jobs.cancel("speak")
        self.play_button.set_clip(None)
        if not (key and self._vocabulary and (voice or self._borrows)):
            return
        lexicon = self._store.lexicon

        def work() -> tuple[Samples, int]:
            speaker = voice or replace(_starter(welcome.STARTER_VOICE), lexicon=lexicon)
            return word_clip(speaker, key)

        def take(clip: tuple[Samples, int]) -> None:
            self.play_button.set_clip(clip[0] if len(clip[0]) else None, clip[1])
            if play and self.isVisible():
                self.play_button.play()

        self._jobs.run("speak", work, take)


def word_clip(voice: Voice, word: str) -> tuple[Samples, int]:
    """By its phones, even if it looks like markup or the speaker has recorded it as a phrase."""
    synthesis, options = Synthesis(phrases=False), TextOptions(markdown=False)
    return synthesize(voice, word, synthesis=synthesis, ssml=False, options=options), voice.rate


def _hint(reader: FrontEnd) -> str:
    phones = " ".join(reader.phone_set.names[1:])
    how, phones = (_OWN_PHONES, phones) if reader.spelling else (_ARPABET, phones.upper())
    return f'{how}. "{BETWEEN_FORMS}" parts two ways to say it. The phones: {phones}'
