"""Finding and opening the base voices that a build's settings ask for."""

import hashlib
from dataclasses import dataclass
from pathlib import Path

import voicebuilder_resources
from voicebuilder_core.adaptation.base import Base
from voicebuilder_core.errors import FileFormatError, SettingsError
from voicebuilder_core.methods.registry import exportable
from voicebuilder_core.project.settings import AUTO_BASE, NO_BASE, BuildSettings
from voicebuilder_core.text.languages import same_language
from voicebuilder_core.text.phones import PhoneSet
from voicebuilder_core.voice.loading import load_voice
from voicebuilder_core.voice.voice import Voice

_FOLDER = Path(voicebuilder_resources.__file__).parent
SHIPPED_BASES = {"slt": _FOLDER / "starter.voice", "bdl": _FOLDER / "bdl.voice"}

_OTHER_WAYS = f'Choose another base voice, or "{AUTO_BASE}" for those that come with Voicebuilder.'


@dataclass(frozen=True)
class BaseVoice:
    """key: stands for the file's content."""

    name: str
    key: str
    voice: Voice

    def for_speaker(self, language: str, phone_set: PhoneSet) -> Base:
        voice = self.voice
        model = next(iter(exportable(voice.models, voice.default_method).values()))
        terms = f" ({voice.licence})" if voice.licence else ""
        return Base(
            self.name,
            self.key,
            (f"{voice.credit or voice.name}{terms}", *voice.adapted_from),
            model.acoustic,
            float(model.gv["f0"].centre[0]),
            voice.phone_set,
            voice.frame_format,
            phone_set,
            same_language(voice.language, language),
        )


def open_bases(settings: BuildSettings) -> tuple[BaseVoice, ...]:
    """Raises FileFormatError or SettingsError if the one that is named cannot serve."""
    if settings.base == NO_BASE:
        return ()
    if settings.base == AUTO_BASE:
        way_out = f'Install Voicebuilder again, or build with the base "{NO_BASE}".'
        return tuple(_open(name, path, way_out) for name, path in SHIPPED_BASES.items())
    path = Path(settings.base)
    base = _open(path.stem, path, _OTHER_WAYS)
    if base.voice.labels_only or base.voice.model().acoustic.patterns:
        raise SettingsError(
            f"{path}: a voice from an .htsvoice file cannot be a base, as it does not know this "
            f"program's contexts. {_OTHER_WAYS}"
        )
    if not same_language(base.voice.language, settings.language):
        raise SettingsError(
            f'{path}: this base voice speaks "{base.voice.language}", and the recordings are '
            f'taken to be in "{settings.language}". Correct the language, choose a base voice of '
            f'that language, or choose "{AUTO_BASE}", which serves any language.'
        )
    return (base,)


def _open(name: str, path: Path, way_out: str) -> BaseVoice:
    try:
        voice = load_voice(path)
        with path.open("rb") as file:
            return BaseVoice(name, hashlib.file_digest(file, "sha256").hexdigest(), voice)
    except (FileFormatError, OSError) as error:
        raise FileFormatError(f"The base voice cannot be used. {error} {way_out}") from error
