"""Layouts that must come out right without a question, a guess or a complaint."""

import json

import pytest

from tests.core.corpus.laid_out import SAID, TAKES, A, B, C, D, each, heard, lines, load
from tests.core.corpus.recordings import messages
from voicebuilder_core.corpus.loading import load_corpus
from voicebuilder_core.corpus.readers.entries import without_notes
from voicebuilder_core.corpus.readers.pairing import SpeakerNeeded

NUMBERS, SHUFFLED = ("1", "2", "3", "4"), (2, 0, 3, 1)
TEXTS = dict(zip(TAKES, SAID, strict=True))
RECORDS = [{"audio": {"path": f"{id}.wav"}, "sentence": text} for id, text in TEXTS.items()]
ARPABET = "W EH1 L DH AH0 K AE0 F EY1 OW1 P AH0 N Z AE1 T N AY1 N S EY1"


def numbered(rows, first=1):
    return "".join(f"{n},{row}\n" for n, row in enumerate(rows.splitlines(), first))


LISTS = {
    "phones first": lines("{id}|{ipa}|{text}"),
    "phones under the header text": "file|text|raw\n" + lines("{id}|{ipa}|{text}"),
    "arpabet without stress": lines("{id}|w eh l dh ah k ae f ey ow p ah n z ae t {n}|{text}"),
    "arpabet with stress": lines(f"{{id}}\t{ARPABET}\t{{text}}"),
    "sampa": lines('{id}|w"El D@ k{{f"eI "oUp@nz {{t n"aIn DeI s"eI {n}|{text}'),
    "ipa without stress": lines("{id}|wɛl ðə kæfeɪ oʊpənz æt naɪn fɑːɹ tuː ʃʊɹ {n}|{text}"),
    "a translation first, with a header": "id;translation;text\n" + lines("{id};{de};{text}"),
    "unknown headers": "Datei\tÜbersetzung\tGesagt\n" + lines("{id}\t{de}\t{text}"),
    "a description": "file|description|words said\n" + lines("{id}|A calm voice, take {n}.|{text}"),
    "times of the source": "file,start,end,text\n" + lines('{id},10{n}.5,11{n}.0,"{text}"'),
    "times of the whole clip": "file\tstart\tend\ttext\n" + lines("{id}\t0\t{s}\t{text}"),
    "clocks": lines("{id}|00:00:00.000|{clock}|{text}"),
    "a hash": lines("{id}|{n}b51e25b9ea4bbaf7cde828054cdb804{n}b51e25b9ea4bbaf7cde8280|{text}"),
    "times after a space": lines("{id} 0.00 {s} {text}"),
    "samples after a space": lines("{id} 0 {samples} {text}"),
    "sphinx with scores": lines("{text} ({id} -71{n})"),
    "a duration after a space": lines("{id} {text} {s}"),
    "bare commas, then a duration": lines("{id},{text},{s}"),
    "bare commas and a header": "file,text,duration\n" + lines("{id},{text},{s}"),
    "bare commas, then the id": lines("{text},{id}.wav"),
    "spaced commas after a code": lines("P00{n}, {id}, {text}"),
    "pandas without names": ",0,1\n" + numbered(lines('{id},"{text}"'), 0),
    "silence marks": lines("{id} <s> !SIL {text} <sil> </s>"),
    "sphinx": "Prompts\n" + lines("<s> {text} </s> ({id})"),
    "sphinx without marks": lines("{text} (wav/{id})"),
    "json lines": lines('{{"wav": "/far/{id}.wav", "phonemes": "{ipa}", "text": "{text}"}}'),
    "json lines with a title": "Takes\n\n" + lines('{{"ID": "{id}", "Transcript": "{text}"}},'),
    "json from a web page": f"```json\n{json.dumps(RECORDS, indent=1)}\n```",
    "padded with zeros": lines("{id}\0\0|{text}\0"),
    "json array": json.dumps(RECORDS, indent=1),
    "json with a last comma": json.dumps(RECORDS)[:-1] + ",]",
    "json objects in a row": "\n".join(json.dumps(one, indent=1) for one in RECORDS),
    "json wrapped": json.dumps({"version": 2, "train": RECORDS[:3], "test": RECORDS[3:]}),
    "json texts by id": json.dumps(TEXTS),
    "json entries by id": json.dumps(
        {"utts": {k: {"output": [{"text": v}]} for k, v in TEXTS.items()}}
    ),
    "speechbrain": json.dumps(
        {f"u{k}": {"wav": f"{{root}}/{k}.wav", "words": v} for k, v in TEXTS.items()}
    ),
    "json pairs": json.dumps(list(TEXTS.items())),
    "json columns": json.dumps({"file": TAKES, "text": SAID}),
    "json from pandas": json.dumps({"file": dict(enumerate(TAKES)), "text": dict(enumerate(SAID))}),
}
ELAN_HEADER = "Begin Time - msec\tEnd Time - msec\tDuration - msec\tspoken\ttranslation\n"
BESIDE = {
    "srt with tags": ("{id}.SRT", "1\n00:00:00,000 --> {clock} X1:4\n{{\\an8}}<i>{text}</i>"),
    "vtt": (
        "subs/{id}.en-GB.vtt",
        "WEBVTT - Take\nKind: captions\n\nNOTE made by\nhand\n\nSTYLE\n::cue {{}}\n\n"
        "intro\n00:00.000 --> {clock} align:start\n<v Ann><c.loud>{text}</c></v>\n\nNOTE end",
    ),
    "scrolling captions": (
        "{id}.vtt",
        "WEBVTT\n\n00:00.000 --> 00:00.200\n \n<00:00:00.100><c>{text}</c>\n\n"
        "00:00.200 --> 00:00.210\n{text}\n",
    ),
    "sbv": ("{id}.sbv", "0:00:00.000,0:00:00.400\n{text}"),
    "whisper's console": ("{id}.wav.txt", "[00:00.000 --> 00:00.400]  {text}"),
    "whisper's table": ("{id}.tsv", "start\tend\ttext\n0\t{ms}\t{text}"),
    "whisper's json": (
        "{id}.json",
        '{{"text": " {text}", '
        '"segments": [{{"id": 0, "start": 0.0, "end": {s}, "text": "{text}"}}]}}',
    ),
    "timestamps": ("{id}_transcript.txt", "[00:00.10] {text}"),
    "a time on its own line": ("{id}.txt", "0:00\n{text}"),
    "a dash between times": ("{id}.txt", "0.0 - {s} {text}"),
    "a speaker and three times": ("{id}.txt", "ann 0.0 {s} {s} {text}"),
    "a number and two times": ("{id}.txt", "1 0.0 {s} {text}"),
    "one time": ("{id}.txt", "0.00\t{text}"),
    "a start and a duration": ("{id}.txt", "default\tAnn\t0.3\t0.1\t{text}"),
    "its own name and phones": ("{id}.txt", "{id} {text}|{ipa}"),
    "milliseconds": ("{id}.txt", "20 {ms} {text}"),
    "samples from above zero": ("{id}.TXT", "160 {samples} {text}"),
    "samples in a lab file": ("{id}.lab", "0 {samples} {text}"),
    "words, then phones": ("{id}.wav.trn", "{text}\nni3 hao3 ma5\n" + ARPABET),
    "elan with every time": (
        "{id}.txt",
        '"#file:///C:/{id}.wav -- offset: 0, duration: {clock} / {s} / {ms}"\n\n'
        "tx\tAnn\t00:00:00.000\t0.0\t0\t{clock}\t{s}\t{ms}\t{clock}\t{s}\t{ms}\t{text}\t{id}.eaf",
    ),
    "elan with other tiers": (
        "{id}.txt",
        "ft@A\t\t0\t{ms}\t{de}\nsounds\t\t0\t{ms}\t{ipa}\nAnn\t\t0\t{ms}\t{text}",
    ),
    "elan with a column a tier": ("{id}.txt", ELAN_HEADER + "0\t{ms}\t{ms}\t{text}\t{de}"),
    "elan as csv": ("{id}.csv", '"default","",0.0,{s},{s},"{text}"'),
    "praat's table": ("{id}.txt", "tmin\ttier\ttext\ttmax\n0\tann\t{text}\t{s}"),
}
VOICE = "client_id\tpath\tsentence_id\tsentence\tup_votes\n"
LIBRI = [f"19/198/19_198_00000{n}_000000" for n in NUMBERS]
FOLDERS = {
    "row numbers": ({"a.csv": numbered(lines('{n}.wav,"{text}"', SHUFFLED))}, NUMBERS),
    "row numbers called id": (
        {"a.csv": "id,clip,text\n" + numbered(lines('{n},"{text}"', SHUFFLED))},
        NUMBERS,
    ),
    "a speaker's number first": ({"a.txt": lines("2|{n}|{text}")}, NUMBERS),
    "durations beside": ({"a.txt": lines("{id}|{text}"), "list.txt": lines("{id}|{ms}")}, TAKES),
    "splits that reuse names": (
        {
            "data/train/metadata.jsonl": lines(
                '{{"file_name": "{n}.wav", "text": "{text}"}}', (0, 1)
            ),
            "data/test/metadata.csv": f'file_name,text\nclips/1.wav,"{C}"\nclips/2.wav,"{D}"\n',
        },
        ("data/train/1", "data/train/2", "data/test/clips/1", "data/test/clips/2"),
    ),
    "splits that overlap": (
        {"train.txt": lines("{id}|{text}", (0, 1, 2)), "val.txt": lines("{id}|{text}", (2, 3))},
        TAKES,
    ),
    "common voice": (
        {
            "en/validated.tsv": VOICE + lines("c0\t{id}.mp3\tab{n}\t{text}\t2", (0, 1, 2)),
            "en/train.tsv": VOICE + lines("c0\t{id}.mp3\tab{n}\t{text}\t2", (0,)),
            "en/other.tsv": VOICE + lines("c0\t{id}.mp3\tab{n}\t{text}\t0", (3,)),
            "en/invalidated.tsv": VOICE,
            "en/validated_sentences.tsv": "sentence_id\tsentence\n" + lines("ab{n}\t{text}"),
        },
        [f"en/clips/{id}" for id in TAKES],
    ),
    "libritts": (
        each("19/198/19_198_00000{n}_000000.normalized.txt", "{text}")
        | each("19/198/19_198_00000{n}_000000.original.txt", "{text} 9")
        | {"19/198/19_198.trans.tsv": lines("19_198_00000{n}_000000\t{text} 9\t{text}")},
        LIBRI,
    ),
    "librispeech": (
        {"19/198/19-198.trans.txt": lines("19-198-000{n} {text}")},
        [f"19/198/19-198-000{n}" for n in NUMBERS],
    ),
    "timit": (
        each("TRAIN/DR1/FCJF0/SX{n}.TXT", "0 {samples} {text}")
        | each("TRAIN/DR1/FCJF0/SX{n}.WRD", "0 {samples} word")
        | each("TRAIN/DR1/FCJF0/SX{n}.PHN", "0 {samples} h#"),
        [f"TRAIN/DR1/FCJF0/SX{n}.WAV" for n in NUMBERS],
    ),
    "kaldi with other ids": (
        {
            "data/all/TEXT": "Transcripts\n" + lines("ann-{n}\t{text}"),
            "data/all/wav.scp": lines("ANN-{n} /export/my audio/{id}.wav", SHUFFLED),
            "data/all/utt2spk.txt": lines("ann-{n} ann-{n}"),
            "data/all/utt2dur": lines("ann-{n} {s}"),
        },
        [f"my audio/{id}" for id in TAKES],
    ),
    "sphinx with folders that reuse names": (
        {
            "etc/db.fileids": "mon/1\nmon/2\ntue/1\ntue/2\n",
            "etc/db.transcription": f"<s> {A} </s> (1)\n<s> {B} </s> (2)\n{C} (1)\n{D} (2)\n",
        },
        ("wav/mon/1", "wav/mon/2", "wav/tue/1", "wav/tue/2"),
    ),
    "voxforge": ({"etc/PROMPTS": lines("ann-2009/mfc/{id} {text}")}, [f"wav/{t}" for t in TAKES]),
    "text and phones in two trees": (
        each("phonemes/{id}.txt", "{ipa}") | each("words/{id}.txt", "{text}"),
        TAKES,
    ),
    "subtitles for some": (
        {"t1.txt": A, "t2.txt": B, "t2.srt": f"0:00,0 --> 0:00,4\n{B}"}
        | {"t3.srt": f"0:00,0 --> 0:01,0\n{C}", "t4.vtt": f"0:00.0 --> 0:00.7\n{D}"},
        TAKES,
    ),
    "a list named like a recording": ({"t1.txt": lines("{id}|{text}")}, TAKES),
    "a table named like a recording": ({"t1.csv": lines('{id},"{text}"')}, TAKES),
    "other data beside": (
        each("{id}.txt", "{text}")
        | each("{id}.info.json", '{{"title": "Take {n}", "description": "{de}"}}')
        | each("{id}.f0.csv", "time,frequency,confidence\n0.00,110.2,0.9\n0.01,111.0,0.9"),
        TAKES,
    ),
}
CASES = (
    {name: ({"list.txt": content}, TAKES) for name, content in LISTS.items()}
    | {name: (each(*form), TAKES) for name, form in BESIDE.items()}
    | FOLDERS
)


