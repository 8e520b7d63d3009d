"""The commands: their output, their errors, and what they load."""

import json
import math
import os
import shlex
import subprocess
import sys
from xml.etree import ElementTree

import numpy as np
import pytest

import rvg_tui
from rvg_tui.cli import dispatch as commands
from rvg_tui.distributions.index import TITLES
from rvg_tui.sources.catalogue import SOURCE_NAMES
from tests.support.commands import document

COMMAND = [sys.executable, "-m", "rvg_tui"]


def test_sample_prints_the_same_doubles_as_python(rvg):
    status, out, err = rvg("sample gamma shape=1/2 scale=3 -n 20k --seed 7")
    assert (status, err) == (0, "")
    assert (
        list(map(float, out.split())) == rvg_tui.sample("gamma", 20_000, shape=0.5, scale=3, seed=7).tolist()
    )


def test_counts_print_as_integers_and_vectors_with_commas(rvg):
    assert all(map(str.isdecimal, rvg("sample poisson rate=1e12 -n 5")[1].split()))
    assert [line.count(",") for line in rvg("sample multinormal -n 3")[1].splitlines()] == [1, 1, 1]


def test_a_student_can_check_a_sample_against_the_uniforms(rvg):
    uniforms = map(float, rvg("uniforms -n 4 --seed 1 --source minstd")[1].split())
    variates = map(float, rvg("sample exponential rate=2 -n 4 --seed 1 --source minstd")[1].split())
    assert list(variates) == pytest.approx([-math.log(1 - u) / 2 for u in uniforms])


@pytest.mark.parametrize("line", ["sample normal -n 3", "uniforms -n 3", "arrivals rate=5"])
def test_a_fresh_seed_is_reported_and_reproduces(rvg, line):
    _, first, err = rvg(line)
    assert rvg(f"{line} --{err}")[1] == first != rvg(line)[1]


def test_sample_counts_underflows_on_standard_error(rvg):
    _, out, err = rvg("sample gamma shape=0.005 --seed 1")
    assert f"{out.split().count('0.0')} values underflowed to 0" in err


@pytest.mark.parametrize(
    "line",
    [
        "report mixture -n 50 --compare --bins 7 --alpha 0.01 --against 'normal(mean=0, sd=2)'",
        "report multinormal --source 'lcg(a=16807, m=2147483647)'",
        "repeat poisson -n 30 --times 20",
        "explain beta",
        "generator randu -n 1000",
        "arrivals lambda=3 horizon=20",
        "check DATA/faithful.csv normal mean=70 sd=14 --column WAITING",
        "fit DATA/discoveries.csv --column 2 --kind discrete",
    ],
)
def test_every_document_holds_the_command_that_reproduces_it(rvg, line):
    first = document(rvg, line)
    assert first["format"] == 1
    assert document(rvg, first["command"].removeprefix("rvg ")) == first


def test_json_is_what_python_gives(rvg):
    assert document(rvg, "report cauchy --seed 3") == rvg_tui.report("cauchy", seed=3).to_dict()


def test_list_has_the_promised_keys_and_order(rvg):
    listed = document(rvg, "list")
    assert [each["name"] for each in listed["distributions"][:3]] == ["bernoulli", "binomial", "geometric"]
    gamma = listed["distributions"][9]
    assert (gamma["kind"], gamma["parameters"]) == ("continuous", ["shape", "rate"])
    assert gamma["methods"] == ["marsaglia-tsang", "convolution", "inversion"]
    assert (len(listed["distributions"]), len(listed["sources"])) == (len(TITLES), len(SOURCE_NAMES))


@pytest.mark.slow
@pytest.mark.parametrize(
    ("line", "phrases"),
    [
        ("--version", [f"rvg {rvg_tui.__version__}"]),
        ("list", ["10 gamma shape rate|scale", "randu a bad example"]),
        ("list gamma shape=3 scale=2 -n 50", ["rgamma(50, shape=3.0, rate=0.5)", "Slips to avoid"]),
        (
            "report exponential rate=2 --seed 1",
            ["█", "theory 0.5 0.25 0.5 2 6 0 0.3466 ∞", "Anderson–Darling"],
        ),
        ("report discrete-uniform -n 600 --cells --seed 1", ["observed expected", "total 600 600"]),
        ("report multinormal --compare --seed 1", ["holds 95%", "SciPy's", "cov X2"]),
        ("explain exponential rate=2 --seed 0 -n 1", ["U = 0.1270 → X = −ln(1 − 0.1270)/2 = 0.0679"]),
        ("repeat uniform -n 20 --times 10", ["of 10 runs rejected"]),
        ("generator randu --seed 1", ["Period 536,870,912", "✗ Rejected"]),
        ("report 'normal(0, 1)' --seed 1", ["Normal(mean 0, sd 1)"]),
        ("generator a=5 c=3 m=16 --seed 7", ["Period 16, full"]),
        ("check DATA/aircondit.csv exponential mean=60", ["column hours: 24 values", "✓ Consistent"]),
        ("fit DATA/faithful.csv --column eruptions", ["Nothing fits", "rvg sample empirical"]),
    ],
)
def test_pages_say_what_they_should_within_80_columns_and_in_ascii(rvg, line, phrases):
    status, out, _ = rvg(line)
    assert status == 0
    assert [phrase for phrase in phrases if phrase not in " ".join(out.split())] == []
    assert max(map(len, out.splitlines())) <= 80
    assert "\x1b" not in out
    plain = rvg(f"{line} --ascii")[1]
    assert plain.isascii()
    assert "?" not in plain


