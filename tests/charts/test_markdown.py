"""Work to hand in: read back through a Markdown parser, and repeated by its own command."""

import math
import re
import shlex

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from markdown_it import MarkdownIt

import rvg_tui
from rvg_tui.charts.markdown import rows_markdown
from rvg_tui.charts.picture import UNWRAPPED, paragraph, table
from rvg_tui.charts.remarks import warning_rows
from rvg_tui.files.write.markdown import save_markdown
from tests.support.driving import opened_by, running
from tests.support.known import DATA

AIRCONDIT = shlex.quote(str(DATA / "aircondit.csv"))
PARSER = MarkdownIt("commonmark").enable(["table", "strikethrough"])
PNG = b"\x89PNG one\0\0\0\0IEND\xaeB`\x82"
pytestmark = pytest.mark.usefixtures("small_figures")
PIECES = [*"\\`*_[]()<>|&~$!#@^-+=.: 1a;/", "<b>", "&amp;", "http://", "www.", "---", "1. ", "]("]


@pytest.fixture(autouse=True)
def in_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def read(path="work.md"):
    with open(path, encoding="utf-8") as file:
        return file.read()


@settings(derandomize=True, max_examples=150, deadline=None)
@given(st.lists(st.sampled_from(PIECES), min_size=1, max_size=7).map("".join).map(str.strip).filter(bool))
def test_any_text_is_read_back_as_that_text(text):
    rows = paragraph(text, UNWRAPPED) + table(["a", "b"], [[text, "c"]]) + paragraph(text, UNWRAPPED)
    tokens = PARSER.parse(rows_markdown(rows))
    inline = [token.children for token in tokens if token.type == "inline"]
    assert [[(each.type, each.content) for each in children] for children in inline] == [
        [("text", each)] for each in (text, "a", "b", text, "c", text)
    ]
    assert [token.tag for token in tokens if token.level == 0] == ["p", "p", "table", "table", "p", "p"]


def test_a_warning_stands_out():
    assert rows_markdown(warning_rows(["Too *few*."], UNWRAPPED)) == r"> **Warning:** Too \*few\*."


def test_only_its_own_unchanged_figure_is_replaced(tmp_path):
    def save():
        return save_markdown("my work.md", lambda link: link, PNG)

    assert (save(), save(), read("my work.md")) == ("my work.png", "my work.png", "my%20work.png")
    edited = (tmp_path / "my work.png").read_bytes().replace(b"one", b"two")
    (tmp_path / "my work.png").write_bytes(edited)
    (tmp_path / "my work-2.png").write_bytes(PNG)
    assert (save(), save(), read("my work.md")) == ("my work-3.png", "my work-3.png", "my%20work-3.png")
    assert [(tmp_path / f"my work{end}.png").read_bytes() for end in ("", "-2")] == [edited, PNG]


@pytest.mark.slow
@pytest.mark.parametrize(
    ("line", "phrases"),
    [
        (
            "explain custom pdf=2(1-x) low=0 high=1 --uniforms 0.19,0.75",
            ["Given uniforms: 0.19, 0.75.", "2x - x^2", "1 - sqrt(1 - U)", "Variate 2 = 0.5"],
        ),
        (
            "explain 'A = sample(normal, times=8); B = sample(normal, times=8); mean(A) - mean(B) + 7' -n 1",
            ["In full: A = sample(normal, times=8); B = sample(normal, times=8); mean(A) - mean(B) + 7"],
        ),
        (
            "report bernoulli p=0.5 --uniforms 0.1,0.9,0.8,0.7 --view cdf --pin geometric",
            ["| theory | 0.5 |"],
        ),
        ("probability exponential rate=2 --of 'X > 5 | X > 2'", [rf"2) | {math.exp(-6):.5g} |"]),
        ("check counts.csv poisson rate=1", ["| value | count |", "| 1 | 14 |"]),
        ("fit counts.csv poisson", ["| 1 | 14 |", "| cell | observed | expected |"]),
        ("repeat normal -n 20 --times 7", ["of 7 runs rejected"]),
        (
            f"fit {AIRCONDIT} exponential --column hours",
            [f"| rate | {24 / 1539:.5g} |", "Consistent"],
        ),
        ("generator a=5 c=1 m=8 --seed 1 -n 50", ["| 2 | 7 | 0.87500000 |", "Period 8"]),
        ("arrivals rate=2 --uniforms 0.62,0.15", ["1. U = 0.6200", f"{-math.log(0.38) / 2:.4f}"]),
        ("means exponential k=4 -n 50", ["| normal limit | 1 | 0.25 | 0.5 |"]),
    ],
    ids=lambda value: value.split()[0] if isinstance(value, str) else "",
)
def test_a_command_writes_work_that_its_own_command_writes_again(rvg, tmp_path, monkeypatch, line, phrases):
    from matplotlib.image import imread

    (tmp_path / "counts.csv").write_text("value,count\n0,10\n1,14\n2,8\n3+,5\n")
    assert rvg(f"{line} -o work.md")[0] == 0
    work = read()
    assert [phrase for phrase in phrases if phrase not in work] == []
    assert work.startswith("# ") and "](work.png)" in work and not re.search("[█─⠁-⣿]", work)
    assert imread(tmp_path / "work.png").std() > 0
    (command,) = (token.content for token in PARSER.parse(work) if token.type == "fence")
    # Only the text is compared, so the second figure is described and not rendered.
    monkeypatch.setattr("rvg_tui.charts.figure.write_figure", lambda file, *described: file.write(PNG))
    assert rvg(shlex.join([*shlex.split(command)[1:], "-o", "work.md"]))[0] == 0
    assert read() == work


@pytest.mark.slow
def test_python_writes_what_the_command_does(rvg):
    rvg_tui.report("categorical", 9, seed=1, values=["<b>", "a|b"]).save("work.md", "cdf")
    work = read()
    assert rvg("report categorical 'values=<b>,a|b' -n 9 --seed 1 --view cdf -o work.md")[0] == 0
    assert read() == work and "<b>" not in PARSER.render(work)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("line", "phrase"),
    [
        ("exponential --uniforms 0.5,0.2,0.75 --view steps", f"Variate 3 = {math.log(4):.6f}"),
        ("poisson --view tests", "| cell | observed | expected |"),
        ("poisson -n 40 --view values", "\n| 40 | "),
        (f"fit {AIRCONDIT} --column hours --choose gamma", " gamma --"),
        ("'sin(U1+U2)*U1' -n 20 --view qq", "--method inversion\n"),
        ("uniform --of 'X < 0.25'", "| P(X < 0.25) | 0.25000 | 0.2"),
        ("generator a=5 c=1 m=8 --seed 1 --view states", "| 2 | 7 | 0.87500000 |"),
    ],
)
async def test_the_app_saves_what_its_view_shows(line, phrase):
    async with running(opened_by(line)) as app:
        await app.press("ctrl+s")
        await app.type("work.md", "enter")
    assert phrase in read() and "](work.png)" in read() and "rvg open " in read()
