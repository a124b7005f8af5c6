"""Cutting the speaker's own phrases out of their takes, for the voice to play as recorded."""

import numpy as np

from voicebuilder_core.acoustics.analysis import analyse
from voicebuilder_core.acoustics.loudness import BLOCK_SECONDS
from voicebuilder_core.arrays import Indices, Samples
from voicebuilder_core.corpus.checks.amounts import MOST_PHRASES
from voicebuilder_core.corpus.checks.speech_time import block_variances, speech_stretches
from voicebuilder_core.corpus.contents import Utterance
from voicebuilder_core.errors import CorpusError
from voicebuilder_core.hmm.utterances import STATES, Alignment, is_speech, whole_frames
from voicebuilder_core.methods.plan import planned_words
from voicebuilder_core.pipeline.alignment import Alignments
from voicebuilder_core.pipeline.preparation import Prepared
from voicebuilder_core.text.contexts import contexts
from voicebuilder_core.voice.phrases import FULL_SCALE, LONGEST_TEXT, Phrase
from voicebuilder_core.voice.voice import Voice

# Kept before the first sound and after the last. Their outer halves fade to silence.
_LEAD_FRAMES, _TAIL_FRAMES = 10, 30


def recorded_phrases(prepared: Prepared, states: Alignments, voice: Voice) -> tuple[Phrase, ...]:
    """The latest take of each. One that taught the voice nothing, such as a rare name, is too."""
    takes = {one.text: one for one in prepared.corpus.utterances if one.is_phrase}
    made = (_phrase(one, prepared, states.by_id.get(one.id), voice) for one in takes.values())
    return tuple(phrase for phrase in made if phrase)[-MOST_PHRASES:]


def _phrase(
    take: Utterance, prepared: Prepared, alignment: Alignment | None, voice: Voice
) -> Phrase | None:
    """None for a take that the build has already named as unusable."""
    frame_format, sentence = voice.frame_format, voice.front_end.read(take.text)
    try:
        samples = prepared.audio_of(take.id)
    except CorpusError:
        return None
    stretches = speech_stretches(block_variances(samples, voice.rate))
    if not (sentence.words and len(stretches)) or len(take.text) > LONGEST_TEXT:
        return None
    frames_a_block = 1000 * BLOCK_SECONDS / frame_format.frame_shift_ms
    first, stop = (round(frames_a_block * block) for block in stretches.ravel()[[0, -1]])

    if alignment and not is_speech(alignment.contexts)[[0, -1]].any():
        table, inner = alignment.contexts, alignment.state_durations[1:-1]
        words = planned_words(list(alignment.words), alignment.word_of_phone)
        begins, ends = (alignment.first_frame + alignment.phone_edges[[1, -2]]).tolist()
        # Sound beside the aligned phones is kept if it runs into them, and a cough apart is not.
        edges = (frames_a_block * stretches).round().astype(int)
        joined = edges[(edges[:, 1] > begins) & (edges[:, 0] < ends)]
        first, stop = int(joined.min(initial=begins)), int(joined.max(initial=ends))
    else:
        table = contexts(sentence, voice.phone_set)
        word_of_phone = np.array([word for _, word in sentence.phones()])
        words = planned_words([word.text for word in sentence.words], word_of_phone)
        inner = _stretched(voice.model().durations(table)[1:-1], stop - first)
        begins, ends = first, first + int(inner.sum())
    first, stop = first - _LEAD_FRAMES, max(stop, ends) + _TAIL_FRAMES
    lead, tail = (_stretched(np.ones((1, STATES)), n) for n in (begins - first, stop - ends))
    cut = _faded_cut(samples, first, stop, frame_format.hop)
    features = analyse(cut, frame_format, pitch_range=prepared.analysis.pitch_range)
    pcm = np.rint(FULL_SCALE * cut / max(1, np.abs(cut).max())).astype(np.int16)
    durations = np.concatenate([lead, inner, tail])
    return Phrase(take.text, table, durations, words, features[: stop - first], pcm)


def _stretched(durations: Indices, frames: int) -> Indices:
    """To `frames` in all, or to a frame for each state if that is more."""
    return whole_frames(1 + durations / durations.sum() * max(frames - durations.size, 0))


def _faded_cut(samples: Samples, first: int, stop: int, hop: int) -> Samples:
    """Frames `first` to `stop`, which may reach outside the recording."""
    places = np.arange(first * hop, stop * hop)
    inside = (places >= 0) & (places < len(samples))
    rise = (places - places[0]) / (_LEAD_FRAMES * hop / 2)
    fall = (places[-1] - places) / (_TAIL_FRAMES * hop / 2)
    return samples.take(places, mode="clip") * inside * np.minimum(np.minimum(rise, fall), 1)
