"""What a part of the benchmark finds, and the table of its medians and ranges over several runs."""

from dataclasses import dataclass
from statistics import median


@dataclass(frozen=True)
class Ratio:
    """Our seconds against the floor's, taken in the same run."""

    what: str
    ours: float
    floor: float
    target: float

    HEADINGS = ("What", "ms", "Floor, ms", "Ratio", "Range", "Target")

    @staticmethod
    def cells(runs):
        ratios, target = [run.ours / run.floor for run in runs], runs[0].target
        return (
            f"{median(run.ours for run in runs) * 1000:.1f}",
            f"{median(run.floor for run in runs) * 1000:.1f}",
            *_against(ratios, target, digits=2),
        )


@dataclass(frozen=True)
class Amount:
    """A figure that has no floor. `what` names its unit."""

    what: str
    amount: float
    target: float | None = None

    HEADINGS = ("What", "Median", "Range", "Target")

    @staticmethod
    def cells(runs):
        return _against([run.amount for run in runs], runs[0].target, digits=0)


def _against(values, target, digits):
    middle = median(values)
    missed = ", **missed**" if target and middle > target else ""
    return (
        f"{middle:.{digits}f}",
        f"{min(values):.{digits}f}–{max(values):.{digits}f}",
        f"{target or ''}{missed}",
    )


def report(measure, runs):
    """Runs `measure`, which yields figures, that many times. Each kind of figure gets a table."""
    tables = {}
    for _run in range(runs):
        for figure in measure():
            tables.setdefault(type(figure), {}).setdefault(figure.what, []).append(figure)
    for kind, rows in tables.items():
        print(f"\n| {' | '.join(kind.HEADINGS)} |\n{'|---' * len(kind.HEADINGS)}|")
        for what, figures in rows.items():
            print(f"| {' | '.join((what, *kind.cells(figures)))} |", flush=True)
