"""Choosing the rate, order, blocks, trees and dictionary that fit a budget.

RAM and speed decide the frames and blocks. Flash then decides the dictionary and the trees.
"""

import math
from collections.abc import Iterator, Mapping

from voicebuilder_core.acoustics.features import FrameFormat
from voicebuilder_core.errors import SettingsError
from voicebuilder_core.export.device import costs
from voicebuilder_core.export.device.acoustic import frame_sections, tree_sections
from voicebuilder_core.export.device.budgets import DEFAULT_PRESET, PRESETS, Budget
from voicebuilder_core.export.device.device_voice import DeviceVoice
from voicebuilder_core.export.device.english import BEST_FIRST, English
from voicebuilder_core.export.device.narrowing import narrowed, narrowed_format
from voicebuilder_core.export.device.sections import HEADER_BYTES, Section, join_sections
from voicebuilder_core.export.device.shrinking import Shrinker
from voicebuilder_core.export.device.tables import pack_tables, unreadable_entries
from voicebuilder_core.export.method_choice import exportable_hmms, with_method
from voicebuilder_core.export.sizes import format_size
from voicebuilder_core.generation.blockwise import Blocks
from voicebuilder_core.voice.voice import Voice

_RATES = (48000, 32000, 24000, 22050, 16000, 12000, 8000)
# Below these orders, a lower rate sounds better than a coarser spectrum.
_LEAST_ORDERS = {8000: 12, 12000: 19, 16000: 24}
_LEAST_WIDE_ORDER = 34
_BLOCKS = (Blocks(64, 48), Blocks(32, 32), Blocks(24, 24), Blocks(16, 24), Blocks(10, 20))
_MOST_BANDS = 32  # as the runtime checks
# A better dictionary is not worth taking the trees below this.
_GOOD_TREE_BYTES = 200_000
_NAMED_ENTRIES = 5


def fit_device(
    voice: Voice, budget: Budget | None = None, *, method: str | None = None
) -> DeviceVoice:
    """The best device voice within the budget. A SettingsError says why nothing fits."""
    budget = budget or PRESETS[DEFAULT_PRESET]
    voice = with_method(voice, exportable_hmms(voice), method)
    text = budget.text and can_take_text(voice)
    about = (voice.name, voice.credit, voice.licence, voice.language)
    sections = {
        Section.ABOUT: b"".join(_c_string(field) for field in about),
        Section.TABLES: pack_tables(voice, text=text),
    }
    frame_format, blocks = _frames(voice.frame_format, budget)
    model = narrowed(voice.model(), voice.frame_format, frame_format)
    sections |= frame_sections(model.gv, frame_format, blocks)
    shrinker = Shrinker(model)
    room = budget.flash_bytes - costs.CODE_BYTES - HEADER_BYTES - _size(sections)
    english = _english(room - min(shrinker.whole_bytes, _GOOD_TREE_BYTES)) if text else None
    dictionary = english.sections if english else {}
    room -= _size(dictionary)
    if room < shrinker.least_bytes:
        raise SettingsError(_lack_of_flash(budget, shrinker.least_bytes - room, dictionary))
    sections |= dictionary | tree_sections(*shrinker.within(room))
    notes = _notes(voice, frame_format, english, is_pruned=room < shrinker.whole_bytes)
    return DeviceVoice(join_sections(sections), voice, english, tuple(notes))


def can_take_text(voice: Voice) -> bool:
    """The runtime has a front end for English alone."""
    return voice.reads_english and not voice.labels_only


def _c_string(text: str) -> bytes:
    return text.replace("\0", "").encode(errors="replace") + b"\0"


def _size(sections: Mapping[Section, bytes]) -> int:
    return sum(map(len, sections.values()))


def _designs(own: FrameFormat) -> Iterator[tuple[FrameFormat, Blocks]]:
    """Best first."""
    for rate in (own.rate, *(rate for rate in _RATES if rate < own.rate)):
        least = next((n for top, n in _LEAST_ORDERS.items() if rate <= top), _LEAST_WIDE_ORDER)
        for order in range(own.order, min(least, own.order) - 1, -1):
            frame_format = narrowed_format(own, rate=rate, order=order)
            yield from ((frame_format, blocks) for blocks in _BLOCKS)


def _frames(own: FrameFormat, budget: Budget) -> tuple[FrameFormat, Blocks]:
    if own.bands > _MOST_BANDS:
        raise SettingsError(
            f"The voice has {own.bands} bands of aperiodicity, and a device takes {_MOST_BANDS}. "
            "Build it again from its recordings."
        )
    rams, speeds = [], []  # of the designs tried, and of those among them that fit the RAM
    for design in _designs(own):
        rams.append(costs.ram_bytes(*design))
        if rams[-1] <= budget.ram_bytes:
            speeds.append(costs.instructions_per_second(*design))
            if speeds[-1] <= budget.instructions_per_second:
                return design
    if not speeds:
        raise SettingsError(
            f"Nothing fits in {format_size(budget.ram_bytes)} of RAM. "
            f"At its smallest this voice needs {format_size(min(rams))}: allow that much."
        )
    least_millions = math.ceil(min(speeds) / 100_000) / 10  # up, to one decimal place
    raise SettingsError(
        f"Nothing runs on {budget.instructions_per_second / 1e6:g} million instructions a second. "
        f"In this much RAM the voice needs {least_millions:g} million: allow that many."
    )


def _english(room: int) -> English:
    """From the smallest up, so that a small device does not wait for the whole dictionary."""
    chosen, *better = reversed(BEST_FIRST)
    for english in better:
        if _size(english.sections) > room:
            break
        chosen = english
    return chosen


def _lack_of_flash(budget: Budget, lacking: int, dictionary: Mapping[Section, bytes]) -> str:
    other_way = f", or leave out English text, which saves over {format_size(_size(dictionary))}"
    return (
        f"Nothing fits in {format_size(budget.flash_bytes)} of flash. At its smallest this voice "
        f"needs {format_size(budget.flash_bytes + lacking)} with the code: allow that much"
        f"{other_way if dictionary else ''}."
    )


def _notes(
    voice: Voice, frame_format: FrameFormat, english: English | None, *, is_pruned: bool
) -> Iterator[str]:
    own = voice.frame_format
    if frame_format.rate < own.rate:
        yield f"The sample rate falls from {own.rate:,} to {frame_format.rate:,} Hz."
    if frame_format.order < own.order:
        yield f"The spectrum's order falls from {own.order} to {frame_format.order}."
    if is_pruned:
        yield "The trees are pruned to fit the flash."
    if english is None:
        yield "The device takes phoneme strings, not text. `voicebuilder phonemes` writes them."
        return
    if not english.whole:
        yield "The dictionary holds common words only. Others are guessed from their letters."
    if skipped := unreadable_entries(voice):
        named = ", ".join(f'"{word}"' for word in skipped[:_NAMED_ENTRIES])
        yield (
            f"The device leaves out {len(skipped)} of the lexicon's entries ({named}). It matches "
            "single words of up to 29 Latin letters, digits and signs: shorten or respell them."
        )
