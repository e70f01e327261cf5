"""A main track's number is written in Roman numerals, and often typed in Arabic ones."""

import re

_TENS = ("", "x", "xx", "xxx", "xl", "l", "lx", "lxx", "lxxx")
_UNITS = ("", "i", "ii", "iii", "iv", "v", "vi", "vii", "viii", "ix")
_ARABIC = {_TENS[n // 10] + _UNITS[n % 10]: str(n) for n in range(1, 90) if n != 50}  # L: a letter


def in_arabic(name: str) -> str:
    """For matching: `3eu` for `III EU`. Other letters stay, as `IIV` may be II with a V."""
    return re.sub(
        r"^[ivxl]+(?=(eu)?$)",
        lambda roman: _ARABIC.get(roman[0], roman[0]),
        "".join(name.lower().split()),
    )
