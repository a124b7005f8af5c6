import itertools
import random
import re

import pytest
from markdown_it import MarkdownIt

from tests.core.text.markup.reading import read, reader, said
from voicebuilder_core.text.markup.directions import Manner
from voicebuilder_core.text.markup.options import TextOptions
from voicebuilder_core.text.markup.pieces import joined
from voicebuilder_core.text.markup.remarks import Remarks
from voicebuilder_core.text.markup.running_text import RunningText
from voicebuilder_core.text.markup.source import Source
from voicebuilder_core.text.ssml import passages


def tokens(text, language="en", **options):
    manner = Manner(TextOptions(**options), reader(language))
    return joined(RunningText(Source(text), manner, Remarks(), ssml=False).scan())


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("**Warning:** it is *very* __hot__, ***so*** ~~run~~", "warning, it is very hot, so run"),
        ("in**cred**ible _old\nhouse_", "incredible old house"),
        ("### 7 ways to rest ###\nLie down", "seven ways to rest | lie down"),
        ("Rest\n====\nLie down\n\n***\nSleep", "rest | lie down | sleep"),
        ("Buy:\n- jam\n* eggs,\n  big\n+ tea\nThen go", "buy | jam | eggs, big | tea | then go"),
        ("1. Mix\n   - gently\n2) Bake\n\n10. Eat", "one, mix | gently | two, bake | ten, eat"),
        ("**Name:** Al\n**Age:** 3\n🍕 Lunch", "name, al | age, three | pizza lunch"),
        ("> Note\n>\n> 5 cats, and `**`", "note | five cats, and star star"),
        ("- [x] fed\n- [ ] walked", "check mark, fed | walked"),
        ("> Be brief,\n> be kind\nSo true", "be brief, be kind | so true"),
        ('Read [our **new** page](https://a.org/x_(y)?q=1 "Title").', "read our new page"),
        ("[![a cat](cat.png)](/cats) and [the map][2]\n\n[2]: https://a.org", "a cat and the map"),
        ("| Pet | Age |\n|:--|--:|\n| cat | 3 |\nOld", "pet, age | cat, three | old"),
        ("Pet | Age\n--- | ---\ndog | 12", "pet, age | dog, twelve"),
        ("Run `make all`:\n```sh\nmake it\ngo\n```\nDone", "run make all | make it | go | done"),
        ("<h1>News</h1><div>Rain <EM>now</EM><br>Sun<!-- no --></div>", "news | rain now | sun"),
        ("<ol start='4'><li>Cut<li>Fold</ol><ul><li>Done</ul>", "four, cut | five, fold | done"),
        ("<table><tr><th>Pet<th>Age<tr><td>cat</td><td>3</td></table>", "pet, age | cat, three"),
        ('<style>p {color: red}</style><img src="a>b" alt="A dog"> runs', "a dog runs"),
        ("<!DOCTYPE html>\n<html>\n<body>\nCaf&eacute; &#x26; bar&hellip;", "cafe and bar"),
        ("10<sup>2</sup> cats<sup>4</sup>", "ten squared cats four"),
    ],
)  # fmt: skip
def test_markup_is_not_read(text, expected):
    assert said(text) == expected


@pytest.mark.parametrize(
    "text",
    [
        "You find a <Shield> and learn [Heal] (rare).",
        "2 * 3 * 4 and 2*3*4 and x**2 + y**2",
        "snake_case_name and _private and *.txt or *.md",
        "x < y and y > z, a<b and c>d, List<String>",
        "Put it in a <div> or a <b> and press <B> or <Break>.",
        "cp <source> <target>",
        "scores[0](final) and grid[i][j] and [Fire][Ice] and [1][2]",
        "AT&T &c; R&D; #1 fan, #hashtag",
        "-5 degrees\n+3 more\n>10 left",
        "It was built in\n1908. Then ~5 or ~~ fell",
        "cat notes | sort",
        "C:\\*.log and don`t or won`t",
        "card **** 1234, f*** it",
    ],
)
def test_what_only_looks_like_markup_is_handed_on_whole(text):
    assert [token.text for token in tokens(text) if token.text] == text.split()


def test_a_dotted_number_opens_a_list_only_where_it_cannot_be_an_ordinal():
    assert [token.text for token in tokens("3. Mai ist frei", "de")][:2] == ["3.", "Mai"]
    first = next(token for token in tokens("1. Mehl\n2. Salz", "de") if token.text)
    assert (first.text, first.reading) == ("1", "cardinal")


def test_markup_can_be_kept_and_is_never_taken_from_a_transcript():
    text = "# <b>so</b> [it](a.org) &amp;"
    assert [token.text for token in tokens(text, markdown=False)] == text.split()
    assert "org" in [word.text for word in reader("en").read("[see it now](a.org)").words]


