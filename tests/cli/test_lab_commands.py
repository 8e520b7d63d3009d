"""What follows from a lab's declaration: one parser, a command that reproduces, a file that opens."""

import io
import json
import shlex
import subprocess
import sys

import pytest

import rvg_tui
from rvg_tui.app.opening.labs import opening_texts, with_kept
from rvg_tui.cli import terminal
from rvg_tui.labs.index import LABS, load_lab
from tests.support.commands import document

TEN = ".1,.52,.33,.94,.75,.06,.47,.88,.29,0.6"
LINES = [
    "generator randu -n 1000 --seed 5 --alpha 0.1 --antithetic",
    "generator a=9 c=5 m=32 -n 1000 --seed 35 --states 3 --at 1000 --intervals 8 lag=5 start=3",
    "generator tausworthe r=3 q=5 bits=4 -n 1000 --seed 31",
    f"generator --uniforms {TEN}",
    "arrivals lambda=3 horizon=5 interval=0.5 --seed 1 --source minstd --antithetic",
    'arrivals rate="2 + sin(t)" horizon=5 bound=4 --seed 1',
    f"arrivals rate=4 --uniforms {TEN}",
    f"arrivals rate=t bound=9 --uniforms {TEN} --antithetic",
    "means gamma shape=2 k=3 -n 50 --seed 1 --alpha 0.2 --antithetic",
]


@pytest.fixture
def opened(rvg, monkeypatch):
    """The destination that `rvg open` would start the app on."""

    def call(line):
        destinations = []
        monkeypatch.setattr(terminal, "launch", lambda destination, _: destinations.append(destination) or 0)
        monkeypatch.setattr(terminal, "take_keyboard", lambda: None)
        assert rvg(f"open {line}") == (0, "", "")
        return destinations[0]

    return call


def studied(destination):
    lab = load_lab(destination.name)
    texts = {name: text for name, text in opening_texts(lab, destination.texts).items() if text}
    if "uniforms" in texts:
        texts.pop("seed", None)
    return json.loads(json.dumps(lab.study(with_kept(texts, destination.dataset)).to_dict()))


@pytest.mark.parametrize("line", LINES)
def test_the_command_the_app_and_the_saved_file_give_one_result(line, rvg, opened, tmp_path):
    found = document(rvg, line)
    assert found["result"] == line.split()[0]
    assert document(rvg, found["command"].removeprefix("rvg ")) == found
    assert rvg(f"{line} -o saved.json")[0] == 0
    for destination in (opened(line), opened("saved.json")):
        again = studied(destination)
        assert again | {"notes": found["notes"]} == found  # each front end words its own advice


@pytest.mark.parametrize(
    ("words", "message"),
    [
        ("arrivals rate=2 lambda=3", "rate is given twice: '2' and '3'"),
        ("arrivals alpha=0.1 --alpha 0.2", "alpha is given twice"),
        ("arrivals horizn=2", "Did you mean horizon?"),
        ("arrivals 2", "name=value"),
        ("arrivals rate=2 horizon=1 interval=3", "interval must be"),
        ("arrivals --uniforms 0.5 --seed 1", "take the place of a seed"),
        ("generator randu --source minstd", "source is given twice"),
        ("generator randu a=5 m=16", "not both"),
        ("generator minstd --seed 0", "for source minstd"),
        ("means cauchy of=normal", "of is given twice"),
        ("means k=0", "k must be"),
    ],
)
def test_a_lab_s_command_and_open_refuse_alike(words, message, rvg):
    status, out, err = rvg(words)
    assert (status, out, message in err) == (2, "", True)
    assert rvg(f"open {words}") == (status, out, err)


def test_python_has_the_same_parser(rvg):
    with pytest.raises(rvg_tui.InputError, match="rate is given twice"):
        rvg_tui.arrivals(rate=2, **{"lambda": 3})
    assert rvg_tui.means("beta", 3, 20, seed=1).to_dict() == document(rvg, "means beta k=3 -n 20 --seed 1")


@pytest.mark.parametrize(
    "words", ["a=5 c=3 m=16", "lcg a=5 c=3 m=16", "'lcg(a=5, c=3, m=16)'", "a=5, c=3, m=16"]
)
def test_constants_are_taken_in_every_form(words, rvg):
    assert document(rvg, f"generator {words} -n 1000")["source"] == "lcg(a=5, c=3, m=16)"


@pytest.mark.parametrize("name", LABS)
def test_the_examples_in_a_lab_s_help_run(name, rvg, opened, tmp_path):
    (tmp_path / "numbers.txt").write_text("\n".join(map(str, rvg_tui.uniforms(600, seed=1))))
    for line in load_lab(name).usage.strip().split("\n\n")[-1].splitlines():
        words = shlex.split(line)[1:]
        if words[0] == "open":
            assert opened(shlex.join(words[1:])).name == name
        else:
            status, out, _ = rvg(shlex.join(words))
            assert (status, bool(out)) == (0, True)


def test_saved_uniforms_open_on_their_states(rvg, opened, tmp_path):
    assert rvg("uniforms -n 5 --seed 3 -o u.json")[0] == 0
    saved = json.loads((tmp_path / "u.json").read_text())
    for content in (saved, {key: value for key, value in saved.items() if key != "result"}):
        (tmp_path / "u.json").write_text(json.dumps(content))
        destination = opened("u.json")
        assert (destination.view, studied(destination)["uniforms"]) == ("states", saved["values"])


def test_numbers_are_read_from_a_pipe_and_kept_whole(rvg, opened, monkeypatch):
    values = [0.0, *rvg_tui.uniforms(999, seed=1).tolist()]

    def pipe():
        monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO("\n".join(map(str, values)).encode())))

    pipe()
    assert rvg("generator --uniforms - -o piped.json")[0] == 0
    pipe()
    for destination in (opened("generator --uniforms -"), opened("piped.json")):
        assert studied(destination)["uniforms"] == values
        assert destination.texts["uniforms"] == "the 1,000 that you gave"


def test_arrivals_print_only_times_and_tell_their_steps_apart(rvg):
    status, out, err = rvg("arrivals rate=4 horizon=0.5 --uniforms 0.62,0.15,0.88,0.47")
    assert (status, [*map(float, out.split())]) == (0, pytest.approx([0.24190, 0.28253], abs=5e-6))
    assert all(part in err for part in ("−ln(1 − 0.1500)/4 = 0.0406", "1 left over", "--antithetic"))
    assert "seed" not in err


@pytest.mark.parametrize(("switch", "first"), [("", 1 / 64), ("--antithetic", 63 / 64)])
def test_uniforms_keep_their_half_step_and_say_so_on_standard_error(switch, first, rvg):
    status, out, err = rvg(f"uniforms --source lcg(a=9,c=5,m=32) --seed 35 -n 2 {switch}")
    assert (status, float(out.split()[0])) == (0, first)
    assert "35 mod 32 = 3" in err and "0.015625" in err
    assert rvg(f"uniforms --source lcg(a=9,c=5,m=32) --seed 0 -n 31 {switch}")[2] == ""


def test_the_index_of_labs_loads_no_numpy():
    code = "import sys, rvg_tui.labs.index; sys.exit('numpy' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", code], check=False).returncode == 0
