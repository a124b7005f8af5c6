"""The README and the notices of a device package."""

import re
import textwrap
from pathlib import Path
from string import Template

from voicebuilder_core.export.about import base_notices
from voicebuilder_core.export.device import common_words, phoneme_strings
from voicebuilder_core.export.device.device_voice import DeviceVoice
from voicebuilder_core.text.english import cmu_dictionary

_TEMPLATES = Path(__file__).parent / "templates"


def readme(device: DeviceVoice) -> str:
    voice, phone_set = device.source, device.source.phone_set
    sample = phoneme_strings.phoneme_string(device.sample, phone_set)
    names = zip(phoneme_strings.spellings(phone_set)[1:], phone_set.safe_names[1:], strict=True)
    phones = " ".join(own if own == safe else f"{own}={safe}" for own, safe in names)
    rows = [("Speaker", voice.credit), ("Licence", voice.licence), ("Language", voice.language)]
    quoted = re.sub(r'(["$`\\])', r"\\\1", sample).replace("!", "\"'!'\"")
    return Template((_TEMPLATES / "README.md").read_text(encoding="utf-8")).substitute(
        name=_plain(voice.name),
        arguments='voice.bin "Hello."' if device.takes_text else f'--phonemes voice.bin "{quoted}"',
        facts="\n".join(f"| {key} | {_plain(x)} |" for key, x in rows + device.summary() if x),
        input="VB_TEXT" if device.takes_text else "VB_PHONEMES",
        sample=_block(sample),
        phones=_block(phones),
        tags=_block(" ".join(phoneme_strings.tags(phone_set))),
    )


def notices(device: DeviceVoice) -> str:
    """What a product that ships the package must pass on."""
    voice = device.source
    terms = f"Speaker: {voice.credit or 'not stated'}\nLicence: {voice.licence or 'not stated'}"
    parts = {f"The voice: {voice.name}": terms}
    if voice.adapted_from:
        parts["The voices that it was adapted from"] = base_notices(voice)
    parts["The runtime"] = (_TEMPLATES / "LICENSE").read_text(encoding="utf-8")
    if device.english:
        parts["English pronunciations, from the CMU Pronouncing Dictionary"] = (
            cmu_dictionary.licence()
        )
    if device.english and not device.english.whole:
        parts["The choice of common words"] = common_words.notice()
    return "\n".join(f"== {title}\n\n{text.strip()}\n" for title, text in parts.items())


def _plain(text: str) -> str:
    """On one line, and with nothing that Markdown would act on."""
    return re.sub(r"([\\`*_\[\]<>|#&~])", r"\\\1", " ".join(text.split()))


def _block(text: str) -> str:
    lines = textwrap.wrap(text, 92, break_long_words=False, break_on_hyphens=False)
    return "\n".join(f"    {line}" for line in lines)
