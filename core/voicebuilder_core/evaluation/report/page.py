"""Measuring a build, and writing all that is known of it as one page."""

import datetime
import importlib.metadata
import importlib.resources
from collections.abc import Mapping, Sequence
from pathlib import Path

from voicebuilder_core.corpus.contents import Corpus
from voicebuilder_core.errors import ProjectError
from voicebuilder_core.evaluation.report import sections
from voicebuilder_core.evaluation.report.examples import held_out_examples, new_examples
from voicebuilder_core.evaluation.report.markup import Content, Markup, tag
from voicebuilder_core.evaluation.scores import VarianceProfile, evaluate_build, variance_profiles
from voicebuilder_core.execution.progress import Progress, Step, Task
from voicebuilder_core.project.folder import Project
from voicebuilder_core.project.last_build import Build
from voicebuilder_core.project.own_takes import with_own_takes
from voicebuilder_core.storage.atomic import atomic_write

_STEPS = (
    Step("evaluation", "Comparing with held-out recordings", 4),
    Step("examples", "Speaking the examples", 1),
)
_MOST_PROFILED = 12
# No script runs and nothing is fetched, whatever a transcript holds.
_POLICY = "default-src 'none'; img-src data:; media-src data:; style-src 'unsafe-inline'"


def write_report(
    project: Project,
    path: Path,
    *,
    corpus: Corpus | None = None,
    jobs: int | None = None,
    progress: Progress | None = None,
) -> None:
    """Of the project's last build. Without `corpus`, none of the recordings can be played."""
    progress, build = progress or Progress(), project.last_build()
    if path.suffix.lower() not in (".html", ".htm"):
        raise ProjectError(f"{path}: a browser would not open it. Give a name that ends in .html.")
    corpus = project.edits().apply(with_own_takes(project, corpus)) if corpus else None
    with atomic_write(path) as file:  # first, so that a bad place fails before the work
        progress.plan(_STEPS)
        measuring, speaking = (Task(progress, step.name) for step in _STEPS)
        evaluation, profiles = None, {}
        if build.held_out:
            evaluation = evaluate_build(project, build, jobs=jobs, task=measuring.part(0, 0.9))
            profiles = _profiles(project, build, jobs, measuring.part(0.9, 1))
        measuring.report(1)
        held_out = held_out_examples(project, build, corpus, speaking.part(0, 0.6))
        new = new_examples(build, speaking.part(0.6, 0.9))
        parts = {
            "Summary": sections.summary(build),
            "Listen": sections.listening(build, held_out, new),
            "Measures": sections.measures(evaluation, profiles),
            "Recordings": sections.recordings(build),
            "Problems": sections.problems(build),
            "Training": sections.training(build),
        }
        page = _page(build.voice.name, {title: part for title, part in parts.items() if part})
        file.write(f"<!DOCTYPE html>\n{page.source}\n".encode())
        speaking.report(1)


def _profiles(
    project: Project, build: Build, jobs: int | None, task: Task
) -> dict[str, VarianceProfile]:
    """Recorded pieces have the speaker's variance already."""
    some = [project.aligned(build.recordings[name]) for name in build.held_out[:_MOST_PROFILED]]
    models = {
        n: model
        for n, model in build.voice.models.items()
        if not model.capabilities.plays_recordings
    }
    return {
        name: variance_profiles(model, some, jobs=jobs, task=part)["spectrum"]
        for (name, model), part in zip(models.items(), task.parts(len(models)), strict=True)
    }


def _page(name: str, parts: Mapping[str, Sequence[Content]]) -> Markup:
    style = importlib.resources.files("voicebuilder_resources") / "report.css"
    head = tag(
        "head",
        tag("meta", charset="utf-8"),
        tag("meta", http_equiv="Content-Security-Policy", content=_POLICY),
        tag("meta", name="viewport", content="width=device-width, initial-scale=1"),
        tag("title", f"{name}: build report"),
        tag("style", Markup(style.read_text(encoding="utf-8"))),
    )
    version = importlib.metadata.version("voicebuilder")
    origin = f"Build report, written by Voicebuilder {version} on {datetime.date.today()}"
    links = (tag("a", title, href=f"#{title.lower()}") for title in parts)
    header = tag("header", tag("h1", name), tag("p", origin, class_="note"), tag("nav", *links))
    main = (
        tag("section", tag("h2", title), *content, id=title.lower())
        for title, content in parts.items()
    )
    return tag("html", head, tag("body", header, tag("main", *main)), lang="en")
