"""The fit screen, driven by keys."""

import pytest

from rvg_tui.app.destination import Destination
from rvg_tui.app.opening.files import saved_destination
from rvg_tui.cli.entry import run
from rvg_tui.experiment.dataset import dataset_of
from tests.support.driving import running

TABLE = dataset_of(range(6), [21, 33, 25, 13, 5, 3])


@pytest.mark.slow
async def test_one_family_on_the_users_cells_gets_a_whole_report():
    async with running(Destination("fit", {"kind": "discrete"}, dataset=TABLE)) as app:
        assert "✓ Poisson" in app.text and "Cuts" not in app.text
        await app.press("ctrl+e")
        await app.fill(distribution="poisson", cuts="0,1,2,3,4")
        await app.press("f6")
        assert "chi-square* 0.3332 4 9.488 0.9876" in app.words
        assert app.page.command() == "rvg fit - poisson --seed 42 --cuts 0,1,2,3,4"
        await app.fill(distribution="poisson rat=2")
        assert "Did you mean rate?" in app.words and app.page.form["distribution"].text == "poisson rat=2"


@pytest.mark.slow
async def test_keys_try_the_rarer_families_and_draw_the_observed_values():
    async with running(Destination("fit", {"kind": "discrete"}, dataset=TABLE), (100, 30)) as app:
        assert "Zipf" not in app.text
        await app.press("a")
        assert "Zipf" in app.text and app.page.command().endswith("--all")
        await app.press("e")
        assert set(app.page.result.report.values.tolist()) == set(range(6))


@pytest.mark.slow
async def test_a_shifted_fit_opens_as_a_formula():
    data = dataset_of([5.25, 5.5, 6, 6.75, 8, 10.5, 5.75])
    async with running(Destination("fit", {"distribution": "shifted-exponential"}, dataset=data)) as app:
        await app.press("enter")
        assert app.page.destination == Destination("formula", {"of": "5.25 + exponential(mean=1.5714)"})


async def test_a_saved_fit_opens_with_its_settings(tmp_path):
    data, saved = str(tmp_path / "table.csv"), str(tmp_path / "fit.json")
    (tmp_path / "table.csv").write_text("value,count\n0,21\n1,33\n2,25\n3,13\n4,5\n5,3\n")
    assert run(["fit", data, "binomial", "trials=10", "--cuts", "0,1,2", "--alpha", "0.1", "-o", saved]) == 0
    async with running(saved_destination(saved, {}, {}, None)) as app:
        assert app.page.command().endswith("binomial trials=10 --seed 42 --alpha 0.1 --cuts 0,1,2")


async def test_a_table_s_values_are_listed_with_their_counts():
    async with running(Destination("poisson", view="values", dataset=TABLE)) as app:
        rows = [line[app.page.view.panel.region.x :].split() for line in app.text.splitlines()[2:9]]
    assert " ".join(map(":".join, rows)) == "value:count 0:21 1:33 2:25 3:13 4:5 5:3"
