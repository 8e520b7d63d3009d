"""A lesson's file: what is read from it, its mistakes, and the files that its commands may read."""

import json
import os
import shlex

import pytest

from rvg_tui.basics import limits
from rvg_tui.basics.errors import InputError
from rvg_tui.cli import terminal
from rvg_tui.lessons.reader import BUILT_IN, parse_lesson, read_lesson
from rvg_tui.lessons.writer import add_step

NUMBERS = "0.11\n0.52\n0.23\n0.94\n0.35\n0.76\n" * 2


def one_step(command):
    return f"# Title\n\n## Step\n\nWords.\n\n```sh\n{command}\n```\n"  # the command is on line 8


@pytest.fixture
def folder(tmp_path, monkeypatch):
    """The lesson's folder, with data in it and outside it. The commands run from the outer folder."""
    monkeypatch.setattr(terminal, "launch", lambda destination, _: 0)
    for name in ("HOME", "USERPROFILE"):
        monkeypatch.setenv(name, str(tmp_path))
    (tmp_path / "week/data").mkdir(parents=True)
    (tmp_path / "week-2").mkdir()
    for name in ("outside.csv", "week-2/next.csv", "week/data/inside.csv"):
        (tmp_path / name).write_text(NUMBERS)
    return tmp_path / "week"


def test_ordinary_markdown_gives_the_title_the_captions_and_the_commands():
    text = """# Waiting *times*
Read this first.

##\xa0One&nbsp;stage
Most waits are **short**,
see [the book](book.pdf) and `rate`.

1. Hold ↑
- and watch

```sh
# a comment
$ rvg open erlang stages=1 \\
    --pin "exponential(rate=1)"  # another
```

Words alone
-----------
<b>$(date)</b>
"""
    lesson = parse_lesson(text, "a.md")
    first, second = lesson.steps
    assert (lesson.title, first.title, first.line) == ("Waiting times", "One stage", 13)
    caption = ["Read this first.", "Most waits are short, see the book and rate.", "1. Hold ↑", "• and watch"]
    assert first.paragraphs == caption
    assert first.arguments == ["erlang", "stages=1", "--pin", "exponential(rate=1)"]
    assert (second.title, second.paragraphs, second.arguments) == ("Words alone", ["<b>$(date)</b>"], [])


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_a_file_saved_on_windows_reads_the_same(tmp_path, encoding):
    (tmp_path / "a.md").write_text(one_step("rvg open \\\n  normal"), encoding, newline="\r\n")
    (step,) = read_lesson(str(tmp_path / "a.md")).steps
    assert (step.arguments, step.line) == (["normal"], 8)


@pytest.mark.parametrize(
    ("text", "line", "problem"),
    [
        (one_step("touch made"), 8, "must be rvg open"),
        (one_step("rvg sample normal -o made.csv"), 8, "must be rvg open"),
        (one_step("rvg open"), 8, "what to open"),
        (one_step("rvg open normal -o made.csv"), 8, "No such option"),
        (one_step("rvg open normal > made"), 8, "name=value"),
        (one_step("rvg open normal && touch made"), 8, "name=value"),
        (one_step("rvg open normal 'sd=$(touch made)'"), 8, "sd"),
        (one_step("rvg open normal --help"), 8, "opens no screen"),
        (one_step("rvg open normal --ascii"), 8, "opens no screen"),
        (one_step("rvg open normal sd=-1"), 8, "sd must be"),
        (one_step("rvg open normal --view nowhere"), 8, "unknown view"),
        (one_step("rvg open 'normal"), 8, "never closed"),
        (one_step("rvg open normal\n\nrvg open gamma"), 10, "one command"),
        ("# Title\n```\nrvg open normal\n```", 2, "belongs in a step"),
        ("# Title\nNo steps.", 1, "needs a step"),
        ("## Step\n" * (limits.LESSON_STEPS + 1), limits.LESSON_STEPS + 1, "at most 100 steps"),
        ("## Step\n\ncaf\udce9", 3, "UTF-8"),
    ],
    ids=lambda value: str(value)[-40:],
)
def test_a_mistake_names_its_line_and_nothing_is_written(rvg, tmp_path, text, line, problem):
    (tmp_path / "a.md").write_text(text, "utf-8", "surrogateescape")
    status, out, err = rvg("lesson a.md --check")
    assert (status, out) == (2, "")
    assert err.startswith(f"rvg: a.md, line {line}: ")
    assert problem in err
    assert os.listdir(tmp_path) == ["a.md"]


@pytest.mark.parametrize(
    ("line", "problem"),
    [
        ("large.md", "at most 100,000 bytes"),
        (".", "ordinary file"),
        ("tuor", "Did you mean tour?"),
        ("tour --step 99", "from 1 to 7"),
        ("--check", "named"),
    ],
)
def test_a_lesson_that_cannot_be_had_is_refused(rvg, tmp_path, line, problem):
    (tmp_path / "large.md").write_text("## Step\n" + "a" * limits.LESSON_BYTES)
    status, _, err = rvg(f"lesson {line}")
    assert status == 2
    assert problem in err


def test_a_missing_lesson_is_a_failed_read(rvg):
    assert rvg("lesson a.md") == (1, "", "rvg: cannot read 'a.md': no such file or directory\n")


