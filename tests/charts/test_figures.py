"""Figures, read back from their Matplotlib artists and from their files."""

import os
import subprocess
import sys
import warnings

import matplotlib
import numpy as np
import pytest
from matplotlib.figure import Figure
from scipy import stats

import rvg_tui
from rvg_tui.distributions.catalogue import model_of
from rvg_tui.experiment.probability import compute_probabilities

PNG, PDF = b"\x89PNG", b"%PDF"


def plot(result, view=None, **options):
    return result.plot(view, Figure().add_subplot(), **options)


def line(ax, label):
    (found,) = (each for each in ax.lines if label in each.get_label())
    return np.asarray(found.get_xdata(), float), np.asarray(found.get_ydata(), float)


def bars(ax, label):
    (found,) = (each for each in ax.containers if each.get_label() == label)
    return np.array([(bar.get_x(), bar.get_x() + bar.get_width(), bar.get_height()) for bar in found]).T


def words(ax):
    return " ".join(" ".join(text.get_text() for text in ax.texts).split())


@pytest.mark.parametrize("bins", [None, 7])
@pytest.mark.parametrize(("name", "law"), [("gamma(shape=3)", stats.gamma(3)), ("cauchy", stats.cauchy)])
def test_a_histogram_has_the_json_s_bins_the_density_the_verdict_and_the_seed(name, law, bins):
    report = rvg_tui.report(name, 500, seed=7, bins=bins)
    ax, json = plot(report), report.to_dict()["histogram"]
    left, right, heights = bars(ax, "sample")
    assert [*left, right[-1]] == pytest.approx(json["edges"])
    assert heights * (right - left) * 500 == pytest.approx(json["counts"])
    x, y = line(ax, "density")
    assert y == pytest.approx(law.pdf(x))
    assert report.verdict.message in words(ax)
    assert "seed 7" in words(ax)
    assert (f"{json['above']} off chart →" in words(ax)) == bool(json["above"])
    assert (ax.get_xlabel(), ax.get_ylabel()) == ("value", "density")
    assert [text.get_text() for text in ax.get_legend().get_texts()] == ["sample", "density"]


def test_counts_have_their_proportions_and_their_probabilities():
    report = rvg_tui.report("poisson", 400, seed=1, rate=3)
    ax = plot(report)
    left, right, heights = bars(ax, "sample")
    assert heights == pytest.approx([(report.values == k).mean() for k in np.rint((left + right) / 2)])
    k, marks = np.mean(ax.collections[0].get_segments(), axis=1).T
    assert marks == pytest.approx(stats.poisson.pmf(np.rint(k), 3))


def test_the_cdf_its_pin_and_the_q_q_plot_are_scipy_s():
    report = rvg_tui.report("normal", 60, seed=2)
    ax = plot(report, "cdf", pins="logistic")
    for label, cdf in [
        ("sample", stats.ecdf(report.values).cdf.evaluate),
        ("true", stats.norm.cdf),
        ("Logistic", stats.logistic.cdf),
    ]:
        x, y = line(ax, label)
        assert y == pytest.approx(cdf(x))
    assert np.ptp(line(ax, "K-S")[1]) == pytest.approx(stats.kstest(report.values, "norm").statistic)
    dashes = [each.get_linestyle() for each in ax.lines[:2]]
    assert dashes[0] != dashes[1]
    x, y = line(plot(report, "Q-Q"), "sample")
    assert x == pytest.approx(stats.norm.ppf((np.arange(60) + 0.5) / 60))
    assert y == pytest.approx(np.sort(report.values))


@pytest.mark.parametrize(
    ("name", "event", "probability"),
    [
        ("gamma(shape=3)", "1 < X < 4", stats.gamma.cdf(4, 3) - stats.gamma.cdf(1, 3)),
        ("max(normal, 0)", "X = 0 or 1 < X < 2", 0.5 + stats.norm.cdf(2) - stats.norm.cdf(1)),
        ("poisson(rate=1e6)", "X = 1000000", stats.poisson.pmf(10**6, 10**6)),
        ("uniform", "X < 0.2 or X > 0.9", 0.3),
        ("poisson(rate=4)", "2 < X <= 5", stats.poisson.pmf([3, 4, 5], 4).sum()),
    ],
)
def test_an_event_s_shaded_area_is_its_probability(name, event, probability):
    ax = plot(compute_probabilities(model_of(name, {}), event))
    assert float(ax.get_title().split()[-1]) == pytest.approx(probability, rel=1e-4)
    if ax.containers:
        area = sum(bar.get_height() for bar in ax.containers[-1])
    else:
        area = sum(abs(np.trapezoid(*path.vertices.T[::-1])) for path in ax.collections[-1].get_paths())
    assert area == pytest.approx(probability, rel=0.007)


