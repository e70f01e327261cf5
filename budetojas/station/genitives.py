"""The likely genitive of a place's name. It is only an example until the officer confirms it."""

# The first that fits is taken. A final e stands for ė in a name that has lost its diacritics.
_ENDINGS = (
    ("oji", "osios"),
    ("ieji", "ųjų"),
    ("ai", "ų"),
    ("as", "o"),
    ("tis", "čio"),
    ("dis", "džio"),
    ("is", "io"),
    ("onys", "onių"),
    ("orys", "orių"),
    ("ys", "io"),
    ("us", "aus"),
    ("os", "ų"),
    ("ės", "ių"),
    ("es", "ių"),
    ("a", "os"),
    ("ė", "ės"),
    ("e", "ės"),
)


def likely_genitive(name: str) -> str:
    """Of several words, the last declines, and so does an adjective: Naujosios Vilnios."""
    *first, last = name.split()
    words = [_declined(word) if word.endswith("ji") else word for word in first]
    return " ".join([*words, _declined(last)])


def _declined(word: str) -> str:
    return next((word.removesuffix(old) + new for old, new in _ENDINGS if word.endswith(old)), word)
