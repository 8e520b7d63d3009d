"""The rarer families that NumPy has too: `python -m tests.tools.benchmarks.families [ROUNDS]`."""

import sys
from functools import partial

import rvg_tui
from tests.tools.benchmark import SIZE, race, rng

# NumPy's arguments are ours, in the same order. The first of each family is our default.
CASES = [
    ("inverse-gaussian", rng.wald, {"mean": 1, "shape": 3}),
    ("von-mises", rng.vonmises, {"mean": 0, "concentration": 2}),
    ("von-mises", rng.vonmises, {"mean": 0, "concentration": 100}),
    ("lomax", rng.pareto, {"shape": 3}),
    ("noncentral-chi-square", rng.noncentral_chisquare, {"df": 4, "noncentrality": 3}),
    ("noncentral-chi-square", rng.noncentral_chisquare, {"df": 2, "noncentrality": 3}),
    ("noncentral-chi-square", rng.noncentral_chisquare, {"df": 3, "noncentrality": 2}),
    ("noncentral-chi-square", rng.noncentral_chisquare, {"df": 0.5, "noncentrality": 3}),
    ("zipf", rng.zipf, {"exponent": 2}),
    ("zipf", rng.zipf, {"exponent": 1.5}),
    ("log-series", rng.logseries, {"p": 0.7}),
    ("log-series", rng.logseries, {"p": 0.1}),
    ("log-series", rng.logseries, {"p": 0.999}),
]


def main(rounds=15):
    print("| Work | Beside | Ours, ms | Theirs, ms | Ratio | Goal |\n|---|---|---|---|---|---|")
    for name, call, parameters in CASES:
        work = f"10^6 {name} variates, " + ", ".join(f"{key}={value:g}" for key, value in parameters.items())
        ours = partial(rvg_tui.sample, name, SIZE, seed=1, **parameters)
        theirs = partial(call, *parameters.values(), size=SIZE)
        print(race(work, ours, f"`Generator.{call.__name__}`", theirs, 3, rounds))


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
