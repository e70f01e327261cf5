"""The base of every region."""

from itertools import zip_longest
from textwrap import wrap

from textual.content import Content
from textual.geometry import Region, Size
from textual.strip import Strip
from textual.widgets import Static

from budetojas.tui.editor import Editor

KEY = "bold $primary"
QUIET = "$text-muted"
ALARM = "bold $error"


class Pane(Static):
    """Paints only the rows that have changed, and lays the screen out only if its height has."""

    def __init__(self, name: str) -> None:
        super().__init__(id=name, markup=False)
        self._lines: tuple[Content, ...] = ()
        self._wrapped: dict[int, list[Content]] = {}  # by width

    def show(self, *lines: Content) -> None:
        if len(lines) == len(self._lines) and all(map(Content.is_same, lines, self._lines)):
            return
        width = self.size.width
        before = self._rows(width)
        self._lines, self._wrapped = lines, {}
        rows = self._rows(width)
        if not width or (self._grows and len(rows) != len(before)):
            self.refresh(layout=True)
            return
        for y, (old, new) in enumerate(zip_longest(before, rows, fillvalue=Content())):
            if not old.is_same(new):
                self.refresh(Region(0, y, width, 1))

    def on_resize(self) -> None:
        """Textual may remember a height from what the pane last showed at this width."""
        if self._grows and len(self._rows(self.size.width)) != self.size.height:
            self.refresh(layout=True)

    def render(self) -> Content:
        return Content("\n").join(self._lines)

    def get_content_height(self, container: Size, viewport: Size, width: int) -> int:
        return len(self._rows(width))

    def render_line(self, y: int) -> Strip:
        rows = self._rows(self.size.width)
        row = rows[y] if y < len(rows) else Content()
        return Strip(row.render_segments(self.visual_style), row.cell_length)

    @property
    def _grows(self) -> bool:
        return self.styles.height is None or self.styles.height.is_auto

    def _rows(self, width: int) -> list[Content]:
        if width not in self._wrapped:
            self._wrapped[width] = [row for line in self._lines for row in _rows_of(line, width)]
        return self._wrapped[width]


def _rows_of(line: Content, width: int) -> list[Content]:
    """Most lines are made to fit, and wrapping is slow."""
    if "\n" in line.plain:
        return [row for part in line.split(allow_blank=True) for row in _rows_of(part, width)]
    fits = line.cell_length <= width and "\t" not in line.plain
    return [line] if fits or not width else line.wrap(width)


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
