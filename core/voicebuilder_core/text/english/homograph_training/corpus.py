"""Freely licensed sentences from NLTK's data, with the parts of speech that spaCy gives them."""

import html
import random
import re
from collections.abc import Callable, Iterable, Iterator
from pathlib import Path
from typing import Any, NamedTuple

from voicebuilder_core.text.english.tagger import MARKS

FOLDERS = ("masc_tagged", "wordnet", "state_union", "gutenberg", "framenet_v17")
_BOOKS = ("bryant", "burgess", "carroll", "chesterton")  # the most modern prose
_FIRST_ADDRESS = "1985"
_PLAIN_FRAMENET_SHARE = 0.3  # of its sentences without a homograph
_WORDS = range(2, 41)  # in a sentence
_FIGURE = "twenty"  # stands for any: the tagger sees text after its figures have become words
_CLITICS = ("n't", "'s", "'ll", "'d", "'ve", "'re", "'m")
_AUXILIARY = re.compile("be|am|is|are|was|were|been|being|have|has|had|having|do|does|did")
_PENN_TAGS = {
    **{"NN": "noun", "NNS": "plural", "NNP": "name", "NNPS": "name", "JJ": "adjective"},
    **{"JJS": "adjective", "JJR": "comparative", "RBR": "comparative", "RB": "adverb"},
    **{"VB": "infinitive", "VBP": "present", "VBZ": "third", "VBD": "past", "VBN": "participle"},
    **{"VBG": "gerund", "MD": "auxiliary", "IN": "preposition", "TO": "preposition"},
    **{"RP": "particle", "DT": "determiner", "PRP$": "determiner", "PRP": "pronoun"},
    "CC": "conjunction",
}


class Tagged(NamedTuple):
    """A sentence, word by word."""

    words: list[str]
    punctuation: list[str]
    parts: list[str]


def sentences(corpora: Path, is_homograph: Callable[[str], bool]) -> list[str]:
    """`corpora` is the folder of that name in NLTK's data."""
    rng = random.Random(0)
    found = [*_masc(corpora), *_wordnet(corpora), *_prose(corpora)]
    for text in _framenet(corpora):
        if rng.random() < _PLAIN_FRAMENET_SHARE or any(map(is_homograph, text.split())):
            found.append(text)
    return [text for text in dict.fromkeys(found) if len(text.split()) in _WORDS]


def tag(texts: Iterable[str], teacher: Any) -> Iterator[Tagged]:
    """`teacher` is a spaCy pipeline."""
    for document in teacher.pipe(texts, batch_size=128):
        sentence = Tagged([], [], [])
        for token in document:
            text = _FIGURE if re.search(r"\d", token.text) else token.text.replace("’", "'")
            if sentence.words and text.lower() in _CLITICS:
                sentence.words[-1] += text
            elif word := re.sub("[^A-Za-z]", "", text):
                sentence.words.append(word)
                sentence.punctuation.append("")
                sentence.parts.append(_part(word, token.tag_))
            elif sentence.words:
                marks = re.sub("``|''|[“”]", '"', text.replace("--", "—"))
                sentence.punctuation[-1] += "".join(mark for mark in marks if mark in MARKS)
        if sentence.words:
            yield sentence


def _part(word: str, penn_tag: str) -> str:
    if penn_tag.startswith("VB") and _AUXILIARY.fullmatch(word.lower()):
        return "auxiliary"
    return _PENN_TAGS.get(penn_tag, "other")


def _texts(folder: Path, pattern: str) -> Iterator[str]:
    return (path.read_text("utf-8", "replace") for path in sorted(folder.glob(pattern)))


def _masc(corpora: Path) -> Iterator[str]:
    """Its own tags are dropped, so that one teacher's habits hold throughout."""
    for text in _texts(corpora / "masc_tagged", "*/*.txt"):
        for line in text.splitlines():
            yield " ".join(token.rpartition("_")[0] for token in line.split())


def _wordnet(corpora: Path) -> Iterator[str]:
    for text in _texts(corpora / "wordnet", "data.*"):
        yield from re.findall(r'; "([^"\n]+)"', text)


def _prose(corpora: Path) -> Iterator[str]:
    addresses = sorted((corpora / "state_union").glob("[12]*.txt"))
    texts = [path.read_text("latin-1") for path in addresses if path.name >= _FIRST_ADDRESS]
    texts += [text for book in _BOOKS for text in _texts(corpora / "gutenberg", f"{book}*")]
    for text in texts:
        yield from re.split(r"(?<=[.?!])(?<!Mr\.)(?<!Mrs\.) (?=[A-Z\"])", " ".join(text.split()))


def _framenet(corpora: Path) -> Iterator[str]:
    for text in _texts(corpora / "framenet_v17" / "lu", "*.xml"):
        yield from (html.unescape(found).strip() for found in re.findall("<text>([^<]*)", text))
