"""The words of a course, typed on the menu, lead to a working example of what was meant."""

import pytest

from rvg_tui.app.destination import Destination
from rvg_tui.app.menu.typed_density import density_texts
from rvg_tui.app.menu_examples import EXAMPLES
from rvg_tui.app.menu_search import find_entries
from rvg_tui.distributions.catalogue import model_of
from tests.support.driving import running


@pytest.mark.parametrize(
    ("typed", "mean"),
    [
        ("three dice", 10.5),
        ("3d6", 10.5),
        ("d20", 10.5),
        ("roll a die", 3.5),
        ("roll a die 4 times", 14),
        ("a pair of dice", 7),
        ("two dozen dice", 84),
        ("two eight-sided dice", 9),
        ("the maximum of two dice", 161 / 36),
        ("twenty-five coins", 12.5),
        ("flip a coin 1,000 times", 500),
        ("one hundred and ten coin tosses", 55),
        ("weighted die", 33 / 8),
        ("a random number between 1 and 10", 5.5),
        ("poisson probability", model_of("poisson", {}).law.moments.mean),
    ],
)
def test_a_phrase_opens_the_distribution_with_its_mean(typed, mean):
    screen = find_entries(typed)[0].screen
    assert model_of(screen.name, screen.texts).law.moments.mean == pytest.approx(mean)


@pytest.mark.parametrize("typed", ["hand in", "how do I hand in my work", "homework", "save"])
def test_a_student_is_led_to_saving_work(typed):
    assert any("Ctrl+S" in entry.story for entry in find_entries(typed)[:2])


def test_each_example_leads_for_its_title_and_is_found_by_its_phrases():
    for example in EXAMPLES:
        for phrase in (example.title, *example.phrases.split(", ")):
            assert example.title in [entry.title for entry in find_entries(phrase)[:2]], phrase


@pytest.mark.parametrize(
    ("typed", "kind", "mean"),
    [
        ("2(1-x)", "pdf", 1 / 3),
        ("3x²", "pdf", 3 / 4),
        ("f(x) = x/2", "pdf", 4 / 3),
        ("(x-2)/2", "pdf", 10 / 3),
        ("xe^-x", "pdf", 2),
        ("sin(x)/2", "pdf", 1.5707963),
        ("kx(1-x)", "pdf", 1 / 2),
        ("cx^2, 0 < x < 2", "pdf", 3 / 2),
        ("3/x^4 for x > 1", "pdf", 3 / 2),
        ("x on [0, 3]", "pdf", 2),
        ("F(x) = 1 - exp(-2x)", "cdf", 1 / 2),
        ("P(X = x) = x/21", "pmf", 91 / 21),
    ],
)
def test_a_function_of_x_is_a_typed_density_on_its_own_range(typed, kind, mean):
    assert [entry.name for entry in find_entries(typed)] == ["custom"]
    texts = density_texts(typed)
    assert kind in texts and model_of("custom", texts).law.moments.mean == pytest.approx(mean)


@pytest.mark.parametrize("typed", ["x = normal; x^2", "max(U1, U2)", "exp(U)", "1-U"])
def test_a_formula_of_random_variables_is_still_a_formula(typed):
    assert find_entries(typed)[0].name == "formula"


@pytest.mark.slow
@pytest.mark.parametrize("part", range(4))  # so that several processes can share them
async def test_every_example_opens_on_a_result(part):
    async with running() as app:
        for example in (each for each in EXAMPLES[part::4] if each.screen.name != "fit"):
            await app.app.open(example.screen, from_menu=True)
            await app.settle()
            assert (app.page.problem, app.page.result is None) == ("", False), example.title
            assert set(example.screen.texts) <= set(app.page.form.texts()), example.title


@pytest.mark.slow
@pytest.mark.parametrize(
    ("typed", "phrase"),
    [
        ("integral", "Running mean"),
        ("2(1-x)", "Consistent with"),
        ("binomial p=0.25 n=12", "Binomial(trials 12, p 0.25)"),
        ("normal variance 4 mean 9", "Normal(mean 9, variance 4)"),
    ],
)
async def test_enter_opens_it(typed, phrase):
    async with running() as app:
        await app.type(typed)
        await app.press("enter")
        assert phrase in app.words and "custom" not in app.words


@pytest.mark.slow
async def test_formula_sends_a_function_of_x_to_a_name_on_the_menu():
    async with running(Destination("formula", {"of": "2(1-x)"})) as app:
        assert "belongs in Typed density" in app.page.problem
