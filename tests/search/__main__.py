"""Runs the exhaustive search: `python3 run.py search [DEEPER]`. See docs/guards.md."""

import sys
import time
from multiprocessing import Pool

from tests.search import lines
from tests.search.joined.pairs import PAIRS
from tests.search.joined.search import JoinedSearch
from tests.search.nodes import Failure
from tests.search.search import Search
from tests.search.station import lines as inside

LINES = [*lines.LINES, *inside.LINES, *PAIRS]


def search(task):
    index, deeper = task
    line, started = LINES[index], time.monotonic()
    try:
        count = (JoinedSearch if line in PAIRS else Search)(line).run(line.depth + deeper)
    except Failure as failure:
        return False, f"FAILED on {line.name}: {failure}"
    figures = (
        line.depth + deeper,
        count["states"],
        count["acts"],
        f"{time.monotonic() - started:.0f}",
    )
    return True, "| " + " | ".join(map(str, (line.name, *figures))) + " |"


def main(deeper):
    print("| Line | Depth | States | Acts tried | Seconds |\n|---|---|---|---|---|")
    verdicts = []
    with Pool() as pool:
        for is_clean, said in pool.imap(search, [(n, deeper) for n in range(len(LINES))]):
            print(said, flush=True)
            verdicts.append(is_clean)
    return 0 if all(verdicts) else 1


if __name__ == "__main__":
    sys.exit(main(int(sys.argv[1]) if sys.argv[1:] else 1))
