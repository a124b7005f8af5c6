import pytest

from voicebuilder_core import TextError
from voicebuilder_core.recording.script import built_in_script, read_script, script_to_resume
from voicebuilder_core.text.languages import front_end

PROMPTS = ("Dr. Lee paid $4.50 at the café.", "“Is that all?”", "It was, and so we left.")


def read(tmp_path, text, encoding="utf-8"):
    (tmp_path / "text").write_bytes(text.encode(encoding))
    return read_script(tmp_path / "text", front_end("en"))


@pytest.mark.parametrize(
    "text",
    [
        " ".join(PROMPTS),
        "\r\n\r\n".join(PROMPTS * 2),
        "Dr. Lee paid $4.50 at\nthe café. “Is that\nall?” It was, [laughs] and so\nwe left.",
        "\n".join(f"{n + 1}. {prompt}" for n, prompt in enumerate(PROMPTS)),
        "\n".join(f"p{n}|{prompt}" for n, prompt in enumerate(PROMPTS)),
        "\n".join(f"{prompt}|p{n}" for n, prompt in enumerate(PROMPTS)),
        "\n".join(f"p{n}\t{prompt}" for n, prompt in enumerate(PROMPTS)),
        "\n".join(f'( p{n} "{prompt}" )' for n, prompt in enumerate(PROMPTS)),
    ],
)
def test_any_text_gives_its_sentences_as_written(tmp_path, text):
    assert read(tmp_path, text, "utf-16").prompts == PROMPTS


def test_the_built_in_script_holds_over_an_hour_of_speech():
    phones_per_second = 12.35  # of bdl, the faster of two CMU ARCTIC speakers, without his pauses
    sentences = map(front_end("en").read, set(built_in_script("en").prompts))
    phones = sum(len(word.phones) for sentence in sentences for word in sentence.words)
    assert phones / phones_per_second / 60 >= 63


@pytest.mark.parametrize(
    ("title", "row"),
    [
        ("Sentences", "{text}"),
        ("TEXT:", "{text}"),
        ("id|text", "p{n}|{text}"),
        ("My script, part 1", "p{n}|{text}"),
        ("My script\nFile name | Prompt", "p{n} | {text}"),
        ("Nummer\tSatz", "{n}\t{text}"),
        ("file_name,transcription", 'a{n}.wav,"{text}"'),
        ("Nr;Text", "{n};{text}"),
        ("id,text", "p{n},{text}"),
        ("sentence|id", "{text}|p{n}"),
        ("id|speaker|text|normalised text", "p{n}|ann|{text}|{text}"),
    ],
)
def test_a_title_row_is_no_prompt(tmp_path, title, row):
    rows = [row.format(n=n, text=text) for n, text in enumerate(PROMPTS)]
    assert read(tmp_path, "\r\n".join([title, *rows]), "utf-8-sig").prompts == PROMPTS


def test_a_first_row_like_a_title_is_kept(tmp_path):
    assert read(tmp_path, "greeting|Go.\np1|Text.\np2|Stop.").prompts == ("Go.", "Text.", "Stop.")
    assert read(tmp_path, "Number.\nGo on.").prompts == ("Number.", "Go on.")


def test_a_shorter_built_in_script_of_an_earlier_release_grows():
    prompts = built_in_script("en").prompts
    assert script_to_resume("en", (*prompts[:400], "Withdrawn.")).prompts == prompts
    assert script_to_resume("en", prompts[:30]).prompts == prompts[:30]


def test_lines_without_stops_stay_apart(tmp_path):
    lines = ("turn left", "turn right", "you have arrived")
    assert read(tmp_path, "\n".join(lines)).prompts == lines


def test_what_is_left_out_or_guessed_is_told(tmp_path):
    script = read(tmp_path, f"Good day. Say привет now. {'Uncharacteristically ' * 14}long.")
    assert script.prompts == ("Good day.",) and len(script.notes) == 2
    assert "cp1252" in read(tmp_path, PROMPTS[0], "cp1252").notes[0]
    with pytest.raises(TextError, match=r"text: has no sentence .* Choose another text"):
        read(tmp_path, "… !")
