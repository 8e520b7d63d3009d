"""Random keys and hostile text on every screen. `running` fails on any fault that the app swallowed."""

import os
import random

import pytest

from rvg_tui.app.destination import Destination
from rvg_tui.app.menu_entries import LABS
from rvg_tui.experiment.dataset import dataset_of
from tests.support.driving import running

NASTY = [
    "nan",
    "inf",
    "-inf",
    "1e308",
    "1e-320",
    "[/bold]",
    "",
    "-1",
    "0",
    "1e100",
    "1e-100",
    "٣",
    "\x1b[2J",
    "語" * 40,
]
KEYS = [
    *("up", "down", "left", "right", "tab", "tab", "shift+tab", "enter", "enter", "escape", "backspace"),
    *("space", "pageup", "pagedown", "home", "end", "question_mark", *"0125.,ekfp-[("),
    *(f"ctrl+{letter}" for letter in "ttbrsyolxgzenkf"),
    *(f"f{number}" for number in range(1, 11)),
]
SIZES = [(80, 24), (20, 5), (1, 1), (60, 16), (140, 40)]
OPENINGS = {
    "menu": None,
    **{name: Destination(name, {"times": "5"}) for name in ("gamma", "categorical", "custom", "formula")},
    "multinormal": Destination("multinormal", {"times": "5"}),
    **{lab.name: Destination(lab.name) for lab in LABS},
    "ranking": Destination("fit", dataset=dataset_of([1, 4, 2, 2, 7, 3, 0, 5])),
    "presenting": Destination("gamma", {"times": "5"}, present=True),
    "lesson": Destination("tour", step=4),
    "checking": Destination("normal", dataset=dataset_of([1, 4, 2, 2, 7, 3, 0, 5])),
}
# More rounds, each with its own seed: RVG_RANDOM_ROUNDS=20 pytest tests/app/test_random_keys.py
ROUNDS = int(os.environ.get("RVG_RANDOM_ROUNDS", "1"))


@pytest.fixture(autouse=True)
def empty_folder(tmp_path, monkeypatch):
    """Deep enough that going up in the file picker stays inside it."""
    folder = tmp_path.joinpath(*"abcdefgh")
    folder.mkdir(parents=True)
    monkeypatch.chdir(folder)


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(ROUNDS))
@pytest.mark.parametrize("name", OPENINGS)
async def test_random_keys_never_crash(name, seed, monkeypatch, every_frame):
    monkeypatch.setattr(random, "SystemRandom", lambda: random.Random(seed))  # so that Ctrl+R is seeded too
    chance = random.Random(f"{name} {seed}")
    async with running(OPENINGS[name]) as app:
        for _ in range(26):
            roll = chance.random()
            if roll < 0.06:
                await app.pilot.resize_terminal(*chance.choice(SIZES))
            elif roll < 0.16:
                app.paste(chance.choice(NASTY))
            else:
                await app.send(chance.choice(KEYS))
        await app.pilot.resize_terminal(80, 24)
        await app.pilot.pause()
        assert app.app.is_running
        assert app.text.strip()


@pytest.mark.slow
@pytest.mark.parametrize("name", ["triangular", "multinormal", "mixture", "generator", "arrivals", "means"])
async def test_hostile_text_in_any_field_is_refused_and_kept(name):
    async def enter(field, text):
        field.write(text)
        field.post_message(field.Changed(field, submitted=True))
        await app.settle()

    async with running(Destination(name, {"size": "200", "a": "5", "m": "16"})) as app:
        for place, field in enumerate([field for field in app.page.form.fields if field.display]):
            kept = field.text
            # In a single round the fields share the texts out between them.
            for text in NASTY[:6] if ROUNDS > 1 else NASTY[place % 3 : 6 : 3]:
                await enter(field, text)
                assert app.page.problem, (field.key, text)
                assert field.text == text
            await enter(field, kept)
            assert not app.page.problem
