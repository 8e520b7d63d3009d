"""Saving variates and reports, and opening them again."""

import errno
import json
import os

import numpy as np
import pytest

from rvg_tui import InputError, check, report, sample
from rvg_tui.basics.errors import FileError
from rvg_tui.distributions.catalogue import model_of
from rvg_tui.experiment import report as reports
from rvg_tui.experiment.dataset import Dataset, read_dataset
from rvg_tui.experiment.hypothesis_test import HypothesisTest
from rvg_tui.experiment.request import read_request
from rvg_tui.experiment.saved import experiment_in, saved_content
from rvg_tui.files.write.saving import save_text, save_variates
from rvg_tui.methods.samplers import Tally
from tests.support.known import ANSWERS, DATA, column, leaves

FORMAT_1 = DATA / "format-1"
READERS = {
    "csv": lambda path: np.loadtxt(path, delimiter=",", skiprows=1),
    "txt": lambda path: np.loadtxt(path, delimiter=","),
    "json": lambda path: np.array(json.loads(path.read_text())["values"]),
    "npy": np.load,
}


def open_saved(path):
    with saved_content(path) as content:
        return experiment_in(content)


def reopened(path):
    saved = open_saved(str(path))
    if isinstance(saved.origin, Dataset):
        return reports.check(saved.origin, saved.model, saved.question, saved.bins)
    result = reports.run(saved.origin, saved.question, saved.bins)
    return reports.add_comparison(result) if saved.compare else result


def checked_file(path, **options):
    return reports.check(
        read_dataset(str(path), **options), model_of("exponential", {}), HypothesisTest(0.05)
    )


@pytest.fixture
def old_file(tmp_path):
    """A file that must still be whole, and alone in its folder, after the test."""
    path = tmp_path / "old.csv"
    path.write_text("precious")
    yield str(path)
    assert [(each.name, each.read_text()) for each in tmp_path.iterdir()] == [("old.csv", "precious")]


@pytest.mark.parametrize("ending", READERS)
@pytest.mark.parametrize(
    ("name", "size", "parameters"),
    [("gamma", 17_000, {"shape": 0.005}), ("poisson", 1, {"rate": 1e15}), ("multinormal", 50, {})],
)
def test_variates_read_back_exactly(tmp_path, ending, name, size, parameters):
    path, request = tmp_path / f"x.{ending}", read_request(name, parameters, size, 1)
    save_variates(str(path), request.blocks(Tally()), request.size, request.heading())
    expected = sample(name, size, seed=1, **parameters)
    assert np.array_equal(READERS[ending](path).reshape(expected.shape), expected)
    assert np.array_equal(read_dataset(str(path), vectors=expected.ndim > 1).values, expected)


def test_csv_has_a_header_and_counts_stay_whole(tmp_path):
    save_variates(str(tmp_path / "counts"), [np.array([3]), np.array([], int), np.array([10**15])], 2, {})
    assert (tmp_path / "counts").read_text() == "x\n3\n1000000000000000\n"


def test_a_full_disk_leaves_the_old_file(old_file, monkeypatch):
    def full(_):
        raise OSError(errno.ENOSPC, os.strerror(errno.ENOSPC))

    monkeypatch.setattr(os, "fsync", full)
    with pytest.raises(FileError, match=r"cannot write '.*old\.csv': no space left"):
        save_text(old_file, "new")


def test_an_interrupt_leaves_the_old_file(old_file):
    def blocks():
        yield np.ones(10_000)
        raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        save_variates(old_file, blocks(), 20_000, {})


@pytest.mark.parametrize(
    ("name", "reason"),
    [
        ("missing/x.csv", "its folder does not exist"),
        ("", "names a folder"),
        ("nowhere/", "names a folder"),
        ("nowhere/.", "names a folder"),
        ("old.csv/x", "its folder does not exist"),
        ("a\0", "null"),
    ],
)
def test_a_place_that_cannot_be_written_is_explained(old_file, name, reason):
    with pytest.raises(FileError, match=f"cannot write .*{reason}"):
        save_text(os.path.join(os.path.dirname(old_file), name), "new")


def test_an_unknown_ending_is_refused_before_anything_is_written(old_file):
    with pytest.raises(
        InputError, match=r"output must be a file name ending in \.json, \.md, \.png or \.pdf"
    ):
        report("normal", 10, seed=1).save(old_file)


@pytest.mark.skipif(os.name != "posix", reason="needs links and modes")
def test_replacing_keeps_permissions_and_links(tmp_path):
    target, link = tmp_path / "target", tmp_path / "link"
    target.touch(0o600)
    link.symlink_to(target)
    save_text(str(link), "new")
    assert (link.is_symlink(), target.read_text(), target.stat().st_mode & 0o777) == (True, "new", 0o600)


