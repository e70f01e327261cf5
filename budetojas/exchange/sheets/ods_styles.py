"""What the styles of an ODS workbook say of strike-through, numbers and hidden sheets."""

from typing import NamedTuple

from budetojas.exchange.sheets.limits import ENTRY, Allowance
from budetojas.exchange.sheets.stored_numbers import NumberFormat, Style
from budetojas.exchange.sheets.xml_stream import Element

_FORMATS = tuple(
    f"{kind}-style" for kind in ("number", "currency", "percentage", "date", "time", "text")
)
_GENERATIONS = 20  # of parents, which might run in a circle


class _Stated(NamedTuple):
    """What a style says itself. The rest comes from its parent."""

    parent: str = ""
    format: str = ""
    struck: bool | None = None


class Styles:
    def __init__(self, allowance: Allowance):
        self.hiding: set[str] = set()  # the styles of hidden sheets
        self._allowance = allowance
        self._stated: dict[tuple[str, str], _Stated] = {}
        self._formats: dict[str, NumberFormat] = {}
        self._cells: dict[str, Style] = {}

    def read(self, holder: Element) -> None:
        for each in holder.find("style", *_FORMATS):
            self._allowance.spend(2 * ENTRY)
            name = self._allowance.keep(each.get("name"))
            if each.name == "style":
                self._read_style(each, name)
            else:
                self._formats[name] = self._read_format(each)

    def of_cell(self, name: str) -> Style:
        if (style := self._cells.get(name)) is None:
            stated = self._inherited("table-cell", name)
            style = Style(self._formats.get(stated.format, NumberFormat()), bool(stated.struck))
            if ("table-cell", name) in self._stated:
                self._cells[name] = style
        return style

    def strikes_text(self, name: str) -> bool | None:
        return self._inherited("text", name).struck

    def _inherited(self, family: str, name: str) -> _Stated:
        format, struck = "", None
        for _generation in range(_GENERATIONS):
            if (stated := self._stated.get((family, name))) is None:
                break
            format = format or stated.format
            struck = stated.struck if struck is None else struck
            name = stated.parent
        return _Stated("", format, struck)

    def _read_style(self, style: Element, name: str) -> None:
        struck = None
        for each in style.find("text-properties", "table-properties"):
            line = {each.get("text-line-through-style"), each.get("text-line-through-type")} - {""}
            if line:
                struck = "none" not in line
            if each.name == "table-properties" and not each.is_on("display", "true"):
                self.hiding.add(name)
        family, parent, format = (
            self._allowance.keep(style.get(key))
            for key in ("family", "parent-style-name", "data-style-name")
        )
        self._stated[family, name] = _Stated(parent, format, struck)

    def _read_format(self, style: Element) -> NumberFormat:
        """A format in several parts points to the one for positive numbers first."""
        decimals, timed, first_part = 0, False, None
        for each in style.find("number", "hours", "seconds", "map"):
            if each.name == "map":
                first_part = first_part or self._formats.get(each.get("apply-style-name"))
            elif each.name == "number":
                decimals = int(each.get("min-decimal-places") or each.get("decimal-places") or 0)
            else:
                timed = True
        if first_part:
            return first_part
        if style.name == "date-style":
            return NumberFormat("moment" if timed else "date")
        if style.name == "time-style":
            wraps = style.is_on("truncate-on-overflow", "true")
            return NumberFormat("time" if wraps else "duration")
        return NumberFormat("percent" if style.name == "percentage-style" else "number", decimals)
