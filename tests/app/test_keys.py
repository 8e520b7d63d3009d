"""The keys that every screen shares, the help and the palette."""

import pkgutil
from importlib import import_module

import pytest
from textual.message_pump import MessagePump

import rvg_tui.app
from rvg_tui.app.destination import Destination
from rvg_tui.app.keys import key_name
from rvg_tui.app.menu_entries import LABS
from rvg_tui.app.screens.help import HelpScreen
from rvg_tui.basics import shells
from rvg_tui.distributions.catalogue import find
from rvg_tui.experiment.dataset import dataset_of
from tests.support.driving import running

# VS Code, tmux and browsers keep these for themselves.
TAKEN = {"f1", "f3", "f5", "f6", *(f"ctrl+{letter}" for letter in "pqbtnwefgk")}


@pytest.mark.slow
@pytest.mark.parametrize(
    "destination",
    [
        Destination("mixture"),
        *(Destination(lab.name) for lab in LABS),
        Destination("fit", dataset=dataset_of([0, 1, 1, 3, 2])),
    ],
    ids=lambda destination: destination.name,
)
async def test_every_action_and_view_has_a_route_that_no_terminal_takes(destination):
    async with running(destination) as app:
        footer = app.text.splitlines()[-1]
        assert all(part in footer for part in ("Tab ", "^X More", "^D Quit"))
        offered = {command.title for command in app.page.commands()}
        for _, binding in app.page.documented_bindings():
            if set(binding.key.split(",")) <= TAKEN:
                assert binding.tooltip in offered, key_name(binding)
        assert {f"View: {view.title}" for view in getattr(app.page, "views", ())} <= offered


@pytest.mark.slow
async def test_the_palette_reaches_actions_fields_and_views_of_other_screens():
    async with running(Destination("gamma")) as app:
        await app.choose("new seed")
        assert app.page.form["seed"].text != "42"
        await app.choose("qq")
        assert app.page.view.name == "qq"
        await app.choose("bins")
        assert app.page.form["bins"].editor.has_focus
        await app.choose("triples")
        assert (app.page.destination.name, app.page.view.name) == ("generator", "triples")
        await app.press("escape")
        await app.choose("cdf")
        assert (app.page.destination.name, app.page.view.name) == ("normal", "cdf")


@pytest.mark.slow
async def test_help_has_the_user_s_values_the_keys_and_relatives_that_open():
    async with running(Destination("gamma", {"shape": "3", "scale": "2"}), (120, 60)) as app:
        await app.press("question_mark")
        assert "rgamma(1000, shape=3.0, rate=0.5)" in app.text
        await app.press("tab")
        assert "Ctrl+R Draw a new seed" in app.words
        await app.press("tab")
        formula = next(iter(find("gamma").relatives))
        assert f"1 {formula[:20]}" in app.text
        await app.press("1")
        assert app.page.destination == Destination("formula", {"of": formula})
        assert app.page.result
        await app.press("escape", "ctrl+l")
        assert app.page.form["shape"].text == "3"
        assert not app.app.current_theme.dark


@pytest.mark.slow
async def test_a_question_mark_is_text_only_in_a_name():
    async with running(Destination("categorical")) as app:
        for name in ("size", "method", "against"):
            field = app.page.form[name]
            app.page.form.go_to(field)
            await app.press("question_mark")
            assert isinstance(app.page, HelpScreen)
            await app.press("question_mark")
            assert "?" not in field.text
        await app.fill(values="yes,no?")
        assert app.page.form["values"].text == "yes,no?"


@pytest.mark.slow
async def test_ctrl_c_copies_a_selection_and_q_asks_before_it_quits():
    async with running(Destination("normal", {"size": "250"})) as app:
        await app.press("ctrl+c")
        assert (app.app.clipboard, app.app.return_code) == ("250", None)
        await app.press("q")
        assert "Quit rvg?" in app.text
        await app.press("escape")
        assert app.page.form["size"].text == "250"
        await app.type("sq")
        assert app.page.form["size"].text == "sq"
        await app.press("tab", "q")
        await app.send("q")
        assert app.app.return_code == 0


@pytest.mark.slow
async def test_the_arrows_move_along_the_tabs_and_down_into_the_view():
    async with running(Destination("normal")) as app:
        first, second, *_, last = app.page.views
        await app.press("shift+tab", "right")
        assert app.page.view is second
        await app.press("left")
        await app.press("left")
        assert app.page.view is last
        await app.press("right")
        await app.press("down", "up")
        assert app.page.view is first
        assert "n = 2,000" in app.text
        await app.click("^T View")
        assert app.page.view is second


@pytest.mark.slow
async def test_a_long_command_is_shown_as_the_user_s_shell_continues_it(monkeypatch):
    async with running(Destination("gamma", {"against": "normal(mean=2, sd=1)"})) as app:
        for shell, continuation in [("sh", "\\"), ("cmd", "^"), ("pwsh", "`")]:
            monkeypatch.setattr(shells, "user_shell", lambda shell=shell: shell)
            await app.press("ctrl+y")
            lines = app.text.splitlines()
            start = next(index for index, line in enumerate(lines) if line.startswith("rvg "))
            shown = "\n".join(lines[start : lines.index("", start)])
            assert "\n" in shown
            assert shown.replace(f"{continuation}\n  ", "") == app.app.clipboard
            assert ("'" in shown) == (shell == "sh")
            await app.press("escape")


def test_nothing_private_to_textual_is_overridden():
    for module in pkgutil.walk_packages(rvg_tui.app.__path__, "rvg_tui.app."):
        for kind in vars(import_module(module.name)).values():
            if isinstance(kind, type) and issubclass(kind, MessagePump) and kind.__module__ == module.name:
                theirs = [base for base in kind.__mro__ if base.__module__.startswith("textual")]
                for name, value in vars(kind).items():
                    if name.startswith("_") and not name.endswith("__") and callable(value):
                        assert not name.startswith("_on_"), (kind, name)
                        assert not any(name in vars(base) for base in theirs), (kind, name)
