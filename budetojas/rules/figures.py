"""The figures of `data/rules/figures.toml`, which explains and cites each."""

import tomllib
from datetime import timedelta

from budetojas.basics.errors import Fault
from budetojas.basics.shipped import shipped

FILE = shipped("data/rules/figures.toml")
_FIGURES = tomllib.loads(FILE.read_text(encoding="utf-8"))


def _figure(name: str, unit: str) -> int:
    figure = _FIGURES.get(name, {})
    if not (figure.get("clause") and unit in figure):
        raise Fault(f"The figure {name} in {FILE} needs its clause, and its value in {unit}.")
    return int(figure[unit])


FOLLOWING_MARGIN = timedelta(minutes=_figure("following-margin", "minutes"))
UNSTATED_SPEED = _figure("unstated-speed", "km-per-hour")
SLIP_VALIDITY = timedelta(hours=_figure("slip-validity", "hours"))
SAME_RUN = timedelta(hours=_figure("same-run", "hours"))
CONSENT_IS_OLD = timedelta(hours=_figure("consent-is-old", "hours"))
CONSENT_LAPSES = timedelta(hours=_figure("consent-lapses", "hours"))
