"""The menu: finding an entry by keys, by mouse, by name and by use."""

import pytest

from rvg_tui.app.destination import Destination
from rvg_tui.app.menu import grid as menu_grid
from rvg_tui.app.menu_entries import DISTRIBUTIONS, ENTRIES, GROUP_ORDER, LABS, DistributionEntry
from rvg_tui.app.menu_search import find_entries
from tests.support.driving import running


@pytest.mark.parametrize(
    ("typed", "name"),
    [
        ("1", "bernoulli"),
        ("10", "gamma"),
        ("30", "multinormal"),
        ("gam", "gamma"),
        ("normal", "normal"),
        ("geo", "geometric"),
        ("f", "f"),
        ("pascal", "negative-binomial"),
        ("Chi Square", "chi-square"),
        ("poison", "poisson"),
        ("randu", "generator"),
        ("waiting time", "exponential"),
        ("Waiting times", "exponential"),
        ("coin", "bernoulli"),
        ("measurements shall", "fit"),
        ("dice + dice", "formula"),
        ("standard normal", "normal"),
        ("the negative binomial distribution", "negative-binomial"),
        ("number of heads", "binomial"),
        ("z", "normal"),
        ("z-score", "normal"),
        ("exam scores", "normal"),
        ("wait for a bus", "exponential"),
        ("bus", "poisson"),
        ("N(100,15)", "normal"),
        ("2*normal(0,1)", "formula"),
        ("exp(U)", "formula"),
        ("my results/normal.JSON", "reopen"),
        ("q", "quit"),
        ("exit", "quit"),
        ("qua", "quadratic"),
        ("help", "help"),
    ],
)
def test_typing_finds_an_entry(typed, name):
    entry = find_entries(typed)[0]
    assert getattr(entry, "screen", entry).name == name


def test_every_entry_leads_the_matches_for_its_own_title_and_is_among_those_for_its_uses():
    for entry in ENTRIES:
        assert find_entries(entry.title)[0] is entry
        assert all(entry in find_entries(use) for use in entry.uses)


async def test_the_arrows_reach_each_of_many_entries_with_the_labs_in_sight(monkeypatch):
    more = [
        DistributionEntry("normal", f"Extra {number}", str(number), GROUP_ORDER[1])
        for number in range(70, 100)
    ]
    monkeypatch.setattr(menu_grid, "ENTRIES", (*DISTRIBUTIONS, *more, *LABS))
    async with running() as app:
        grid, seen = app.page.grid, set()
        with grid.prevent(grid.Moved):  # the previews would only take time
            for _ in menu_grid.ENTRIES:
                grid.move(right=1)
                text = "\n".join(grid.render_line(y).text for y in range(grid.size.height))
                assert grid.chosen.title[:15] in text
                assert all(lab.title in text for lab in LABS)
                seen.add(grid.chosen)
    assert seen == set(menu_grid.ENTRIES)


@pytest.mark.slow
async def test_typing_filters_and_escape_returns_to_the_entry_used():
    async with running() as app:
        await app.until(lambda: "█" in app.text)  # the outline is loaded after the first frame
        assert all(title in app.text for title in ("Discrete", "Continuous", "Your own", "Labs"))
        await app.type("waiting time")
        assert "Erlang" in app.text
        assert "Cauchy" not in app.text
        assert all(lab.title in app.text for lab in LABS)
        await app.type("zzz", "enter")
        assert "Nothing has that name" in app.text
        await app.press("escape")
        await app.type("rayl", "enter")
        await app.press("escape")
        assert "─ Rayleigh ─" in app.text
        assert "number 27" in app.text
        assert "Your own" in app.text
        await app.press("shift+tab")
        assert app.page.grid.chosen.name == "bernoulli"


@pytest.mark.slow
async def test_a_click_chooses_and_a_second_opens():
    async with running(Destination("weibull")) as app:
        await app.press("escape")
        assert "─ Weibull ─" in app.text
        await app.click("Exponential")
        assert "─ Exponential ─" in app.text
        await app.click("Exponential  ")
        assert "Exponential(rate 1), n = 1,000" in app.text


def test_a_word_in_a_story_does_not_pad_the_matches():
    assert "laplace" not in [entry.name for entry in find_entries("coin")]


@pytest.mark.slow
async def test_a_textbook_s_notation_opens_its_law_and_a_saved_result_reopens():
    async with running() as app:
        await app.type("central limit")
        assert "Sample means" in "".join(line[:46] for line in app.text.splitlines()[:7])
        await app.press("escape")
        await app.type("N(100,15)", "enter")
        assert "Read as mean 100, sd 15." in app.words
        await app.press("ctrl+s")
        await app.type("iq.json", "enter")
        await app.until(lambda: "To reopen it" in app.words)
        await app.press("escape")
        await app.type("q.json", "enter")
        assert "Not opened" in app.words
        await app.press("escape")
        await app.type("iq.json", "enter")
        assert "Normal(mean 100, sd 15), n = 1,000" in app.text


async def test_help_and_quit_can_be_typed():
    async with running() as app:
        await app.type("help", "enter")
        assert "rvg draws random variates" in app.text
        await app.press("escape")
        await app.type("quit")
        await app.send("enter")
        assert app.app.return_code == 0
