"""The public functions' docstrings: each names every argument, and its examples run."""

import doctest
import inspect
import re

import pytest

import rvg_tui


@pytest.mark.parametrize("name", rvg_tui.__all__)
def test_the_examples_give_what_they_show(name):
    public = getattr(rvg_tui, name)
    examples = doctest.DocTestParser().get_doctest(inspect.getdoc(public), {name: public}, name, None, None)
    failed, attempted = doctest.DocTestRunner(verbose=False).run(examples)
    assert attempted
    assert not failed


@pytest.mark.parametrize("name", rvg_tui.__all__)
def test_every_argument_is_described(name):
    public = getattr(rvg_tui, name)
    section = inspect.getdoc(public).split("Parameters\n----------\n")[1].split("\n\n")[0]
    headings = re.findall(r"(?m)^\**(\w[\w, ]*?)(?: :|$)", section)
    assert ", ".join(headings).split(", ") == list(inspect.signature(public).parameters)
