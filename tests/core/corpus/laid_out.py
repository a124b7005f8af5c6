"""Small corpora whose recordings are as long as their texts, and are known by their length."""

import functools
import io

import soundfile

from tests.core.corpus.recordings import speech
from voicebuilder_core.corpus.loading import load_corpus

SAID = (
    "Well, the café opens at nine, they say.",
    "No, go on.",
    "It is far too late for that now.",
    "We met at the mill.",
)
A, B, C, D = SAID
GERMAN = ("Ab neun offen.", "Nein, erzähle doch bitte weiter.", "Zu spät.", "Wir trafen uns dort.")
IPA = ("wˈɛl ðə kæfˈeɪ ˈoʊpənz æt nˈaɪn", "nˈoʊ ɡˌoʊ ˈɑːn", "ɪɾ ɪz fˈɑːɹ tˈuː lˈeɪt", "wiː mˈɛt")
TAKES = ("t1", "t2", "t3", "t4")
# Each is as long as its original, so that only the user can tell which of the two is spoken.
TWINS = tuple(text.translate(str.maketrans("aeiouhtn", "ouaeikdm")) for text in SAID)
TWO_TEXTS = "".join(
    f"t{n}|{one}|{other}\n" for n, one, other in zip("1234", TWINS, SAID, strict=True)
)
RATE = 16000


def samples_of(text):
    return RATE // 25 * len(text)


def seconds_of(text):
    return samples_of(text) / RATE


@functools.cache
def wav_of(text):
    file = io.BytesIO()
    soundfile.write(file, speech(seconds_of(text), seed=len(text)), RATE, format="WAV")
    return file.getvalue()


def lay_out(folder, files, audio=TAKES, said=SAID):
    """files: text or bytes by name. audio: where the recording of each text goes."""
    named = zip(audio, said, strict=False)
    recordings = {name if "." in name else f"{name}.wav": wav_of(text) for name, text in named}
    for name, content in (recordings | files).items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_bytes(content if isinstance(content, bytes) else content.encode())
    return folder


def load(folder, files, audio=TAKES, **options):
    return load_corpus(lay_out(folder, files, audio), jobs=1, **options)


def heard(corpus, said=SAID):
    """The text that each recording was given, in the order of `said`; None if it was left out."""
    texts = {round(each.seconds * RATE): each.text for each in corpus.utterances}
    assert len(texts) == len(corpus.utterances)
    return tuple(texts.get(samples_of(text)) for text in said)


def _fields(number):
    text = SAID[number]
    return {
        "id": TAKES[number],
        "n": number + 1,
        "text": text,
        "de": GERMAN[number],
        "ipa": IPA[number],
        "s": seconds_of(text),
        "ms": samples_of(text) // 16,
        "samples": samples_of(text),
        "clock": f"00:00:{seconds_of(text):06.3f}",
    }


def lines(form, order=range(4)):
    """A line for each recording, with its fields put into `form`."""
    return "".join(form.format(**_fields(number)) + "\n" for number in order)


def each(name, form):
    """A file for each recording."""
    return {name.format(**_fields(n)): form.format(**_fields(n)) + "\n" for n in range(4)}