@pytest.mark.slow
@pytest.mark.parametrize("name", commands.COMMANDS)
def test_every_example_in_the_help_parses(rvg, name, monkeypatch):
    out = rvg(f"{name} --help")[1]
    examples = [line[line.rindex("rvg ") :] for line in out.partition("Examples:")[2].strip().splitlines()]
    assert examples
    for example in examples:  # an example may name a file that is not here, but no unknown option
        status, _, err = rvg(
            example.removeprefix("rvg ")
            .replace("1e6", "10")
            .replace("2000", "5")
            .replace("--against", "-n 9 --against")
        )
        assert status == 0 or any(
            cause in err for cause in ("needs a terminal", "cannot read", "standard input")
        )


@pytest.mark.parametrize(
    ("line", "status", "phrase"),
    [
        ("", 2, "rvg report"),
        ("open gamma", 2, "needs a terminal"),
        ("open gamma shape=-1", 2, "shape must be"),
        ("open gamma -n 0", 2, "size must be"),
        ("open gamma --column 2", 2, "column"),
        ("open means k=0", 2, "k must be"),
        ("open gone.json", 1, "cannot read"),
        ("open fit gone.csv", 1, "cannot read"),
        ("smaple", 2, "smaple"),
        ("gamma", 2, "rvg open gamma"),
        ("sample normal --mean 5", 2, "mean=VALUE"),
        ("sample normal n=5", 2, "-n"),
        ("sample", 2, "DIST"),
        ("sample gama", 2, "Did you mean gamma?"),
        ("sample gamma 2", 2, "name=value"),
        ("sample gamma seed=2", 2, "--seed"),
        ("sample gamma shape=1 shape=2", 2, "twice"),
        ("sample gamma rate=1,500", 2, "1.5"),
        ("sample gamma --frobnicate", 2, "--frobnicate"),
        ("sample normal -n 2e9", 2, "size must be"),
        ("sample normal -o x.xls", 2, ".csv"),
        ("sample normal --seed 1 -o gone/x.csv", 1, "folder does not exist"),
        ("sample gamma --seed 1 --source 'lcg(a=1, c=0, m=16)' shape='[/bold]\x1b[2J'", 2, "[/bold]\\x1b[2J"),
        ("report normal -n 2e7", 2, "size must be"),
        ("report normal --alpha 5", 2, "alpha must be"),
        ("explain normal -n 1e5", 2, "10,000"),
        ("repeat normal -n 1e7 --times 1000", 2, "times must be"),
        ("fit DATA/faithful.csv", 2, "--column"),
        ("check gone.csv normal", 1, "cannot read"),
    ],
)
def test_failures_are_one_line_and_a_status(rvg, line, status, phrase):
    got, out, err = rvg(line)
    assert (got, out, err.count("\n")) == (status, "", 1)
    assert phrase in err


@pytest.mark.skipif(os.name != "posix", reason="needs a file name with < in it")
def test_saved_variates_and_pictures(rvg, tmp_path):
    assert rvg("sample normal -n 40k --seed 5 -o x.npy") == (0, "", "")
    assert np.array_equal(np.load(tmp_path / "x.npy"), rvg_tui.sample("normal", 40_000, seed=5))
    (tmp_path / "<b>.csv").write_text("<i>&\n1\n2\n3\n")
    assert rvg("check '<b>.csv' normal -o x.svg")[0] == 0
    assert "<b>.csv, column <i>&" in "".join(
        ElementTree.parse(tmp_path / "x.svg").getroot().itertext()
    ).replace("\xa0", " ")


def test_a_process_with_no_arrivals_saves_and_prints_nothing(rvg, tmp_path):
    assert rvg("arrivals rate=1e-6 horizon=1 --seed 1") == (0, "", "")
    assert rvg("arrivals rate=1e-6 horizon=1 --seed 1 -o none.json") == (0, "", "")
    assert json.loads((tmp_path / "none.json").read_text())["values"] == []


