"""`voicebuilder check`."""

from pathlib import Path
from typing import Annotated

import typer

from voicebuilder.cli.terminal import (
    IdColumnOption,
    JobsOption,
    JsonOption,
    LanguageOption,
    LexiconOption,
    PhonesOption,
    RawRateOption,
    SpeakerOption,
    TextColumnOption,
    TranscriptOption,
    progress_bars,
    show,
    show_json,
)
from voicebuilder.phrases import count, duration
from voicebuilder_core import CorpusError
from voicebuilder_core.facade.basics import to_plain

CorpusArgument = Annotated[
    Path, typer.Argument(metavar="CORPUS", help="A folder or ZIP of recordings and their text.")
]


def check(
    corpus: CorpusArgument,
    language: LanguageOption = "en",
    phones: PhonesOption = "auto",
    lexicon: LexiconOption = None,
    speaker: SpeakerOption = None,
    transcript: TranscriptOption = None,
    id_column: IdColumnOption = None,
    text_column: TextColumnOption = None,
    raw_rate: RawRateOption = None,
    jobs: JobsOption = None,
    as_json: JsonOption = False,
) -> None:
    """List what is usable in a corpus, and what is wrong with the rest."""
    from voicebuilder_core import load_corpus
    from voicebuilder_core.facade.corpora import (
        describe_readings,
        screen,
        survey_room,
        survey_sample,
        with_findings,
    )
    from voicebuilder_core.facade.languages import read_lexicon

    entries = read_lexicon(lexicon, language, letters=phones == "letters")
    with progress_bars() as progress:
        loaded = load_corpus(
            corpus,
            speaker=speaker,
            raw_rate=raw_rate,
            transcript=transcript or "",
            id_column=id_column or "",
            text_column=text_column or "",
            language=language,
            letters=phones == "letters",
            jobs=jobs,
            progress=progress,
        )
    found = screen(loaded, language, phones=phones, lexicon=entries).corpus
    survey = survey_room(survey_sample(found.utterances))
    found = with_findings(found, survey)
    if as_json:
        utterances = [{"id": u.id, "text": u.text, "seconds": u.seconds} for u in found.utterances]
        room = {
            "above_noise_db": round(survey.room.above_noise_db, 1),
            "hum_hz": survey.room.hum_hz,
            "reverberation_seconds": survey.room.reverberation_seconds,
        }
        show_json(
            {
                "layout": found.layout,
                "transcripts": to_plain(found.readings),
                "utterances": utterances,
                "problems": to_plain(found.problems),
                "room": room,
            }
        )
    else:
        for problem in found.problems:
            show(f"{'Left out' if problem.severity == 'error' else 'Warning'}: {problem.message}")
        if found.utterances:
            show(describe_readings(found.readings))
            show(
                f"{count(len(found.utterances), 'usable recording')}, "
                f"{duration(found.speech_seconds)} of speech, "
                f"in the {found.layout} layout. The voice will be at {found.best_rate():,} Hz."
            )
    if not found.utterances:
        raise CorpusError(f"{corpus}: no recording is usable. Mend the problems that were named.")
