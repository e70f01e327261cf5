"""The other case forms of a Lithuanian word. Words here are in lower case, with no diacritics."""

import re
from functools import lru_cache

_PLAIN = "a ai ais am ame ams as e ei emis ems es ese eje i ies iems imi imis ims is o oje omis oms"
_PLAIN += " os ose u ui umi uje uose us y yje ys yse"
_DEFINITE = "asis ojo ajam aji uoju ajame ieji uju iesiems uosius aisiais uosiuose"
_DEFINITE += " oji osios ajai aja ojoje osioms asias osiomis osiose"
_ENDINGS = f"{_PLAIN} {_DEFINITE}".split()
_SHORTEST_STEM = 3


@lru_cache
def case_forms(word: str) -> frozenset[str]:
    """Every stem that the word may have, with every ending. Most are no words, and match none."""
    stems = {stem for ending in _ENDINGS if word.endswith(ending) for stem in _stems(word, ending)}
    return frozenset(stem + ending for stem in stems for ending in _ENDINGS)


def _stems(word: str, ending: str) -> tuple[str, ...]:
    """Hard and soft: ratstabd-is but ratstabdži-o, tarpstot-is but tarpstoči-o."""
    hard = re.sub("ci$", "t", re.sub("dzi$", "d", word.removesuffix(ending))).removesuffix("i")
    soft = re.sub("t$", "c", re.sub("d$", "dz", hard)) + "i"
    return (hard, soft) if len(hard) >= _SHORTEST_STEM else ()
