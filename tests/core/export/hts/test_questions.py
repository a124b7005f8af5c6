import numpy as np
import pytest

from voicebuilder_core.export.hts.questions import Asker
from voicebuilder_core.text.contexts import COLUMNS, HTS_COLUMNS, contexts
from voicebuilder_core.text.hts_labels import format_labels, read_labels
from voicebuilder_core.text.questions import questions
from voicebuilder_core.voice.hts.patterns import answers

TEXTS = (
    "Strangely, he thought that the sixths of an understanding were hers.",
    "Have you and I been here, or is it his imagination?",
    "Oh.",
)


@pytest.fixture(scope="module")
def table(voice):
    return np.vstack([contexts(voice.front_end.read(text), voice.phone_set) for text in TEXTS])


def agreement(voice, table, labels, columns):
    """By column: the least share of the labels on which a question's two forms agree."""
    asker, least = Asker(voice), {}
    for question in questions(voice.phone_set):
        if question.column in columns:
            asked = asker.ask(question)
            found = answers([asked.patterns], labels)[:, 0] != asked.opposite
            share = np.mean(found == np.isin(table[:, question.column], question.values))
            least[COLUMNS[question.column]] = min(share, least.get(COLUMNS[question.column], 1))
    return least


def test_patterns_answer_as_questions_do(voice, table):
    labels = format_labels(table, voice.phone_set).split()
    found = agreement(voice, table, labels, range(len(COLUMNS)))
    # A label cannot tell a question's last pause from a statement's.
    assert 0.98 < found.pop("punctuation") < 1
    assert found == dict.fromkeys(found, 1) and len(found) == len(COLUMNS) - 1


def test_patterns_serve_other_dialects(voice, table, tmp_path):
    text = format_labels(table[-30:], voice.phone_set).replace("pau", "sil").replace("er", "axr")
    labels = [
        label[: label.rindex("@")] + "^" + label[label.rindex("@") + 1 :] for label in text.split()
    ]
    labels = [label.replace("x^x-", "xx^xx-") for label in labels]
    (tmp_path / "other.lab").write_text("\n".join(labels))
    read = read_labels(tmp_path / "other.lab", voice.phone_set).contexts
    assert set(agreement(voice, read, labels, range(HTS_COLUMNS)).values()) == {1}
