import pytest

from tests.core.corpus.recordings import load_list, messages, texts
from voicebuilder_core.corpus.loading import load_corpus
from voicebuilder_core.corpus.readers.entries import without_notes
from voicebuilder_core.errors import CorpusError

TEXTS = {"a": "Hello, said the café owner.", "b": 'It is "too much" for me; no.', "c": "Go on."}
A, B, C = TEXTS.values()
QUOTED_B = '"' + B.replace('"', '""') + '"'
CLEAN = f"a|{A}\nb|{B}\nc|{C}\n"
LISTS = {
    "clean": CLEAN,
    "mark": CLEAN.encode("utf-8-sig"),
    "utf-16": CLEAN.encode("utf-16"),
    "blank lines": CLEAN.replace("\n", "\r\n\r\n"),
    "header": "id|text\n" + CLEAN,
    "title": "My recordings, second day\n\nFile name|Transcript\n" + CLEAN,
    "title alone": "My recordings\n" + CLEAN,
    "tab": CLEAN.replace("|", "\t"),
    "space": CLEAN.replace("|", " "),
    "comma": f'a,"{A}"\nb,{QUOTED_B}\nc,{C}\n',
    "comma unquoted": CLEAN.replace("|", ","),
    "comma and space": CLEAN.replace("|", ", "),
    "semicolon": f"sep=;\na;{A};;\nb;{QUOTED_B};;\nc;{C};;\n;;;\n",
    "line break in a cell": f'a,"Hello,\nsaid the café owner."\nb,{QUOTED_B}\nc,{C}\n',
    "resaved": f'a|{A},,\n"b|{QUOTED_B[1:]},,,\nc|{C},,,\n',
    "resaved in one cell": f'a|{A}\n"b|{QUOTED_B[1:]}\nc|{C}\n',
    "normalised": f"a|Hello, said the cafe owner!|{A}\nb|It is 2 much for me|{B}\nc|{C}\n",
    "normalised first": f"a|{A}|{A}\nb|{B}|It is 2 much for me\nc|{C}|{C}\n",
    "from a web page": "```\n" + CLEAN.replace("é", "&eacute;") + "```\n",
    "speaker": f"a|ann|{A}\nb|ann|{B}\nc|ann|{C}\n",
    "speaker last": f"a|{A}|0\nb|{B}|0\nc|{C}|0\n",
    "duration": f"a|1.5|{A}\nb|2.25|{B}\nc|0.7|{C}\n",
    "named columns": f"sentence\tpath\tnote\n{A}\ta.mp3\tfine\n{B}\tb.mp3\t\n{C}\tc.mp3\t\n",
    "paths": f"wavs/a.wav|{A}\nC:\\Users\\me\\wavs\\B.WAV|{B}\n./c|{C}\n",
    "festvox": f'( a "{A}" )\n(b "It is \\"too much\\"\n  for me; no.")\n; end\n( c "{C} )\n',
    "asterisk": f"; Sounds\n\na: {A}\nb:  {B}\nc: ... {C}\n",
}


@pytest.mark.parametrize("form", LISTS)
def test_every_form_of_a_list_gives_the_same_texts(tmp_path, form):
    corpus = load_list(tmp_path, LISTS[form])
    assert texts(corpus) == TEXTS
    assert not corpus.problems


def test_a_guessed_encoding_is_shown(tmp_path):
    corpus = load_list(tmp_path, CLEAN.encode("cp1252"))
    assert texts(corpus) == TEXTS
    assert "café" in messages(corpus, "warning")[""]


@pytest.mark.parametrize("delimiter", "|\t,;")
def test_an_unmatched_quote_stays_on_its_line(tmp_path, delimiter):
    corpus = load_list(tmp_path, 'a|"One\nb|Two\nc|Three"\n'.replace("|", delimiter))
    assert texts(corpus) == {"a": '"One', "b": "Two", "c": 'Three"'}


@pytest.mark.parametrize("line", ["b|One|or two|three", "b has no bar", "b|", "b|[cough]"])
def test_a_bad_line_is_named_and_affects_no_other(tmp_path, line):
    corpus = load_list(tmp_path, f"a|{A}\n{line}\nc|{C}\n")
    assert texts(corpus) == {"a": A, "c": C}
    assert "metadata.csv, line 2" in messages(corpus)["b"]


def test_several_speakers_must_be_chosen_from(tmp_path):
    with pytest.raises(CorpusError, match=r'"ann" \(2 lines\), "bob"') as raised:
        load_list(tmp_path, f"a|ann|{A}\nb|bob|{B}\nc|ann|{C}\n")
    assert raised.value.speakers == ("ann", "bob")
    corpus = load_corpus(tmp_path, speaker="ann")
    assert texts(corpus) == {"a": A, "c": C} and not corpus.problems
    with pytest.raises(CorpusError, match='no speaker "eve"'):
        load_corpus(tmp_path, speaker="eve")


def test_speakers_are_not_taken_for_missing_text(tmp_path):
    corpus = load_list(tmp_path, "id|speaker\na|ann\nb|ann\nc|ann\n")
    assert not corpus.utterances and "has no text" in messages(corpus)["a"]


@pytest.mark.parametrize(
    ("text", "spoken"),
    [
        ("Well [laughs], no <beep> more. (silence)", "Well, no more."),
        ("A <b>bold</b> step (2 seconds of silence)", "A bold step"),
        ("He left (the music was loud) at 3 < 4 > 2.", None),
    ],
)
def test_notes_are_not_words(text, spoken):
    assert without_notes(text)[0] == (spoken or text)


def test_asterisk_prompts_are_made_literal_or_left_out(tmp_path):
    listing = "a: press * or #\nb: dash [-]\nc: e\nd: [a beep]\ne: H.323\nf: Go. (tone plays)\n"
    corpus = load_list(tmp_path, listing, ids="abcdef", name="core-sounds-en.txt")
    assert texts(corpus) == {"a": "press star or pound", "b": "dash", "c": "E."}
    assert list(messages(corpus)) == ["d", "e", "f"]
