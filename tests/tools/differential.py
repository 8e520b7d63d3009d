"""Random formulas beside their twins, at length: `python -m tests.tools.differential [FIRST_SEED] COUNT`."""

import sys
from collections import Counter

from tests.support.differential import Comparison, twin_of


def main(arguments):
    first, count = [0, *map(int, arguments or ["1000"])][-2:]
    counts, wrong = Counter(), 0
    for seed in range(first, first + count):
        comparison = Comparison(twin_of(seed), seed)
        counts += comparison.counts
        if comparison.faults:
            wrong += 1
            print(f"seed {seed}, 1 of {len(comparison.faults)}: {comparison.faults[0]}", flush=True)
    print(f"{wrong} of {count} formulas disagree.", ", ".join(f"{n:,} {kind}" for kind, n in counts.items()))
    return bool(wrong)


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
