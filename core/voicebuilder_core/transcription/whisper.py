"""Whisper (Radford et al. 2022) as a recogniser. It needs the extra `transcribe`.

Decoding is greedy, and is done here rather than by the library's `generate`: it can then stop
after any token, and tell doubt about a word from doubt about a comma.
"""

import json
import re
from collections.abc import Collection, Iterator, Mapping, Sequence
from pathlib import Path
from typing import Any

import torch
from safetensors.torch import load_file
from transformers import WhisperConfig, WhisperFeatureExtractor, WhisperModel, WhisperTokenizer

from voicebuilder_core.arrays import Samples
from voicebuilder_core.execution.progress import Task
from voicebuilder_core.transcription.model_files import ModelError, weight_files
from voicebuilder_core.transcription.recogniser import RATE, HeardWord, Hearing, most_characters

# Nothing else is taken from config.json, where some keys would have the library fetch code.
_SHAPE = (
    *("vocab_size", "num_mel_bins", "d_model", "max_source_positions", "max_target_positions"),
    *("encoder_layers", "encoder_attention_heads", "encoder_ffn_dim"),
    *("decoder_layers", "decoder_attention_heads", "decoder_ffn_dim"),
)
_MULTILINGUAL_VOCABULARY = 51865  # the English-only models have one token fewer
_LANGUAGE_TOKEN = re.compile(r"<\|([a-z]{2,3})\|>")
_NOT_SPEECH = re.compile(r"[\[\](){}<>*#_|\\♪♫]")  # as in "[music]"
_RIVALS = 8  # the likeliest tokens, among which other spellings of the chosen one are sought
_PART_OF_A_LETTER = "\ufffd"


class Whisper:
    """The model in `folder`, on the CPU. jobs: the most cores to use."""

    def __init__(self, folder: Path, *, jobs: int | None = None) -> None:
        if jobs:
            torch.set_num_threads(jobs)
        try:
            self._model = _load_model(folder)
            self._tokenizer = WhisperTokenizer.from_pretrained(folder, local_files_only=True)
            self._read_vocabulary()
        except (ModelError, MemoryError):
            raise
        except Exception as error:  # each library has errors of its own for a damaged file
            cause = " ".join(str(error).split())[:120]
            raise ModelError(
                f"{folder}: the model is damaged ({cause}). Delete it, and get it again."
            ) from error
        self._features = WhisperFeatureExtractor(feature_size=self._model.config.num_mel_bins)

    @property
    def languages(self) -> Collection[str]:
        return self._language_tokens.keys() or ("en",)

    @torch.inference_mode()
    def identify(self, samples: Samples) -> Mapping[str, float]:
        if not self._language_tokens:
            return {"en": 1.0}
        logits, _ = self._decode([self._start], self._encode(samples), None)
        probabilities = logits[0, list(self._language_tokens.values())].softmax(-1)
        return dict(zip(self._language_tokens, probabilities.tolist(), strict=True))

    @torch.inference_mode()
    def hear(self, samples: Samples, language: str, task: Task) -> Hearing:
        prompt = [self._start, self._no_times]
        if self._language_tokens:
            prompt[1:1] = [self._language_tokens[language], self._transcribe]
        sound = self._encode(samples)
        logits, cache = self._decode(prompt, sound, None)
        no_speech = float(logits[0].softmax(-1)[self._no_speech])
        tokens: list[int] = []
        sureness: list[float] = []
        for _ in range(self._model.config.max_target_positions - len(prompt)):
            task.check()
            rivals = logits[-1].masked_fill(self._banned, -torch.inf).softmax(-1).topk(_RIVALS)
            token = int(rivals.indices[0])
            if token == self._end:
                return Hearing(tuple(self._words(tokens, sureness)), no_speech)
            tokens.append(token)
            sureness.append(self._sureness(rivals.indices.tolist(), rivals.values.tolist()))
            if len(self._text(tokens)) > most_characters(samples):
                break
            logits, cache = self._decode([token], sound, cache)
        return Hearing(tuple(self._words(tokens, sureness)), no_speech, finished=False)

    def _read_vocabulary(self) -> None:
        ids, size = self._tokenizer.get_vocab(), self._model.config.vocab_size
        self._start, self._end = ids["<|startoftranscript|>"], ids["<|endoftext|>"]
        self._transcribe, self._no_times = ids["<|transcribe|>"], ids["<|notimestamps|>"]
        self._no_speech = ids.get("<|nospeech|>") or ids["<|nocaptions|>"]
        self._language_tokens = {
            match[1]: token
            for name, token in ids.items()
            if size >= _MULTILINGUAL_VOCABULARY and (match := _LANGUAGE_TOKEN.fullmatch(name))
        }
        self._spellings = self._tokenizer.backend_tokenizer.decode_batch(
            [[token] for token in range(self._end + 1)]
        )
        self._banned = torch.ones(size, dtype=torch.bool)
        self._banned[: self._end + 1] = torch.tensor(
            [bool(_NOT_SPEECH.search(each)) for each in self._spellings]
        )

    def _encode(self, samples: Samples) -> Any:
        spectra = self._features(samples, sampling_rate=RATE, return_tensors="pt").input_features
        return self._model.encoder(spectra).last_hidden_state

    def _decode(self, tokens: Sequence[int], sound: Any, cache: Any) -> tuple[Any, Any]:
        """The logits after each of `tokens`, which follow those in `cache`, and the new cache."""
        decoder = self._model.decoder
        output = decoder(
            input_ids=torch.tensor([tokens]),
            encoder_hidden_states=sound,
            cache=cache,
            use_cache=True,
        )
        return output.last_hidden_state[0] @ decoder.embed_tokens.weight.T, output.cache

    def _text(self, tokens: Sequence[int]) -> str:
        return str(self._tokenizer.backend_tokenizer.decode(tokens))

    def _sureness(self, rivals: Sequence[int], probabilities: Sequence[float]) -> float:
        """The probability of the first rival's letters, whatever the case and the punctuation."""
        letters = [
            "".join(c for c in self._spellings[each] if c.isalnum() or c == _PART_OF_A_LETTER)
            for each in rivals
        ]
        if not letters[0]:
            return 1.0
        same = marks = 0.0
        for number, (own, probability) in enumerate(zip(letters, probabilities, strict=True)):
            if not own:
                marks += probability
            elif not number or (own.lower() == letters[0].lower() and _PART_OF_A_LETTER not in own):
                same += probability
        return min(1.0, same / (1 - marks))

    def _words(self, tokens: Sequence[int], sureness: Sequence[float]) -> Iterator[HeardWord]:
        first, probability = 0, 1.0
        for stop, own in enumerate(sureness, 1):
            probability *= own
            if stop == len(tokens) or self._spellings[tokens[stop]].startswith(" "):
                yield HeardWord(self._text(tokens[first:stop]), probability)
                first, probability = stop, 1.0


def _load_model(folder: Path) -> Any:
    stored = json.loads((folder / "config.json").read_bytes())
    if stored.get("model_type") != "whisper":
        raise ModelError(f"{folder}: is not a Whisper model. Choose one that is.")
    config = WhisperConfig(**{key: int(stored[key]) for key in _SHAPE})
    with torch.device("meta"):  # no memory for weights that are about to be replaced
        model = WhisperModel(config)
    weights = {
        name.removeprefix("model."): values.float()
        for file in weight_files([path.name for path in folder.iterdir()])
        for name, values in load_file(folder / file).items()
        if not name.startswith("proj_out.")  # the same as the tokens' embeddings
    }
    model.load_state_dict(weights, assign=True)
    return model.eval()
