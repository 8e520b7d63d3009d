"""The working for typed densities. The expected forms were derived by hand."""

import json
import math
import pickle
import re
import subprocess
import sys
import threading

import numpy as np
import pytest
from scipy import stats

import rvg_tui
from rvg_tui.basics import limits
from rvg_tui.distributions.catalogue import model_of
from rvg_tui.experiment import closed_form
from rvg_tui.formulas.user_function import read_function
from rvg_tui.symbolic import child_process, solver
from rvg_tui.symbolic.notation import exact_number, to_text
from tests.support.commands import flat

pytestmark = pytest.mark.slow
UNIFORMS = [0.001, 0.2, 0.37, 0.5, 0.81, 0.999]
# SymPy would multiply this out for much longer than any test waits.
ENDLESS = [(0.0, 1.0, read_function("(1 + x + x^3)^99999", "x", "pdf").tree, [0.1, 0.5, 0.9])], True, True


@pytest.fixture(autouse=True)
def nothing_remembered(monkeypatch):
    monkeypatch.setattr(closed_form, "_found", {})


@pytest.fixture
def in_process(monkeypatch):
    """Spares each case the second that SymPy takes to load."""

    def run(problem, stop):
        reports = (*solver.solve(*problem), {"finished": True})
        return {key: value for found in reports for key, value in found.items()}

    monkeypatch.setattr(closed_form, "run_solver", run)


@pytest.fixture
def children(monkeypatch):
    started, popen = [], subprocess.Popen
    monkeypatch.setattr(subprocess, "Popen", lambda *a, **k: started.append(popen(*a, **k)) or started[-1])
    return started


def explained(call, uniforms=UNIFORMS, **settings):
    return rvg_tui.explain(f"custom({call})", uniforms=uniforms, **settings).to_dict()


@pytest.mark.parametrize(
    ("call", "cdf", "inverse"),
    [
        ("pdf=2(1-x), low=0, high=1", "2x - x^2", "1 - sqrt(1 - U)"),
        ("pdf=3x^2, low=0, high=1", "x^3", "U^(1/3)"),
        ("pdf=x*exp(-x^2), low=0", "1 - exp(-x^2)", "sqrt(-ln(1 - U))"),
        (
            "pdf=if(x < 1, x, 2 - x), low=0, high=2",
            "if(x < 1, x^2/2, 1 - (2 - x)^2/2)",
            "if(U < 1/2, sqrt(2U), 2 - sqrt(2(1 - U)))",
        ),
        ("pdf=0.2exp(-0.2x), low=0", "1 - exp(-x/5)", "-5*ln(1 - U)"),
        ("pdf=3(1-x)^2, low=0, high=1", "1 - (1 - x)^3", "1 - (1 - U)^(1/3)"),
        ("pdf=x^2, low=-1, high=1", "(1 + x^3)/2", "sign(2U - 1)*abs(2U - 1)^(1/3)"),
        ("pdf=sin(x), low=0, high=pi", "(1 - cos(x))/2", "acos(1 - 2U)"),
        ("pdf=1/x, low=1, high=e", "ln(x)", "exp(U)"),
        ("pdf=1/(1+x^2)", "1/2 + atan(x)/pi", "tan(pi*(U - 1/2))"),
        ("pdf=x, low=0, high=1+sqrt(2)", "0.17157287525x^2", "2.4142135624*sqrt(U)"),
        ("cdf=k*x^3, low=0, high=2", "x^3/8", "2U^(1/3)"),
        ('cdf="F(x) = 1 - exp(-x)", low=0, high=30', "1 - exp(-x)", "-ln(1 - U)"),
        ("pdf=6x(1-x), low=0, high=1", "3x^2 - 2x^3", None),
        ("pdf=x*exp(-x), low=0", "1 - (1 + x)*exp(-x)", None),
    ],
)
def test_forms_read_as_a_student_writes_them(in_process, call, cdf, inverse):
    found = explained(call)
    assert found["closed_form"] == {"cdf": cdf, "inverse": inverse}
    assert ("why rejection or a numerical inverse" in found["working"][-1]) == (inverse is None)
    assert ("the table" in found["variates"][0]["steps"][0]) == (inverse is None)


