import numpy as np
import pytest

from voicebuilder.app.listen.expert_lanes import block_times
from voicebuilder_core.evaluation.views.reading import Reading, ReadingOrder
from voicebuilder_core.evaluation.views.trace import joined
from voicebuilder_core.generation.blockwise import Blocks
from voicebuilder_core.methods.synthesis import Synthesis
from voicebuilder_core.voice.controls import Controls


def test_blocks_are_drawn_where_the_schedule_and_the_rate_put_them(voice):
    blocks = Blocks(20, 6, "none")
    order = ReadingOrder(voice, "Please hold the line.", Synthesis(blocks=blocks))
    reading = Reading(order, Controls(rate=2))
    trace = joined([reading.traces.popleft() for _ in reading.perform()])
    expected = np.array([[0, 0, 0.05, 0.065], [1, 0.05, 0.1, 0.115]])
    assert block_times(trace, blocks, 3)[:2] == pytest.approx(expected)