@pytest.mark.parametrize("name", CASES)
def test_each_recording_gets_its_own_text(tmp_path, name):
    corpus = load(tmp_path, *CASES[name])
    assert (heard(corpus), corpus.problems) == (SAID, ())


@pytest.mark.parametrize(
    ("text", "spoken"),
    [
        ("卡尔普#2陪外孙#1玩滑梯#4。", "卡尔普陪外孙玩滑梯。"),
        ("广 guang3 州 zhou1 女 nv3", "广州女"),
        ("SIL go on SIL", "go on"),
        ("!sil go [SIL] on _sil_", "go on"),
        ("Press #1 for SIL International.", "Press #1 for SIL International."),
    ],
)
def test_marks_are_not_words_and_need_no_warning(text, spoken):
    assert without_notes(text) == (spoken, [])


@pytest.mark.parametrize(
    "text",
    [
        "10 20 and 30",
        "1914, 1918, and then peace.",
        "10:30 11:45 are the times.",
        "10:30",
        "A B C D E F",
        "Ɖevi la ƒe ŋkɔ enye Kofi, eye wòle aƒeme.",
        "Καλημέρα, θέλω βοήθεια χθες.",
        "我 们 一 起 去 公 园",
        "Go to it or do so, as I am.",
    ],
)
def test_words_are_not_taken_for_times_or_phones(tmp_path, text):
    assert heard(load(tmp_path / "a", {"t1.txt": text}, ["t1"]))[0] == text
    assert heard(load(tmp_path / "b", {"a.tsv": f"id\ttext\nt1\t{text}"}, ["t1"]))[0] == text