@pytest.mark.parametrize(
    "make",
    [
        lambda: report(
            "gamma", 99, scale=3, source="lcg(a=69069, c=1, m=2^32)", method="convolution", seed=5
        ),
        lambda: report("binomial", 99, seed=0, alpha=0.01, against="poisson(rate=5)", compare=True, bins=4),
        lambda: report("mixture", 99, seed=2**62 + 1),
        lambda: report("multinormal", 99, seed=1),
        lambda: report("X = dice; X - max(U, times=2)", 99, seed=1, against="3 + 2Z"),
        lambda: check([0.1, 0.5, 2, 1 / 3, 7], "exponential", mean=2),
        lambda: check(np.random.default_rng(0).normal(size=(9, 2)), "multinormal"),
    ],
)
def test_a_saved_report_opens_to_the_same_report(tmp_path, make):
    result = make()
    result.save(tmp_path / "r.json")
    assert reopened(tmp_path / "r.json").to_dict() == result.to_dict()


def test_a_report_on_a_file_opens_whole_when_the_file_is_gone(tmp_path):
    (tmp_path / "d.csv").write_text("hours\n1\nNA\n2.5\n0.2\n0.7\n3\n")
    result = checked_file(tmp_path / "d.csv")
    result.save(tmp_path / "r.json")
    (tmp_path / "d.csv").unlink()
    again = reopened(tmp_path / "r.json")
    assert result.warnings
    assert (again.to_dict(), again.origin.column) == (result.to_dict(), "hours")


def test_printed_json_opens_by_reading_its_file_again(tmp_path):
    document = checked_file(DATA / "faithful.csv", column="waiting").to_dict()
    (tmp_path / "r.json").write_text(json.dumps(document))
    assert reopened(tmp_path / "r.json").to_dict() == document


@pytest.mark.parametrize(
    ("damage", "message"),
    [
        ("", "must be JSON that rvg saved"),
        ('{"format": 1, "distr', "must be JSON that rvg saved"),
        ("[" * 100_000, "must be JSON that rvg saved"),
        ("x\n1\n2\n", "JSON that rvg saved"),
        ('{"format": 1}', "a result that rvg saved"),
        ({"format": 2}, "from a later rvg"),
        ({"parameters": [1]}, "a result that rvg saved"),
        ({"verdict": 3}, "a result that rvg saved"),
        ({"parameters": {"rate": -1}}, "rate must be"),
        ({"distribution": "zorp"}, "unknown distribution"),
        ({"size": 10**12}, "size must be"),
        ({"seed": None, "file": "-", "file_options": {}}, "are not kept"),
        ({"seed": None, "file": "-", "file_options": {}, "data": [1, None]}, "data must be"),
    ],
    ids=range(13),
)
def test_a_damaged_file_is_refused_clearly(tmp_path, damage, message):
    whole = json.loads((FORMAT_1 / "report.json").read_text())
    (tmp_path / "r.json").write_text(damage if isinstance(damage, str) else json.dumps(whole | damage))
    with pytest.raises(InputError, match=message):
        open_saved(str(tmp_path / "r.json"))


def test_a_missing_file_is_a_failed_read(tmp_path):
    with pytest.raises(FileError, match=r"cannot read .*no such file"):
        open_saved(str(tmp_path / "r.json"))


@pytest.mark.parametrize(
    "name", ["report.json", "check.json", "formula.json", "mixture.json", "typed-density.json"]
)
def test_format_1_reports_open_whole(name):
    stored, found = json.loads((FORMAT_1 / name).read_text()), leaves(reopened(FORMAT_1 / name).to_dict())
    lasting = ("distribution", "parameters", "size", "seed", "source", "method", "against", "bins", "summary")
    del stored["verdict"]["message"]  # wording is free to change
    for place, leaf in leaves({key: stored[key] for key in (*lasting, "verdict")}).items():
        assert found[place] == (pytest.approx(leaf, rel=1e-9) if isinstance(leaf, float) else leaf), place


def test_format_1_keeps_the_checked_data():
    assert np.array_equal(reopened(FORMAT_1 / "check.json").values, column("aircondit.csv", "hours"))


@pytest.mark.parametrize("ending", ["csv", "json", "npy"])
def test_format_1_variates_open_whole(ending):
    values = read_dataset(str(FORMAT_1 / f"variates.{ending}")).values
    known = next(each for each in ANSWERS["uniforms"] if (each["source"], each["seed"]) == ("mrg32k3a", 42))
    assert values == pytest.approx(-np.log1p(-np.array(known["first"])) / 2, rel=1e-13)
    assert reopened(FORMAT_1 / "variates.json").values == pytest.approx(values, rel=1e-15)
