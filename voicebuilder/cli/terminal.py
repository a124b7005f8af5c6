"""Messages and progress bars on standard error; results on standard output."""

import contextlib
import json
import os
import signal
import sys
import threading
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Annotated, Any, Literal

import typer

from voicebuilder.phrases import time_left
from voicebuilder_core import Progress
from voicebuilder_core.facade.basics import STOPPED, Step, TimeLeft

BAD_INPUT, WRONG_USAGE, INTERRUPTED = 1, 2, 130

_SECONDS_TO_STOP = 1.5

JsonOption = Annotated[bool, typer.Option("--json", help="Print one JSON object.")]
LanguageOption = Annotated[str, typer.Option(metavar="TAG", help="The language of the text.")]
LexiconOption = Annotated[
    Path | None, typer.Option(metavar="FILE", help="Your own pronunciations, CMUdict style.")
]
PhonesOption = Annotated[
    Literal["auto", "text", "letters", "labels"],
    typer.Option(help="Where phones come from. auto takes the corpus's labels if it has them."),
]
JobsOption = Annotated[int | None, typer.Option(min=1, help="Cores to use.  [default: all]")]
RawRateOption = Annotated[
    int | None, typer.Option(metavar="HZ", help="The sample rate of headerless .raw recordings.")
]
SpeakerOption = Annotated[str | None, typer.Option(help="Whose recordings, if there are several.")]
TranscriptOption = Annotated[
    str | None,
    typer.Option(metavar="NAME", help="Which list has the text, or a pattern such as '*.de.srt'."),
]
IdColumnOption = Annotated[
    str | None, typer.Option(metavar="NAME|N", help="The column that names the recordings.")
]
TextColumnOption = Annotated[
    str | None, typer.Option(metavar="NAME|N", help="The column, JSON key or tier with the text.")
]


def printable(text: str) -> str:
    """Users' text must not be able to send control codes to the terminal."""
    return "".join(c if c.isprintable() or c in "\n\t" else "\ufffd" for c in text)


def tell(message: str) -> None:
    sys.stderr.write(printable(message) + "\n")


def show(line: str) -> None:
    encoding = sys.stdout.encoding or "utf-8"
    sys.stdout.write(printable(line).encode(encoding, "replace").decode(encoding) + "\n")


def show_json(result: dict[str, Any]) -> None:
    sys.stdout.write(json.dumps(result, indent=1, allow_nan=False) + "\n")


class _Lines(Progress):
    """For logs and pipes: a line when a step starts, and at each quarter of it."""

    def __init__(self) -> None:
        self.interrupted = False
        self._titles: dict[str, str] = {}
        self._quarters: dict[str, int] = {}
        self._estimate = TimeLeft([])

    def plan(self, steps: Sequence[Step]) -> None:
        self._titles = {step.name: step.title for step in steps}
        self._estimate = TimeLeft(steps)

    def update(self, step: str, fraction: float) -> None:
        self._estimate.update(step, fraction)
        self._draw(step, fraction)

    def _draw(self, step: str, fraction: float) -> None:
        quarter = int(4 * fraction)
        if quarter > self._quarters.get(step, -1):
            self._quarters[step] = quarter
            bar = ("#####" * quarter).ljust(20, ".")
            tell(f"[{bar}] {25 * quarter:3}% {self._titles.get(step, step)}{self._left()}")

    def _left(self) -> str:
        seconds = self._estimate.seconds
        return f" ({time_left(seconds)})" if seconds and seconds > 5 else ""

    def message(self, text: str) -> None:
        tell(text)

    def cancelled(self) -> bool:
        return self.interrupted


class _Bars(_Lines):
    def __init__(self) -> None:
        from rich import console, progress

        super().__init__()
        self.display = progress.Progress(
            progress.BarColumn(20),
            progress.TaskProgressColumn(),
            progress.TextColumn("{task.description}", markup=False),
            console=console.Console(stderr=True),
            redirect_stdout=False,
        )
        self._bars: dict[str, progress.TaskID] = {}

    def _draw(self, step: str, fraction: float) -> None:
        if step not in self._bars:
            self._bars[step] = self.display.add_task("", total=1)
        description = self._titles.get(step, step) + (self._left() if fraction < 1 else "")
        self.display.update(self._bars[step], completed=fraction, description=description)

    def message(self, text: str) -> None:
        self.display.console.print(printable(text), markup=False, highlight=False, emoji=False)


@contextlib.contextmanager
def progress_bars() -> Iterator[Progress]:
    """Inside, Ctrl-C cancels the work in good order.

    What cannot be cancelled, such as the compiler, is cut off. Files are written atomically, so
    that loses nothing.
    """
    progress = _Bars() if sys.stderr.isatty() else _Lines()

    def cut_off() -> None:
        if isinstance(progress, _Bars):
            progress.display.stop()
        tell(STOPPED)
        os._exit(INTERRUPTED)

    deadline = threading.Timer(_SECONDS_TO_STOP, cut_off)

    def interrupt(*_: object) -> None:
        progress.interrupted = True
        signal.signal(signal.SIGINT, signal.SIG_DFL)
        deadline.start()

    with contextlib.ExitStack() as stack:
        stack.callback(deadline.cancel)
        if threading.current_thread() is threading.main_thread():
            stack.callback(signal.signal, signal.SIGINT, signal.signal(signal.SIGINT, interrupt))
        if isinstance(progress, _Bars):
            stack.enter_context(progress.display)
        yield progress