def test_the_list_has_every_built_in_lesson(rvg):
    status, out, _ = rvg("lesson")
    assert (status, [line.split()[0] for line in out.splitlines()[1:-2]]) == (0, list(BUILT_IN))


WAYS_TO_A_FILE = [
    "fit FILE",
    "check FILE uniform",
    "empirical file=FILE",
    "exponential --uniforms FILE",
    "generator --uniforms FILE",
    "saved.json",
    "'2 * mean(abs(resample(file=\"FILE\")), times=2)'",
    "uniform --pin 'resample(file=\"FILE\")'",
    "uniform --against 'resample(file=\"FILE\")'",
    "means 'of=resample(file=\"FILE\")'",
]
INSIDE_AN_EXPRESSION = [
    "'2 * max(truncate(empirical(file=\"FILE\"), low=0), times=2)'",
    "'mixture' 'components=0.5*normal + 0.5*empirical(file=\"FILE\")'",
    "uniform --against 'empirical(file=\"FILE\")'",
    "uniform --pin 'empirical(file=\"FILE\")'",
    "means 'of=empirical(file=\"FILE\")'",
]


def refusal_of(rvg, folder, way, file):
    saved = {"format": 1, "result": "fit", "file": file, "file_options": {}, "fits": [], "kind": "continuous"}
    saved |= {"alpha": 0.05, "seed": 1}
    (folder / "saved.json").write_text(json.dumps(saved))
    words = [word.replace("FILE", file) for word in shlex.split(way)]
    (folder / "a.md").write_text(one_step(f"rvg open {shlex.join(words)}"))
    status, _, err = rvg("lesson week/a.md")
    assert status == 2 * bool(err)
    return err


@pytest.mark.parametrize("way", WAYS_TO_A_FILE)
def test_every_way_to_a_file_starts_in_the_lesson_s_folder_and_stays_there(rvg, folder, way):
    assert refusal_of(rvg, folder, way, "data/inside.csv") == ""
    for file in ("../outside.csv", "outside.csv"):
        err = refusal_of(rvg, folder, way, file)
        assert "line 8: " in err
        assert "its own folder" in err
    assert rvg("sample empirical file=outside.csv -n 1")[0] == 0  # the limit ends with the lesson


@pytest.mark.parametrize("way", INSIDE_AN_EXPRESSION)
def test_a_file_outside_is_refused_at_any_depth(rvg, folder, way):
    err = refusal_of(rvg, folder, way, "../outside.csv")
    assert "its own folder" in err or "file= cannot be used" in err


@pytest.mark.skipif(os.name != "posix", reason="links and named pipes")
@pytest.mark.parametrize("way", ["fit FILE", "exponential --uniforms FILE"])
@pytest.mark.parametrize(
    "file",
    ["-", "~/outside.csv", "ABSOLUTE", "data/../../outside.csv", "../week-2/next.csv", "link.csv",
     "up/outside.csv", "loop", "pipe", "data", "C:data.csv"],
)  # fmt: skip
def test_no_kind_of_path_leads_out(rvg, folder, way, file):
    (folder / "link.csv").symlink_to("../outside.csv")
    (folder / "up").symlink_to("..")
    (folder / "loop").symlink_to("loop")
    os.mkfifo(folder / "pipe")
    file = file.replace("ABSOLUTE", str(folder.parent / "outside.csv"))
    assert "its own folder" in refusal_of(rvg, folder, way, file)


@pytest.mark.slow
def test_the_check_finds_what_shows_only_once_the_screen_is_at_work(rvg, tmp_path):
    steps = one_step("rvg open normal") + "## Text\n" + "## Two\n```\nrvg open poisson --of 'X >'\n```\n"
    (tmp_path / "a.md").write_text(steps)
    status, _, err = rvg("lesson a.md --check")
    assert (status, err[:20]) == (2, "rvg: a.md, line 13: ")
    (tmp_path / "a.md").write_text(steps.replace("X >", "X > 2"))
    assert rvg("lesson a.md --check") == (0, "Title: 3 steps, and each opens.\n", "")


def test_an_added_step_reads_back_as_it_was_given(folder, monkeypatch):
    monkeypatch.chdir(folder.parent)
    title, caption = "2*U*3 #", "- `a` [b](c) <d> &amp; ```"
    add_step("week/a.md", title, caption, ["formula", "of=U # 'x'"], id)
    add_step("week/a.md", "Data", "", ["empirical", "file=week/data/inside.csv"], id)
    first, second = read_lesson("week/a.md").steps
    assert (first.title, first.paragraphs, first.arguments) == (title, [caption], ["formula", "of=U # 'x'"])
    assert second.arguments == ["empirical", "file=data/inside.csv"]


@pytest.mark.parametrize(("name", "text"), [("a.csv", "1\n"), ("a.md", "## Step\n~~~\n")])
def test_a_step_is_not_added_to_what_would_not_be_a_lesson(tmp_path, name, text):
    (tmp_path / name).write_text(text)
    with pytest.raises(InputError):
        add_step(str(tmp_path / name), "Title", "", ["normal"], id)
    assert (tmp_path / name).read_text() == text
