"""Finding wrong texts among so few recordings that they cannot be measured against each other."""

import contextlib

from voicebuilder_core.corpus.contents import Problem
from voicebuilder_core.errors import CorpusError, FileFormatError
from voicebuilder_core.pipeline.preparation import Prepared
from voicebuilder_core.pipeline.word_check import WordCheck
from voicebuilder_core.text.languages import front_end, is_english

_ENOUGH_TO_COMPARE = 8  # from here on, `find_mismatches` judges them


def doubted_texts(prepared: Prepared) -> list[Problem]:
    """Warnings only: the base voices that judge them are not the speaker, who may be right."""
    screened, names = prepared.screened, prepared.split.training
    built_in_english = is_english(screened.language) and screened.spelling is None
    if len(names) >= _ENOUGH_TO_COMPARE or not built_in_english:
        return []
    problems = []
    with contextlib.suppress(FileFormatError, CorpusError):  # a build can do without this
        check, rate = WordCheck(front_end(screened.language)), prepared.analysis.frame_format.rate
        for name in names:
            heard = check(prepared.audio_of(name), rate, screened.sentences[name])
            if heard and not heard.are_the_prompt:
                message = (
                    f'The recording "{name}" does not sound like its text. '
                    "Listen to it, and write down what is said."
                )
                problems.append(Problem(name, "warning", message, "mismatch"))
    return problems
