"""This tree beside an earlier commit: `python -m tests.tools.benchmarks.earlier [COMMIT]`.

Both are copied to a temporary folder and compiled, as an installation would be, and use the same libraries.
"""

import compileall
import io
import shutil
import statistics
import subprocess
import sys
import tempfile
import zipfile
from functools import partial
from pathlib import Path

import numpy as np

from tests.support.known import DATA
from tests.tools.benchmarks.terminal import gamma_workbench, key_times, launch_time, run_time
from tests.tools.benchmarks.timing import best_of_each, print_rows, timed

BASELINE = "dd5d6c2"  # the release that the goals are set against
_PROJECT = Path(__file__).parents[3]
_RVG = (sys.executable, "-m", "rvg_tui")
_GOALS = "Goals,Matches\n0,22\n1,37\n2,20\n3,13\n4,6\n5+,2\n"
_FITS = (
    ("70 values", "values.txt", 0.7),
    ("a table of six rows", "goals.csv --frequencies Matches", 0.6),
    ("100 censored values", "censored.csv", 0.6),
)
_COMMANDS = (
    "sample normal -n 10",
    "report normal",
    "explain normal",
    "probability normal --of X>1",
    "check values.txt gamma shape=3 rate=0.5",
    "list",
)
_SAMPLED = ("normal", "gamma", "beta", "exponential", "poisson")
_SAMPLING = """
import hashlib, sys, timeit, rvg_tui
for name in sys.argv[1:]:
    draw = lambda: rvg_tui.sample(name, 5_000_000, seed=1)
    print(hashlib.sha256(draw()).hexdigest(), min(timeit.repeat(draw, number=1, repeat=3)))
"""


def check_out(commit, folder):
    """This tree's folder and the commit's, each with the package and the data."""
    ours, theirs = folder / "ours", folder / "theirs"
    command = ["git", "archive", "--format=zip", "--end-of-options", commit, "rvg_tui"]
    archive = subprocess.run(command, cwd=_PROJECT, capture_output=True)
    if archive.returncode:
        sys.exit(f"cannot check out {commit}: {archive.stderr.decode().strip()}")
    zipfile.ZipFile(io.BytesIO(archive.stdout)).extractall(theirs)
    shutil.copytree(_PROJECT / "rvg_tui", ours / "rvg_tui", ignore=shutil.ignore_patterns("__pycache__"))
    rng = np.random.default_rng(1)
    values, two_peaks = rng.gamma(3, 2, 70), rng.normal([10, 16], [1, 1.5], (50_000, 2)).ravel()
    for tree in (ours, theirs):
        compileall.compile_dir(tree, quiet=1)
        np.savetxt(tree / "values.txt", values, "%.2f")
        np.savetxt(tree / "two-peaks.txt", two_peaks, "%.5f")
        (tree / "goals.csv").write_text(_GOALS)
        shutil.copy(DATA / "cases" / "censored.csv", tree)
    return ours, theirs


def compare(work, seconds_in, limit, trees, commit, rounds=3):
    ours, theirs = best_of_each(*(partial(seconds_in, cwd=tree) for tree in trees), rounds)
    return timed(work, ours, commit, theirs, limit)


def key_time(cwd):
    with gamma_workbench(*_RVG, cwd=cwd) as terminal:
        return statistics.median(key_times(terminal, 12))


def sampling_times(tree):
    """Each distribution's digest of its variates, and its best seconds."""
    command = [sys.executable, "-c", _SAMPLING, *_SAMPLED]
    lines = subprocess.run(command, cwd=tree, check=True, capture_output=True, text=True).stdout.splitlines()
    return [(digest, float(seconds)) for digest, seconds in map(str.split, lines)]


def variates(trees, commit):
    runs = [sampling_times(tree) for tree in trees * 2]
    for name, *results in zip(_SAMPLED, *runs, strict=True):
        digests, seconds = zip(*results, strict=True)
        work = f"5×10^6 {name} variates" + ", **which differ**" * (len(set(digests)) > 1)
        yield timed(work, min(seconds[::2]), commit, min(seconds[1::2]), 0.8)


def rows(trees, commit):
    row = partial(compare, trees=trees, commit=commit)

    def command(line):
        return partial(run_time, *_RVG, *line.split())

    yield row("A key to the new chart, n = 10,000, 80×24", key_time, 0.7, rounds=2)
    for data, line, limit in _FITS:
        yield row(f"`rvg fit` on {data}", command(f"fit {line}"), limit)
        yield row("The same with `--json`, which judges all", command(f"fit {line} --json"), limit, rounds=2)
    yield row("`rvg fit` on 100,000 values that nothing fits", command("fit two-peaks.txt"), 1, rounds=1)
    yield from variates(trees, commit)
    yield row("Launch to a painted menu", partial(launch_time, "Fit your data", *_RVG), 1)
    yield row(
        "`rvg open normal` to its verdict", partial(launch_time, "Consistent", *_RVG, "open", "normal"), 1
    )
    for line in _COMMANDS:
        yield row(f"`rvg {line}`", command(line), 1)


def main(commit=BASELINE):
    with tempfile.TemporaryDirectory() as folder:
        print_rows(f"Beside {commit}", rows(check_out(commit, Path(folder)), commit))


if __name__ == "__main__":
    main(*sys.argv[1:2])