def test_what_is_dropped_unread_is_reported():
    remarks = Remarks()
    assert said("<think>Hm</think> so <script a='b'>rest", remarks=remarks) == "hm so"
    assert "<think>" in remarks.warnings[0] and "not closed" in remarks.warnings[1]


WORDS = ("apple", "river", "stone", "green", "window", "melon", "tiger", "cloud", "paper")
INLINE = ("{}", "{}", "**{}**", "*{}*", "_{}_", "__{}__", "~~{}~~", "[{}](https://a.org/b_c)")
INLINE += ("<b>{}</b>", '<a href="/x">{}</a>', "({})")
BLOCKS = ("{}.", "## {}", "- {}\n- {}", "> {}", "| {} | {} |\n|---|---|\n| {} | {} |", "<p>{}</p>")
SCRAPS = (
    "*",
    "**",
    "_",
    "`",
    "```",
    "[",
    "]",
    "](",
    "(",
    ")",
    "<",
    ">",
    "<b>",
    "</b>",
    "<br>",
    "#",
)
SCRAPS += (
    "&",
    "&amp;",
    ";",
    "|",
    "-",
    "---",
    "1.",
    "2)",
    "!",
    "\\",
    "~~",
    ":)",
    "👍",
    "\u200d",
    "🏽",
)
SCRAPS += (
    " ",
    " ",
    " ",
    "\n",
    "\n",
    "\n\n",
    "\r\n",
    ". ",
    '"',
    "=",
    "<!--",
    "-->",
    "<break/>",
    "a",
)


def document(chance):
    def phrase(depth=0):
        parts = [chance.choice(WORDS) for _ in range(chance.randint(1, 3))]
        if depth < 2 and chance.random() < 0.6:
            parts.insert(
                1, chance.choice(INLINE[depth * 2 :: depth * 7 + 1]).format(phrase(depth + 1))
            )
        return " ".join(parts)

    blocks = chance.choices(BLOCKS, k=4)
    return "\n\n".join(block.format(*(phrase() for _ in range(4))) for block in blocks)


def cut(text, chance):
    places = sorted(chance.choices(range(len(text) + 1), k=len(text) // chance.choice((1, 3, 9))))
    return (text[a:b] for a, b in itertools.pairwise([0, *places, len(text)]))


def test_the_words_are_those_that_a_markdown_renderer_shows():
    chance, renderer = random.Random(1), MarkdownIt().enable(["table", "strikethrough"])
    for _ in range(60):
        text = document(chance)
        if re.search(r"<p>.*[*_~[]", text):  # a renderer leaves Markdown inside HTML as it is
            continue
        shown = re.findall("[a-z]+", re.sub("<[^>]*>", " ", renderer.render(text)))
        words = [word for sentence in read(text) for word in sentence.words]
        assert [word.text for word in words] == shown, text
        assert [text[slice(*word.span)] for word in words] == shown


def test_no_word_vanishes_among_scraps_of_markup():
    chance = random.Random(2)
    scraps = [scrap for scrap in SCRAPS if scrap not in ("<!--", "```", "<break/>")]
    for _ in range(400):
        pieces = [chance.choice(scraps if chance.random() < 0.75 else WORDS) for _ in range(20)]
        text = "".join(f" {piece} " if piece in WORDS else piece for piece in pieces)
        kept = " ".join(token.text for token in tokens(text))
        assert re.findall("|".join(WORDS), kept) == [one for one in pieces if one in WORDS], text


@pytest.mark.parametrize(
    "options", [{}, {"lines": True}, {"punctuation": "most", "capitals": True}]
)
def test_chunks_read_as_the_whole_does(options):
    chance = random.Random(3)
    for number in range(60):
        text = "".join(chance.choices(SCRAPS + WORDS, k=25)) if number % 6 else document(chance)
        whole = read(text, **options)
        assert read(cut(text, chance), **options) == whole, text
        assert all(word.span[1] <= len(text) for one in whole for word in one.words)


@pytest.mark.parametrize(
    "first", ["**Yes**, it is. ", "# Title\n", "- See [it](a.org). ", "<p>Hi</p>"]
)
def test_a_sentence_is_spoken_before_the_next_has_come(first):
    def chunks():
        yield first
        raise AssertionError("It waited for more.")

    assert next(passages(chunks(), reader("en"))).sentence.words


@pytest.mark.parametrize("scrap", ["*a _b ", "[a](", "[", "<a b='", "<i> ", "`", "- a | b\n", "x"])
def test_markup_that_never_closes_holds_up_only_so_much(scrap):
    chunks = iter([scrap * (100 // len(scrap))] * 200)
    for token in tokens(chunks):
        if token.text and token.ends[-1] > 1000:
            break
    assert len(list(chunks)) > 100
