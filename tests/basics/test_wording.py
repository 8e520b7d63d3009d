"""Each front end speaks its own words, and the layers below them speak none."""

import ast
import re
from pathlib import Path

import pytest

import rvg_tui
from rvg_tui.app.wording import AppWording
from rvg_tui.basics.wording import using_wording
from rvg_tui.cli.dispatch import COMMANDS

PACKAGE = Path(rvg_tui.__file__).parent
FRONT_END_WORDS = re.compile(rf"(?<![\w-])--[a-z]{{2}}|\brvg ({'|'.join(COMMANDS)})\b|Ctrl\+|file=-")


def messages(source):
    """Every string but the docstrings, and a lab's help for its command."""
    nodes = list(ast.walk(ast.parse(source)))
    spared = [
        each.value for each in nodes if isinstance(each, ast.Expr) or getattr(each, "arg", "") == "usage"
    ]
    return [str(each.value) for each in nodes if isinstance(each, ast.Constant) and each not in spared]


def test_nothing_below_the_charts_names_a_flag_a_command_or_a_key():
    assert FRONT_END_WORDS.search(*messages('"""Use --kind."""\nadvice = "use --kind continuous"'))
    found = [
        (path.name, text)
        for path in PACKAGE.glob("*/**/*.py")
        # A lesson is made of commands, and Python has no way to open one.
        if path.relative_to(PACKAGE).parts[0] not in ("cli", "app", "charts", "lessons")
        for text in messages(path.read_text(encoding="utf-8"))
        if FRONT_END_WORDS.search(text)
    ]
    assert found == []


def test_one_piece_of_advice_is_a_flag_a_field_or_an_argument(rvg):
    def last_step():
        return rvg_tui.explain("exponential", uniforms=[0.62]).to_dict()["variates"][0]["steps"][-1]

    assert "use --antithetic." in rvg("explain exponential --uniforms 0.62")[1]
    assert last_step().endswith("use antithetic=True.")
    with using_wording(AppWording()):
        assert "in the Antithetic field" in last_step()


def test_an_error_names_the_setting_in_the_caller_s_words(rvg):
    assert "use -n." in rvg("sample normal N=5")[2]
    with pytest.raises(rvg_tui.InputError, match="use size="):
        rvg_tui.sample("normal", N=5)
    with using_wording(AppWording()), pytest.raises(rvg_tui.InputError, match="the Sample count field"):
        rvg_tui.sample("normal", N=5)
