"""Playing a recording."""

from voicebuilder.app.audio.player import Player
from voicebuilder_core.facade.basics import Samples


class ClipPlayer(Player):
    def play(self, samples: Samples, rate: int) -> None:
        """Mono samples, in place of whatever is playing."""
        self.start((samples[at : at + rate] for at in range(0, len(samples), rate)), rate)
