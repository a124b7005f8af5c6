"""How speech is generated: what is fixed when a stream starts."""

from dataclasses import dataclass, field
from typing import Literal, get_args

from voicebuilder_core.errors import SettingsError
from voicebuilder_core.generation.blockwise import Blocks

GvMethod = Literal["streaming", "newton", "steepest"]
GV_METHODS: tuple[GvMethod, ...] = get_args(GvMethod)


@dataclass(frozen=True)
class Synthesis:
    """These are fixed when a stream starts.

    method: None for the voice's default.
    prosody: a method, such as "gp", that lends its durations, voicing and F0 to `method`.
    blocks: None solves each sentence whole, as the "newton" and "steepest" GV methods always do.
    phrases: whether a sentence that is one of the voice's recorded phrases is played as recorded.
    """

    method: str | None = None
    vocoder: str = "world"
    blocks: Blocks | None = field(default_factory=Blocks)
    gv_method: GvMethod = "streaming"
    gv_spectrum: bool = True
    gv_f0: bool = True
    prosody: str | None = None
    phrases: bool = True

    def __post_init__(self) -> None:
        if self.gv_method not in GV_METHODS:
            raise SettingsError(f'No GV method "{self.gv_method}". Use {", ".join(GV_METHODS)}.')

    @property
    def timing(self) -> str | None:
        """The method that gives the durations."""
        return self.prosody or self.method

    @property
    def streamed_blocks(self) -> Blocks | None:
        """`blocks`, unless the GV method needs each sentence whole."""
        return self.blocks if self.gv_method == "streaming" else None

    def has_gv(self, stream: str) -> bool:
        return {"spectrum": self.gv_spectrum, "f0": self.gv_f0}.get(stream, False)
