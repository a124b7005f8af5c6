"""`voicebuilder build`."""

from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any, Literal

import typer

from voicebuilder.cli.check import CorpusArgument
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
    show_json,
    tell,
)
from voicebuilder.phrases import count
from voicebuilder_core import ProjectError

if TYPE_CHECKING:
    from voicebuilder_core import Voice
    from voicebuilder_core.facade.building import Build
    from voicebuilder_core.facade.corpora import Subject

_PREVIEW = "preview.voice"


def build(
    corpus: CorpusArgument,
    output: Annotated[
        Path, typer.Option("-o", "--output", metavar="NAME.voice", help="The voice to write.")
    ],
    language: LanguageOption = "en",
    phones: PhonesOption = "auto",
    lexicon: LexiconOption = None,
    base: Annotated[
        str,
        typer.Option(
            metavar="auto|none|VOICE", help="The voice that teaches a small corpus what it lacks."
        ),
    ] = "auto",
    clean: Annotated[
        Literal["auto", "on", "off"],
        typer.Option(help="Take out noise, hum and echo. auto leaves clean recordings alone."),
    ] = "auto",
    project: Annotated[
        Path | None,
        typer.Option(
            metavar="DIR", help="Where work is kept for the next build.  [default: NAME.project]"
        ),
    ] = None,
    methods: Annotated[
        str | None,
        typer.Option(metavar="LIST", help="Methods to train, with commas.  [default: all]"),
    ] = None,
    test_ids: Annotated[
        Path | None,
        typer.Option(metavar="FILE", help="Recordings to keep for `evaluate`, one id a line."),
    ] = None,
    labels_dir: Annotated[
        Path | None,
        typer.Option(metavar="DIR", help="Also write each recording's aligned HTS labels here."),
    ] = None,
    speaker: SpeakerOption = None,
    transcript: TranscriptOption = None,
    id_column: IdColumnOption = None,
    text_column: TextColumnOption = None,
    raw_rate: RawRateOption = None,
    highest_rate: Annotated[
        int, typer.Option(metavar="HZ", help="The voice's highest sample rate.")
    ] = 24000,
    order: Annotated[int, typer.Option(help="Order of the mel-cepstrum.")] = 39,
    f0_range: Annotated[
        tuple[float, float] | None,
        typer.Option(
            metavar="LOW HIGH", help="The speaker's pitch range in Hz.  [default: estimated]"
        ),
    ] = None,
    viterbi: Annotated[
        bool, typer.Option("--viterbi", help="Train on the best path alone, not by Baum-Welch.")
    ] = False,
    mdl_factor: Annotated[
        float | None,
        typer.Option(help="Larger gives smaller trees.  [default: chosen by validation]"),
    ] = None,
    default_method: Annotated[
        str | None,
        typer.Option(metavar="NAME", help="What the voice speaks with.  [default: chosen]"),
    ] = None,
    credit: Annotated[
        str | None, typer.Option(metavar="TEXT", help="Whose voice it is. Exports carry it.")
    ] = None,
    licence: Annotated[
        str | None, typer.Option(metavar="TEXT", help="On what terms the voice may be used.")
    ] = None,
    jobs: JobsOption = None,
    dask: Annotated[
        str | None,
        typer.Option(metavar="ADDRESS", help="Analyse the recordings on this Dask scheduler."),
    ] = None,
    as_json: JsonOption = False,
) -> None:
    """Train a voice. Run it again to resume, or to rebuild only what an edit touched."""
    from voicebuilder_core import BuildSettings, build_voice
    from voicebuilder_core.facade.building import Project, load_for_project, read_ids, write_labels
    from voicebuilder_core.facade.corpora import describe_cleaning
    from voicebuilder_core.facade.languages import read_lexicon
    from voicebuilder_core.facade.speaking import method_names

    settings = BuildSettings(
        language=language,
        methods=method_names() if methods is None else tuple(map(str.strip, methods.split(","))),
        test_ids=tuple(sorted(read_ids(test_ids))) if test_ids else (),
        highest_rate=highest_rate,
        order=order,
        f0_range_hz=f0_range,
        estimation="viterbi" if viterbi else "baum-welch",
        mdl_factor=mdl_factor,
        phones=phones,
        base=base,
        clean=clean,
    )
    entries = read_lexicon(lexicon, language, letters=phones == "letters")
    if output.is_dir() or output.suffix == ".project":
        raise ProjectError(f"{output}: is a folder's name. Name the voice's file, as in my.voice.")
    project = project or output.with_suffix(".project")
    if default_method and default_method not in settings.methods:
        raise typer.BadParameter(f"--default-method must be one of: {', '.join(settings.methods)}.")
    preview = project / _PREVIEW

    def offer(voice: "Voice") -> None:
        voice.save(preview)
        progress.message(f"While the rest trains, {preview} speaks with {voice.default_method}.")

    answers: dict[Subject, str | None] = {
        "transcript": transcript,
        "id_column": id_column,
        "text_column": text_column,
    }
    with progress_bars() as progress:
        loaded = load_for_project(
            Project(project),
            corpus,
            settings,
            speaker=speaker,
            raw_rate=raw_rate,
            answers=answers,
            jobs=jobs,
            progress=progress,
        )
        built = build_voice(
            loaded,
            project,
            name=output.stem,
            settings=settings,
            lexicon=entries,
            jobs=jobs,
            dask=dask,
            progress=progress,
            on_voice=offer,
        )
    given: dict[str, Any] = {"default_method": default_method, "credit": credit, "licence": licence}
    changes = {name: value for name, value in given.items() if value}
    told = built.clarity_warning
    built = replace(built, voice=replace(built.voice, **changes))
    built.voice.save(output)
    preview.unlink(missing_ok=True)
    if labels_dir:
        write_labels(built, labels_dir)
    left_out = f"; {len(built.excluded):,} left out" if built.excluded else ""
    tell(
        f"Wrote {output} from {count(built.used, 'recording')}{left_out}. The project is {project}."
    )
    if built.cleaning.steps:
        tell(describe_cleaning(built.cleaning))
    if built.bases:
        bases = count(len(built.bases), "base voice")
        tell(f"It also learned from {bases}: {', '.join(built.bases)}.")
    if len(built.voice.methods) > 1:
        tell(f"It speaks with {built.voice.default_method} by default. {_why(built)}")
    if built.clarity_warning not in ("", told):
        tell(built.clarity_warning)
    if as_json:
        show_json({"voice": str(output), "project": str(project), **_summary(built)})


def _why(built: "Build") -> str:
    chosen = built.voice.default_method == built.chosen_method
    return (
        built.why_chosen
        if chosen
        else f"That is your choice; the build's is {built.chosen_method}."
    )


def _summary(built: "Build") -> dict[str, object]:
    return {
        "used": built.used,
        "validation": len(built.split.validation),
        "test": len(built.split.test),
        "excluded": [{"id": problem.id, "reason": problem.message} for problem in built.excluded],
        "stages": {
            name: {"seconds": round(stage.seconds, 3), "cached": stage.cached}
            for name, stage in built.stages.items()
        },
        "rate": built.voice.rate,
        "f0_range_hz": built.f0_range_hz,
        "methods": built.voice.methods,
        "default_method": built.voice.default_method,
        "why_default": _why(built),
        "bases": built.bases,
        "cleaned": built.cleaning.steps,
        "clarity_percent": {name: round(one.percent, 1) for name, one in built.clarity.items()},
        "clarity_warning": built.clarity_warning,
    }
