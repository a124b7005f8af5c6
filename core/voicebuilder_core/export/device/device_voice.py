"""A voice as a device holds it, and what it costs there."""

from dataclasses import dataclass, replace
from functools import cached_property

from voicebuilder_core.acoustics.features import FrameFormat
from voicebuilder_core.arrays import Samples
from voicebuilder_core.export.about import leaf_counts, sound_line
from voicebuilder_core.export.device import costs
from voicebuilder_core.export.device.acoustic import read_model
from voicebuilder_core.export.device.english import English
from voicebuilder_core.export.device.sections import Section, split_sections
from voicebuilder_core.export.sizes import format_size
from voicebuilder_core.generation.blockwise import Blocks
from voicebuilder_core.methods.interface import Method
from voicebuilder_core.methods.synthesis import Synthesis
from voicebuilder_core.text.contexts import contexts
from voicebuilder_core.text.hts_labels import ContextLabels
from voicebuilder_core.text.sentence import Sentence, Syllable, Word
from voicebuilder_core.voice.planning import label_plan
from voicebuilder_core.voice.speaking import synthesize
from voicebuilder_core.voice.stream import SpeechStream
from voicebuilder_core.voice.voice import Voice

_SAMPLE_TEXT = "This is how I sound on a small device."
_SAMPLE_WORDS = 3


@dataclass(frozen=True, eq=False, repr=False)
class DeviceVoice:
    """data: `voice.bin`. source: it was made from this voice's default method.

    english: None if it reads no text.
    notes: what was given up to fit the budget, in sentences for the user.
    """

    data: bytes
    source: Voice
    english: English | None
    notes: tuple[str, ...] = ()

    @property
    def method(self) -> str:
        return self.source.default_method

    @cached_property
    def _sections(self) -> dict[Section, bytes]:
        return split_sections(self.data)

    @cached_property
    def _read(self) -> tuple[Method, FrameFormat, Blocks]:
        return read_model(self._sections, self.source.model())

    @cached_property
    def preview(self) -> Voice:
        """The model in `data` with the desktop's front end. Speak it with `synthesis`."""
        model, frame_format, _ = self._read
        models = {self.method: model}
        return replace(self.source, frame_format=frame_format, models=models, phrases=())

    @property
    def synthesis(self) -> Synthesis:
        return Synthesis(vocoder="mlsa", blocks=self._read[2])

    @property
    def rate(self) -> int:
        return self._read[1].rate

    @property
    def takes_text(self) -> bool:
        return self.english is not None

    @property
    def flash_bytes(self) -> int:
        """With the runtime's code."""
        return len(self.data) + costs.CODE_BYTES

    @property
    def model_bytes(self) -> int:
        """The acoustic model: all of `data` but the front ends' tables."""
        return len(self.data) - sum(len(self._sections[s]) for s in Section if s >= Section.TABLES)

    @property
    def work_bytes(self) -> int:
        return costs.work_bytes(*self._read[1:])

    @property
    def ram_bytes(self) -> int:
        """The work buffer and the stack."""
        return costs.ram_bytes(*self._read[1:])

    @property
    def instructions_per_second(self) -> int:
        return costs.instructions_per_second(*self._read[1:])

    def summary(self) -> list[tuple[str, str]]:
        blocks = self._read[2]
        flash, acoustic = format_size(self.flash_bytes), format_size(self.model_bytes)
        text = f"English text ({self.english.words:,} words listed), or " if self.english else ""
        return [
            ("Flash", f"{flash} with the code; the acoustic model takes {acoustic}"),
            ("RAM", f"{format_size(self.ram_bytes)} with the stack"),
            (
                "Processor",
                f"{self.instructions_per_second / 1e6:.1f} million instructions a second",
            ),
            ("Sound", sound_line(self.preview)),
            ("Leaves", leaf_counts(self.preview)),
            ("Blocks", f"L = {blocks.length}, D = {blocks.discarded}"),
            ("Input", f"{text}phoneme strings"),
        ]

    @cached_property
    def sample(self) -> Sentence:
        """Something that the voice can say: a sentence in English, or else a few syllables."""
        voice = self.source
        if voice.reads_english and not voice.labels_only:
            return voice.front_end.read(_SAMPLE_TEXT)
        phones = voice.phone_set.names[1:]
        vowels = [phone for phone in phones if phone in voice.phone_set.vowels] or list(phones)
        vowels = [phone for phone in vowels if phone in set("aeiou")] or vowels
        onsets = [phone for phone in phones if phone in set("mnl")] or [phones[0]]
        words = []
        for n in range(_SAMPLE_WORDS):
            own = (onsets[n % len(onsets)], vowels[n * len(vowels) // _SAMPLE_WORDS])
            words.append(Word("", ((Syllable(own, 1), Syllable(own, 0)),)))
        return Sentence((*words[:-1], replace(words[-1], punctuation=".", pause_after=True)))

    def speak(self, text: str | Sentence | None = None) -> Samples:
        """As the runtime does, at `rate`. With no text it says `sample`."""
        if isinstance(text, str):
            return synthesize(self.preview, text, synthesis=self.synthesis)
        table = contexts(text or self.sample, self.source.phone_set)
        plan = label_plan(self.preview, ContextLabels(table, None))
        return SpeechStream(self.preview, [plan], synthesis=self.synthesis).collect()
