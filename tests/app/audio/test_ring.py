import threading
import time

import numpy as np
from hypothesis import given
from hypothesis import strategies as st

from voicebuilder.app.audio.ring import RingBuffer


@given(st.integers(1, 17), st.lists(st.tuples(st.booleans(), st.integers(0, 25)), max_size=60))
def test_it_behaves_as_a_bounded_queue(capacity, operations):
    ring, queue, sent = RingBuffer(capacity), [], 0
    for writes, size in operations:
        if writes:
            samples = np.arange(sent, sent + size, dtype=np.float32)
            fitting = min(size, capacity - len(queue))
            assert ring.write(samples) == fitting
            queue += samples[:fitting].tolist()
            sent += fitting
        else:
            out = np.full((size, 2), -1, np.float32)
            expected, queue = queue[:size], queue[size:]
            assert ring.read_into(out) == len(expected)
            assert out.T.tolist() == [expected + [-1] * (size - len(expected))] * 2
        assert len(ring) == len(queue)


def test_two_threads_lose_and_repeat_nothing():
    ring, samples = RingBuffer(1009), np.arange(50_000, dtype=np.float32)

    def write():
        while ring.written < len(samples):
            ring.write(samples[ring.written :][:700])
            time.sleep(0)

    writer, out = threading.Thread(target=write), np.zeros((len(samples), 1), np.float32)
    writer.start()
    while ring.read < len(samples):
        ring.read_into(out[ring.read :][:333])
        time.sleep(0)
    writer.join()
    assert np.array_equal(out[:, 0], samples)