@pytest.mark.parametrize(
    ("call", "reference"),
    [
        ("pdf=2.5/x^3.5, low=1", stats.pareto(2.5)),
        ("pdf=x^1.5*exp(-(x/3)^2.5), low=0", stats.weibull_min(2.5, scale=3)),
        ("pdf=exp(-(x-2)/3)/(1+exp(-(x-2)/3))^2", stats.logistic(2, 3)),
        ("pdf=1/sqrt(x(1-x)), low=0, high=1", stats.arcsine()),
        ("pdf=exp(-abs(x-3)/2)", stats.laplace(3, 2)),
        ("pdf=min(x, 1, 4-x), low=0, high=4", stats.trapezoid(0.25, 0.75, scale=4)),
        ("pdf=-sin(x), low=pi, high=2pi", stats.anglit(1.5 * math.pi, 2)),
        ("pdf=cos(x), low=3pi/2, high=5pi/2", stats.anglit(2 * math.pi, 2)),
        ("pdf=-1/x, low=-3, high=-1", None),
        ("cdf=x^2/(1+x^2), low=0", stats.fisk(2)),
    ],
)
def test_forms_paste_back_and_match_scipy(in_process, call, reference):
    found, u = explained(call), np.array(UNIFORMS)
    x = reference.ppf(u) if reference else -(3 ** (1 - u))
    forms, ends = found["closed_form"], {end: found["parameters"][end] for end in ("low", "high")}
    assert rvg_tui.sample(forms["inverse"], uniforms=UNIFORMS) == pytest.approx(x, rel=1e-9)
    assert rvg_tui.sample("custom", cdf=forms["cdf"], **ends, uniforms=u) == pytest.approx(x, rel=1e-5)
    for variate, expected in zip(found["variates"], x, strict=True):
        _, _, numbers, result = variate["steps"][0].split(" = ")
        assert read_function(numbers, "x", "step")(0) == pytest.approx(expected, rel=1e-9)
        assert float(result) == pytest.approx(expected, abs=5e-5)


def test_a_gap_a_constant_and_antithetic_uniforms(in_process):
    found = explained("pdf=k*((x < 1) + (x > 2)), low=0, high=3", [0.5, 0.25], antithetic=True)
    assert found["working"] == [
        "Without k it integrates to 2, so k = 1/2",
        "F(x) = x/2 for 0 ≤ x ≤ 1",
        "F(x) = 1/2 for 1 ≤ x ≤ 2",
        "F(x) = (x - 1)/2 for 2 ≤ x ≤ 3",
        "F(X) = U gives X = 2U for U ≤ 1/2",
        "F(X) = U gives X = 1 + 2U for U > 1/2",
    ]
    first, second = (variate["steps"] for variate in found["variates"])
    assert first[1] == "U = 0.5000 → X = 2*0.5000 = 1.0000"
    assert second[0].startswith("antithetic") and second[1:] == ["U = 0.7500 → X = 1 + 2*0.7500 = 2.5000"]


def test_the_page_shows_the_value_by_hand_and_the_json_keeps_the_variate(in_process, rvg):
    call = "pdf=2(1-x), low=0, high=1"
    assert re.search(r"Variate 1 = (\S+)", rvg(f'explain "custom({call})" --uniforms 0.19')[1])[1] == "0.1"
    drawn = rvg_tui.sample(f"custom({call})", uniforms=[0.19])[0]
    assert explained(call, [0.19])["variates"][0]["value"] == drawn != 0.1


def test_the_command_shows_c_and_the_acceptance_rate(in_process, rvg):
    said = flat(rvg('explain custom pdf="exp(-x^2/2)" --method rejection envelope=cauchy --seed 1')[1])
    assert "Under Cauchy(location 0, scale 1), c = 1.520347, so 65.77% of candidates are accepted" in said


def test_rejection_keeps_its_own_steps(in_process):
    found = explained("pdf=3x^2, low=0, high=1, envelope=beta(a=3, b=1)", [0.9, 0.1])
    assert found["closed_form"]["inverse"] == "U^(1/3)"
    assert "accept" in " ".join(found["variates"][0]["steps"])


@pytest.mark.parametrize(
    ("cdfs", "inverses", "expected"),
    [
        (["x^2.000001", "x^2"], ["-sqrt(U)", "sqrt(U - 1)", "U^0.500001", "sqrt(U)"], ["x^2", "sqrt(U)"]),
        (["x^2"], ["if(U < 0.9999, sqrt(U), 1)", "W(U)"], ["x^2", None]),
        (["x"], ["sqrt(U)"], [None, None]),
    ],
)
def test_a_form_that_disagrees_is_never_shown(monkeypatch, cdfs, inverses, expected):
    report = {"cdfs": [cdfs], "inverses": [inverses], "total": {1: "1"}, "ends": "01", "finished": True}
    monkeypatch.setattr(closed_form, "run_solver", lambda *_: report)
    assert list(explained("pdf=2x, low=0, high=1")["closed_form"].values()) == expected


