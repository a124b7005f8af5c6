"""Sending speech to files, to standard output or to the loudspeaker."""

import functools
import itertools
import sys
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from pathlib import Path

from voicebuilder.cli.terminal import progress_bars, tell
from voicebuilder.phrases import count
from voicebuilder_core import Controls, Progress, ProjectError, Synthesis, TextError, Voice, stream
from voicebuilder_core.facade.basics import Samples, Step, Task
from voicebuilder_core.facade.speaking import (
    Block,
    SpeechStream,
    TextOptions,
    Timestamp,
    label_plan,
    labels_to_speak,
    pcm16,
    write_timestamps,
    write_wav,
)


@dataclass(frozen=True)
class Speaker:
    voice: Voice
    controls: Controls
    synthesis: Synthesis
    ssml: bool | None = None
    options: TextOptions | None = None

    def from_text(
        self, text: str | Iterable[str], warn: Callable[[str], object] = tell
    ) -> Iterator[Block]:
        """Raises TextError, before anything is written or played, if there is nothing to say."""
        speech = stream(
            self.voice,
            text,
            controls=self.controls,
            synthesis=self.synthesis,
            ssml=self.ssml,
            options=self.options,
            on_warning=warn,
        )
        first = next(speech, None)
        if first is None:
            raise TextError("The text has nothing that this voice can say. Give it some words.")
        return itertools.chain([first], speech)

    def from_labels(self, path: Path, *, keep_times: bool) -> Iterator[Block]:
        labels = labels_to_speak(self.voice, path)
        if keep_times and labels.times_ms is None:
            raise TextError(f"{path}: the labels have no times to keep. Leave out --keep-times.")
        plan = label_plan(self.voice, labels, method=self.synthesis.timing, keep_times=keep_times)
        return SpeechStream(self.voice, [plan], controls=self.controls, synthesis=self.synthesis)

    def deliver(
        self,
        speech: Iterable[Block],
        output: str | None,
        *,
        timestamps: Path | None,
        device: str | None,
    ) -> None:
        stamps: list[Timestamp] = []

        def pieces() -> Iterator[Samples]:
            for block in speech:
                if timestamps:
                    stamps.extend(block.timestamps)
                yield block.samples

        if output is None:
            from voicebuilder.app.audio.playback import play_to_end

            play_to_end(pieces(), self.voice.rate, device=device)
        elif output == "-":
            _stream_out(pieces())
        else:
            write_wav(output, pieces(), self.voice.rate)
        if timestamps:
            write_timestamps(timestamps, stamps)

    def save_prompts(self, prompts: Path, folder: Path) -> None:
        """A line that cannot be spoken is named, and the others are still written."""
        from voicebuilder_core.facade.languages import read_prompts, safe_file_name

        lines, failed = read_prompts(prompts), 0
        with progress_bars() as progress:
            progress.plan([Step("say", f"Speaking {count(len(lines), 'prompt')}", 1)])
            for number, (name, text) in enumerate(lines):
                Task(progress, "say").report(number / len(lines))
                warn = functools.partial(_tell_of_prompt, progress, f'{prompts}, "{name}"')
                try:
                    pieces = (block.samples for block in self.from_text(text, warn))
                    write_wav(folder / f"{safe_file_name(name)}.wav", pieces, self.voice.rate)
                except TextError as error:
                    warn(str(error))
                    failed += 1
            progress.update("say", 1)
        if failed:
            raise TextError(
                f"{prompts}: {count(failed, 'prompt')} gave no speech. The rest are in {folder}."
            )


def _tell_of_prompt(progress: Progress, place: str, message: str) -> None:
    progress.message(f"{place}: {message}")


def _stream_out(pieces: Iterable[Samples]) -> None:
    if sys.stdout.isatty():
        raise ProjectError("-o - writes raw sound, not text. Pipe it to a player or into a file.")
    for piece in pieces:
        sys.stdout.buffer.write(pcm16(piece))
        sys.stdout.buffer.flush()
