"""The base of every region."""

from textwrap import wrap

from textual.content import Content
from textual.widgets import Static

from budetojas.tui.editor import Editor

KEY = "bold $primary"
QUIET = "$text-muted"
ALARM = "bold $error"


class Pane(Static):
    """Redraws only when its text has changed, and lays the screen out only if its height may."""

    _shown: Content | None = None

    def __init__(self, name: str) -> None:
        super().__init__(id=name, markup=False)

    def show(self, *lines: Content) -> None:
        content = Content("\n").join(lines)
        if self._shown is None or not content.is_same(self._shown):
            fixed = self.styles.height is not None and not self.styles.height.is_auto
            self._shown = content
            self.update(content, layout=not fixed)


def styled(text: str, style: str = "") -> Content:
    return Content.styled(text, style) if style else Content(text)


def fitted(text: str, width: int, style: str = "") -> Content:
    """One line, exactly `width` wide."""
    line = Content(" ".join(text.splitlines()))
    return line.truncate(max(width, 0), ellipsis=True, pad=True).stylize(style)


def hanging(sign: str, text: str, width: int, style: str = "") -> list[Content]:
    """An item of a list, wrapped clear of its sign."""
    rows = wrap(text, max(width, 8), initial_indent=f"{sign} ", subsequent_indent="  ")
    return [styled(row, style) for row in rows]


def typed_line(editor: Editor, width: int, placeholder: str = "") -> Content:
    """The text with its cursor, slid left when it is longer than the line."""
    start = max(0, editor.cursor - max(width - 4, 1))
    text = editor.text.replace("\n", " ") + " "
    return Content.assemble(
        ("> " if start == 0 else "… ", KEY),
        (text[start : editor.cursor], "bold"),
        (text[editor.cursor], "reverse"),
        (text[editor.cursor + 1 :], "bold"),
        ("" if editor.text else placeholder, QUIET),
    ).truncate(max(width, 1))
