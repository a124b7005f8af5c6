"""What a device can spare for speech."""

from dataclasses import dataclass

from voicebuilder_core.export.sizes import KB, MB


@dataclass(frozen=True)
class Budget:
    """flash_bytes: for the voice and the code. ram_bytes: for the work buffer and the stack.

    instructions_per_second: of a Cortex-M4F, for each second of speech.
    text: whether an English voice must read text. Without, it takes phoneme strings only.
    """

    flash_bytes: int
    ram_bytes: int
    instructions_per_second: int = 25_000_000
    text: bool = True


PRESETS = {
    "tiny": Budget(256 * KB, 16 * KB, 12_000_000),
    "small": Budget(512 * KB, 24 * KB, 20_000_000),
    "standard": Budget(1536 * KB, 48 * KB),
    "large": Budget(4 * MB, 128 * KB, 100_000_000),
}
DEFAULT_PRESET = "standard"
