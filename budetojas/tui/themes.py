"""Two themes: soft on the eyes at night, and strong in daylight."""

from textual.theme import Theme

THEMES = (
    Theme(
        name="night",
        dark=True,
        background="#101418",
        surface="#171d23",
        panel="#27313b",
        foreground="#d5d9dd",
        primary="#7db7e8",
        success="#8fd19e",
        warning="#e8c170",
        error="#ff8a80",
        variables={"text-muted": "#939ea9"},
    ),
    Theme(
        name="day",
        dark=False,
        background="#fbfaf6",
        surface="#f0eee6",
        panel="#d9dfe5",
        foreground="#14181c",
        primary="#0b4f8a",
        success="#14632a",
        warning="#8a5200",
        error="#b01818",
        variables={"text-muted": "#565f68"},
    ),
)