def test_a_printed_numpy_array_is_data_unless_it_is_abridged(rvg, tmp_path):
    (tmp_path / "x").write_text(str(np.arange(41) / 8 - 2))
    assert document(rvg, "check x normal --column all")["summary"]["mean"]["sample"] == 0.5
    (tmp_path / "x").write_text(str(np.arange(4000) / 8))
    assert rvg("check x normal --column all")[0] == 2


@pytest.mark.slow
def test_a_best_fit_with_ends_comes_with_a_caution_and_a_saved_fit_holds_its_data(rvg, tmp_path):
    (tmp_path / "x").write_text("\n".join(map(str, np.linspace(0.5, 3, 30))))
    assert "really is bounded" in " ".join(rvg("fit x -o fit.json")[1].split())
    assert json.loads((tmp_path / "fit.json").read_text())["data"] == np.linspace(0.5, 3, 30).tolist()


@pytest.mark.slow
def test_a_sample_pipes_into_check():
    sample = subprocess.run(
        [*COMMAND, "sample", "normal", "--seed", "1"], capture_output=True, check=True
    ).stdout
    checked = subprocess.run(
        [*COMMAND, "check", "-", "normal", "--json"], input=sample, capture_output=True, check=True
    )
    assert (
        json.loads(checked.stdout)["verdict"]["p_value"] == rvg_tui.report("normal", seed=1).verdict.p_value
    )


@pytest.mark.slow
@pytest.mark.parametrize(
    ("line", "whole"),
    [("report gamma", False), ("report bernoulli", True), ("report multinormal --compare", True)],
)
def test_the_program_loads_the_whole_of_scipy_stats_only_when_it_must(rvg, line, whole):
    code = "import atexit, sys; from rvg_tui.cli.entry import main; "
    code += "whole = lambda: print('kstest' in vars(sys.modules['scipy.stats']), file=sys.stderr); "
    code += "atexit.register(whole); main()"
    words = [*line.split(), "--seed", "1", "--json"]
    done = subprocess.run([sys.executable, "-c", code, *words], capture_output=True, text=True, check=True)
    found, expected = json.loads(done.stdout), document(rvg, f"{line} --seed 1")
    # In tests a command is quoted for a POSIX shell; the program quotes it for the system's own.
    assert shlex.split(found.pop("command")) == shlex.split(expected.pop("command"))
    assert (found, done.stderr) == (expected, f"{whole}\n")


def test_a_closed_pipe_ends_quietly():
    command = [*COMMAND, "sample", "normal", "-n", "1e9", "--seed", "1"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE) as process:
        process.stdout.readline()
        process.stdout.close()
        assert (process.stderr.read(), process.wait()) == (b"", 0)


@pytest.mark.skipif(not os.path.exists("/dev/full"), reason="needs a device that is always full")
def test_a_full_disk_is_a_message():
    with open("/dev/full", "w") as full:
        done = subprocess.run(
            [*COMMAND, "uniforms", "--seed", "1"], stdout=full, stderr=subprocess.PIPE, text=True
        )
    assert (done.returncode, done.stderr) == (1, "rvg: cannot write the output: no space left on device\n")


@pytest.mark.slow
@pytest.mark.parametrize(
    ("code", "unwanted"),
    [
        (
            "from rvg_tui.cli.entry import run; run(['sample', 'normal', '-n', '1'])",
            {"textual", "scipy", "plotext", "rich", "lark"},
        ),
        (
            "from rvg_tui.cli.entry import run; run(['explain', 'normal']); run(['list'])",
            {"textual", "scipy", "plotext", "lark", "rvg_tui.charts.views", "rvg_tui.experiment.report"},
        ),
        ("import rvg_tui.cli.entry, rvg_tui.app.application", {"numpy", "scipy", "plotext", "typer"}),
        ("import rvg_tui; rvg_tui.report('normal')", {"textual", "plotext", "typer", "rich"}),
    ],
)
def test_start_up_loads_only_what_it_needs(code, unwanted):
    loaded = subprocess.run(
        [sys.executable, "-c", f"{code}; import sys; print(*sys.modules)"],
        capture_output=True,
        text=True,
        check=True,
    )
    assert "rvg_tui" in loaded.stdout.split()
    assert unwanted.isdisjoint(loaded.stdout.split())


@pytest.mark.parametrize(("name", "has_scatter"), [("gamma", False), ("multinormal", True)])
def test_a_wrong_view_is_offered_those_of_its_own_result(rvg, name, has_scatter):
    status, _, errors = rvg(f"report {name} --view pie")
    assert (status, "unknown view 'pie'" in errors, "scatter" in errors) == (2, True, has_scatter)
