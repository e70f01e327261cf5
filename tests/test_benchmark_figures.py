"""The benchmark's tables give the median of the runs, not the best of them."""

from tests.benchmarks.figures import Amount, Ratio, report


def test_a_target_is_judged_by_the_median_and_the_range_is_shown(capsys):
    runs = iter([(0.010, 0.010, 100), (0.060, 0.020, 160), (0.025, 0.010, 120)])

    def measure():
        ours, floor, megabytes = next(runs)
        yield Ratio("A key", ours, floor, 2)
        yield Amount("Memory", megabytes, 150)

    report(measure, 3)
    rows = capsys.readouterr().out.splitlines()
    assert "| A key | 25.0 | 10.0 | 2.50 | 1.00–3.00 | 2, **missed** |" in rows
    assert "| Memory | 120 | 100–160 | 150 |" in rows
