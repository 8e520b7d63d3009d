"""The manual: its generated page is current, its links lead somewhere, and its examples run."""

import re
import runpy
import shlex
from pathlib import Path

import pytest

from rvg_tui.cli.entry import run
from tests.tools import reference

ROOT = Path(__file__).parents[1]
PAGES = {
    path: path.read_text(encoding="utf-8") for path in [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]
}
COURSEWORK = PAGES[ROOT / "docs/coursework.md"]
SESSIONS = re.findall(r"(?s)```console\n\$ rvg (.*?)\n(.*?)```", "".join(PAGES.values()))
EXERCISES = re.findall(r"(?m)^\|.*? \| `rvg (.*?)` \| (.*) \|$", COURSEWORK)


def test_the_reference_page_is_current():
    assert PAGES[reference.PAGE] == reference.page(), "run: python -m tests.tools.reference"


@pytest.mark.parametrize("path", PAGES, ids=lambda path: path.name)
def test_links_lead_somewhere(path):
    prose = re.sub(r"(?s)```.*?```", "", PAGES[path])
    for file, heading in re.findall(r"\]\(([\w./-]+)#?([\w-]*)\)", prose):
        target = (path.parent / file).resolve()
        assert target.exists()
        assert not heading or f"# {heading.replace('-', ' ')}\n" in PAGES[target].lower()


@pytest.mark.parametrize("page", ["README.md", "docs/commands.md"])
def test_python_examples_run(page, tmp_path, capsys):
    (code,) = re.findall(r"(?s)```python\n(.*?)```", PAGES[ROOT / page])
    (tmp_path / "example.py").write_text(code, encoding="utf-8")
    runpy.run_path(str(tmp_path / "example.py"))
    assert "consistent" in capsys.readouterr().out.lower()


@pytest.mark.parametrize("line", re.findall(r"(?m)^rvg (.*?) +#", PAGES[ROOT / "README.md"]))
def test_the_readme_s_commands_run(line, monkeypatch, capsys):
    monkeypatch.chdir(ROOT)
    assert run(shlex.split(line)) == 0
    assert capsys.readouterr().out


@pytest.mark.parametrize(("line", "shown"), SESSIONS, ids=[line for line, _ in SESSIONS])
def test_what_a_page_shows_is_what_is_printed(rvg, line, shown):
    _, out, err = rvg(line.replace("tests/data", "DATA"))
    said = " ".join(f"{out} {err}".split())
    assert [part for part in shown.split("…") if " ".join(part.split()) not in said] == [], said


@pytest.mark.parametrize(("line", "answer"), EXERCISES, ids=[line for line, _ in EXERCISES])
def test_the_coursework_gets_its_answers(rvg, tmp_path, line, answer):
    """The page's answers were worked out by hand and with SciPy."""
    for name, content in re.findall(r"(?s)`(\w+\.csv)`:\n\n```csv\n(.*?)```", COURSEWORK):
        (tmp_path / name).write_text(content, encoding="utf-8")
    status, out, err = rvg(line.replace("\\|", "|"))
    said, phrases = " ".join(f"{out} {err}".split()), re.findall("`(.*?)`", answer)
    assert (status, bool(phrases)) == (0, True), err
    assert [phrase for phrase in phrases if phrase not in said] == [], said


@pytest.mark.slow
def test_the_classroom_page_s_lesson_opens(rvg, tmp_path):
    (lesson,) = re.findall(r"(?s)````markdown\n(.*?)````", PAGES[ROOT / "docs/classroom.md"])
    (tmp_path / "waits.md").write_text(lesson, encoding="utf-8")
    assert rvg("lesson waits.md --check") == (0, "Waiting times: 2 steps, and each opens.\n", "")