@pytest.mark.parametrize(
    ("form", "names"),
    [
        ("wav48/{0}/{0}_00{1}", ("p225", "p226")),
        ("{0}/7/{0}_7_00000{1}_000001", ("19", "26")),
        ("DR1/{0}/SA{1}", ("FCJF0", "MDAB0")),
        ("{0}_0000000000{1}", ("wef_12484", "wem_00712")),
    ],
)
def test_the_speakers_of_known_corpora_are_not_mixed(tmp_path, form, names):
    audio = [form.format(name, take) for name in names for take in (1, 2)]
    with pytest.raises(SpeakerNeeded) as raised:
        load(tmp_path, {f"{name}.txt": text for name, text in zip(audio, SAID, strict=True)}, audio)
    assert set(raised.value.speakers) == set(names)
    corpus = load_corpus(tmp_path, speaker=names[1])
    assert (heard(corpus), corpus.problems) == ((None, None, C, D), ())


def test_the_times_of_an_empty_annotation_are_not_its_text(tmp_path):
    corpus = load(tmp_path, each("{id}.txt", "default\t\t00:00:00.100\t0.1\t{clock}\t{s}\t"))
    assert not corpus.utterances and "times but no text" in messages(corpus)["t1"]


def test_a_tiers_name_may_vary_in_letter_case(tmp_path):
    content = "Ann\t\t0.0\t0.2\tNo,\nANN\t\t0.2\t0.4\tgo on.\n"
    assert heard(load(tmp_path, {"t2.txt": content}))[1] == B