def test_a_fit_s_curve_has_its_estimates():
    data = stats.expon.rvs(scale=3, size=40, random_state=1)
    x, y = line(plot(rvg_tui.fit(data, "exponential")), "density")
    assert y == pytest.approx(stats.expon.pdf(x, scale=data.mean()))


def test_repeats_steps_and_the_labs_show_their_own_numbers():
    runs = rvg_tui.repeat("normal", 20, times=40, seed=1)
    drawn = sum(bar.get_height() for bar in plot(runs).patches)
    assert drawn == 40
    x, y = line(plot(rvg_tui.explain("exponential", uniforms=[0.3, 0.75])), "X")
    assert (*x, *y) == pytest.approx((np.log(4), 0))
    process = rvg_tui.arrivals(seed=1)
    t, counts = line(plot(process), f"{len(process.values)} arrivals")
    assert t[1:][np.diff(counts) == 1] == pytest.approx(process.values)
    u = rvg_tui.uniforms(200, seed=1)
    x, y = line(plot(rvg_tui.generator(size=200, seed=1)), "(U")
    assert (x.tolist(), y.tolist()) == (u[:-1].tolist(), u[1:].tolist())
    n, means = line(plot(rvg_tui.means("uniform", 2, 100, seed=1), "running-mean"), "mean so far")
    assert means == pytest.approx(u.cumsum()[n.astype(int) - 1] / n)


def test_a_dollar_is_text_and_the_user_s_settings_stay():
    before = dict.copy(matplotlib.rcParams)
    ax = plot(
        rvg_tui.check({r"$\nope{$": 30, "_b": 20}, "categorical", values=[r"$\nope{$", "_b"], weights=[3, 2])
    )
    with warnings.catch_warnings(action="error"):
        ax.figure.draw_without_rendering()  # as mathematics, the name would raise an error
    assert [label.get_text() for label in ax.get_xticklabels()] == [r"$\nope{$", "_b"]
    assert dict.copy(matplotlib.rcParams) == before


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("report normal --view qqq -o x.png", "Did you mean qq?"),
        ("report normal --view scatter -o x.png", "Choose histogram, cdf, qq or compare"),
        ("report normal --view qq --pin cauchy -o x.png", "a pin needs"),
        ("report normal -o x.jpg", ".png or .pdf"),
        ("arrivals --view times -o x.png", "Choose trace, gaps or counts"),
    ],
)
def test_a_figure_that_cannot_be_drawn_is_refused(rvg, line, message):
    status, _, errors = rvg(line)
    assert (status, os.listdir()) == (2, [])
    assert message in errors


def test_a_failed_write_leaves_the_old_figure(rvg, tmp_path, monkeypatch):
    def fill_the_disk(self, file, **options):
        file.write(b"half")
        raise OSError(28, "No space left on device")

    (tmp_path / "x.png").write_bytes(b"old")
    monkeypatch.setattr(Figure, "savefig", fill_the_disk)
    assert rvg("report normal -n 50 -o x.png")[0] == 1
    assert (os.listdir(), (tmp_path / "x.png").read_bytes()) == (["x.png"], b"old")


def test_a_view_without_a_file_is_printed(rvg):
    assert "K-S gap" in rvg("report normal -n 50 --seed 1 --view cdf")[1]


@pytest.mark.slow
@pytest.mark.filterwarnings("error")  # a missing glyph among them
@pytest.mark.parametrize(
    "line",
    [
        "report poisson --view compare -o x.pdf",
        "report multinormal --view margins -o x.png",
        "check data.txt normal --pin cauchy -o x.png",
        "fit data.txt normal --view qq -o x.png",
        "repeat normal -n 20 --times 20 -o x.png",
        "probability normal --of 'X >= 1 | X != 0' --quantiles 0.9 -o x.png",
        "explain poisson --method product -o x.png",
        "generator -n 2000 --view triples -o x.pdf",
        "arrivals rate=2+sin(t) -o x.png",
        "means -n 100 --view qq -o x.png",
    ],
)
def test_every_command_saves_a_figure(rvg, tmp_path, small_figures, line):
    np.savetxt("data.txt", stats.norm.rvs(size=30, random_state=1))
    assert rvg(line)[0] == 0
    assert (tmp_path / line[-5:]).read_bytes().startswith(PDF if line.endswith("pdf") else PNG)


@pytest.mark.slow
def test_matplotlib_loads_only_for_a_figure_and_a_saved_one_needs_no_backend(tmp_path):
    script = """if True:
        import sys
        from rvg_tui.cli.entry import run
        run(["report", "normal", "--view", "qq"])
        assert "matplotlib" not in sys.modules
        assert run(["report", "normal", "-o", sys.argv[1]]) == 0
        assert "matplotlib.pyplot" not in sys.modules
    """
    command = [sys.executable, "-c", script, tmp_path / "x.png"]
    subprocess.run(command, check=True, capture_output=True, env=os.environ | {"MPLBACKEND": "tkagg"})
