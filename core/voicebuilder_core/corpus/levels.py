"""Every recording is brought to one loudness, which becomes the voice's."""

from voicebuilder_core.arrays import Samples
from voicebuilder_core.corpus.audio import utterance_audio
from voicebuilder_core.corpus.contents import Utterance

SPEECH_LEVEL_DB = -23.0  # below full scale; leaves room for the peaks of vocoded speech


def levelled_audio(utterance: Utterance, *, rate: int) -> Samples:
    samples, _ = utterance_audio(utterance, rate=rate)
    return samples * 10 ** ((SPEECH_LEVEL_DB - utterance.level_db) / 20)
