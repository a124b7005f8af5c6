"""ARPAbet with stress digits to syllables, by maximal onset."""

from collections.abc import Sequence
from itertools import pairwise

from voicebuilder_core.text.sentence import Pronunciation, Syllable

_CLUSTERS = (
    "p r,p l,p y,b r,b l,b y,t r,t w,d r,d w,k r,k l,k w,k y,g r,g l,g w,g y,f r,f l,f y,v y,"
    "th r,th w,sh r,hh y,hh w,m y,s p,s t,s k,s m,s n,s l,s w,s f,"
    "s p r,s p l,s p y,s t r,s k r,s k w,s k y"
)
ONSETS = frozenset(tuple(cluster.split()) for cluster in _CLUSTERS.split(","))


def syllabify(symbols: Sequence[str]) -> Pronunciation:
    """`symbols` as CMUdict has them, in either case: every vowel ends in its stress digit."""
    phones = tuple("ax" if s.lower() == "ah0" else s.lower().rstrip("012") for s in symbols)
    nuclei = [index for index, symbol in enumerate(symbols) if symbol[-1] in "012"]
    if not nuclei:
        return (Syllable(phones, 0),)
    starts = [0]
    for previous, nucleus in pairwise(nuclei):
        starts.append(
            next(i for i in range(previous + 1, nucleus + 1) if _opens(phones[i:nucleus]))
        )
    return tuple(
        Syllable(phones[start:end], int(symbols[nucleus][-1]))
        for start, end, nucleus in zip(starts, [*starts[1:], len(phones)], nuclei, strict=True)
    )


def _opens(consonants: tuple[str, ...]) -> bool:
    return consonants in ONSETS if len(consonants) > 1 else consonants != ("ng",)