@pytest.mark.parametrize(
    ("joins", "expected"),
    [({}, ["if(x < 1, x/2, if(x < 2, 1/2, (x - 1)/2))", None]), ({"ends": "0535"}, [None, None])],
)
def test_pieces_that_are_joined_wrongly_are_never_shown(monkeypatch, joins, expected):
    report = {
        "cdfs": [["x/2"], ["1/2"], ["(x - 1)/2"]],
        "inverses": [["2U"], None, ["1 + 2U"]],
        "finished": True,
    }
    report |= {"total": {1: "2"}, "ends": "0123", "levels": "0111"} | joins
    monkeypatch.setattr(closed_form, "run_solver", lambda *_: report)
    assert list(explained("pdf=(x < 1) + (x > 2), low=0, high=3")["closed_form"].values()) == expected


@pytest.mark.parametrize(
    ("value", "text"),
    [(0.1, "1/10"), (-1 / 3, "-1/3"), (math.pi / 2, "pi/2"), (2**0.5, "sqrt(2)"), (math.log(2), "ln(2)")],
)
def test_doubles_become_the_numbers_that_were_meant(value, text):
    assert to_text(exact_number(value)) == text


@pytest.mark.parametrize("call", ["exponential", "U^2", "custom(pmf=x, low=1, high=4)"])
def test_other_models_start_no_process(children, call):
    assert rvg_tui.explain(call).to_dict()["closed_form"] == {"cdf": None, "inverse": None}
    assert not children


def test_the_command_starts_one_process_and_keeps_the_seed_s_variates(rvg, children):
    line = 'explain custom pdf="2(1-x)" low=0 high=1 --seed 3'
    assert "F(X) = U gives X = 1 - sqrt(1 - U)" in rvg(line)[1]
    values = [variate["value"] for variate in json.loads(rvg(f"{line} --json")[1])["variates"]]
    assert values == rvg_tui.sample("custom", 5, pdf="2(1-x)", low=0, high=1, seed=3).tolist()
    assert [child.returncode is not None for child in children] == [True]


def test_running_out_of_time_is_not_called_having_no_formula(monkeypatch, children):
    monkeypatch.setattr(limits, "SYMBOLIC_SECONDS", 0.2)
    monkeypatch.setattr(child_process, "_LOADING_SECONDS", 100)
    monkeypatch.setattr(closed_form, "run_solver", lambda _, stop: child_process.run_solver(ENDLESS, stop))
    found = explained("pdf=2x, low=0, high=1")
    assert found["working"] == ["The search for F ran out of time (0.2 s). A formula may exist."]
    assert "the table" in found["variates"][0]["steps"][0]
    assert children[0].returncode == 1  # it ended itself


def test_a_stopped_search_is_not_remembered(children):
    model, stop = model_of("custom", {}), threading.Event()
    stop.set()
    assert closed_form.find_closed_form(model, stop).cdf is None
    assert closed_form.known_closed_form(model) is None
    assert children[0].returncode is not None


def test_the_child_ends_when_its_parent_s_pipe_closes():
    command = [sys.executable, "-m", "rvg_tui.symbolic.solver"]
    with subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE) as child:
        try:
            pickle.dump((ENDLESS, 1000), child.stdin)
            child.stdin.flush()
            assert pickle.load(child.stdout) == {"started": True}
            child.stdin.close()
            assert child.wait(100) == 1
        finally:
            child.kill()


def test_a_script_needs_no_main_guard_and_never_loads_sympy(tmp_path):
    script = tmp_path / "homework.py"
    script.write_text(
        "import sys, rvg_tui, rvg_tui.basics.limits as limits\nlimits.SYMBOLIC_SECONDS = 100\n"
        "print(rvg_tui.explain('custom').to_dict()['closed_form']['inverse'], 'sympy' in sys.modules)"
    )
    said = subprocess.run([sys.executable, script], capture_output=True, text=True, cwd=tmp_path)
    assert (said.stdout, said.stderr) == ("U^(1/3) False\n", "")
