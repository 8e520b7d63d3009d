"""The bootstrap censors its replicates as the data were censored: by the reverse Kaplan–Meier estimate."""

import numpy as np
import pytest
from scipy import stats

from rvg_tui.distributions.catalogue import read_expression
from rvg_tui.experiment.dataset import dataset_of
from rvg_tui.fitting.replicates import reverse_kaplan_meier, tabulate
from rvg_tui.fitting.sample import Sample


def censoring_of(texts):
    law = read_expression("normal(mean=0, sd=10)", "distribution").law
    return tabulate(law, Sample.of(dataset_of(texts).content, discrete=False))[2]


def test_the_reverse_kaplan_meier_estimate_by_hand():
    # 10, 8, 4 and 2 are at risk, so the hazards are 0, 2/8, 1/4 and 1/2. Raw proportions: 0, 0.2, 0.1, 0.1.
    found = reverse_kaplan_meier(seen=np.array([2, 2, 1, 1]), censored=np.array([0, 2, 1, 1]))
    assert found == pytest.approx([0, 1 / 4, 3 / 4 * 1 / 4, 3 / 4 * 3 / 4 * 1 / 2])


@pytest.mark.parametrize("side", ["right", "left"])
def test_replicates_are_censored_by_scipy_s_estimate_of_the_censoring_times(side):
    generator = np.random.default_rng(1)
    times, limits = 10 * generator.weibull(1.5, 80), generator.choice([3, 6, 9, 14, 20], 80)
    seen, censored = times[times <= limits], limits[times > limits]
    # With the roles reversed, a censoring is the event and a failure censors it.
    estimate = stats.ecdf(stats.CensoredData(uncensored=censored, right=seen)).cdf
    expected = np.diff(estimate.evaluate(np.unique(censored)), prepend=0)
    if side == "right":
        found = censoring_of([*map(str, seen), *(f"{each}+" for each in censored)]).probabilities
    else:
        found = censoring_of([*map(str, -seen), *(f"<{-each}" for each in censored)]).probabilities[::-1]
    assert found == pytest.approx(expected)
