import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tests.core.corpus.workbooks import workbook
from tests.fuzz.readers import READERS, zipped


@pytest.fixture(scope="module")
def scratch(tmp_path_factory):
    return tmp_path_factory.mktemp("readers")


def damaged(samples, signs):
    """A sample in which a few stretches are replaced."""
    insertions = st.sampled_from([sign.encode() for sign in signs]) | st.binary(max_size=2)
    edits = st.tuples(st.integers(0, 2000), st.integers(0, 8), insertions)

    def apply(data, changes):
        for place, length, insertion in changes:
            place %= len(data) + 1
            data = data[:place] + insertion + data[place + length :]
        return data

    return st.builds(apply, st.sampled_from(samples), st.lists(edits, min_size=1, max_size=4))


@pytest.mark.parametrize("name", READERS)
def test_a_damaged_file_makes_sense_or_is_refused_clearly(name, scratch):
    reader = READERS[name]
    samples = [sample.encode() for sample in reader.samples]
    assert all(reader.accepts(sample, scratch) for sample in samples)
    samples += [workbook(samples[0])] if name == "workbook" else []
    samples += [zipped(reader.samples[0])] if name == "zip" else []
    verdicts = set()

    @settings(max_examples=100)
    @given(damaged(samples, reader.signs))
    def read(data):
        verdicts.add(reader.accepts(data, scratch))

    read()
    assert verdicts == {True, False}