def test_the_first_of_two_microphones_is_taken(tmp_path):
    audio = [f"wav/p225/p225_00{take}_mic{mic}" for mic in (1, 2) for take in (1, 2)]
    corpus = load(tmp_path, {"txt/p225/p225_001.txt": A, "txt/p225/p225_002.txt": B}, audio)
    assert heard(corpus) == (A, B, None, None) and not messages(corpus)
    assert "p225_001_mic2.wav" in messages(corpus, "warning")[""]


def test_an_ending_that_ids_lack_is_matched_with_a_warning(tmp_path):
    corpus = load(tmp_path, {"a.txt": lines("{id}|{text}")}, [f"{id}_clean" for id in TAKES])
    assert heard(corpus) == SAID and '"_clean"' in messages(corpus, "warning")[""]
    lone = load(tmp_path / "lone", {"a.txt": lines("{id}|{text}")}, ["t1_old", *TAKES[1:]])
    assert heard(lone) == (None, B, C, D)


def test_rejected_recordings_are_left_out_as_such(tmp_path):
    lists = {
        "kept.csv": lines("{id}|{text}", (0,)),
        "rejected.csv": lines("{id}|{text}", (1, 2, 3)),
    }
    corpus = load(tmp_path, lists)
    assert heard(corpus) == (A, None, None, None)
    assert all("rejected recordings" in messages(corpus)[id] for id in TAKES[1:])


def test_a_split_does_not_borrow_a_missing_recording_from_another(tmp_path):
    files = {"train/metadata.csv": f"1|{A}\n2|{D}\n", "test/metadata.csv": f"1|{B}\n"}
    corpus = load(tmp_path, files, ("train/1", "test/1", "test/2"))
    assert heard(corpus) == (A, B, None, None)
