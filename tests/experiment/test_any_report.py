"""Whatever valid parameters are asked for, the report is whole, quiet and strict JSON."""

import json
import warnings

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import rvg_tui
from rvg_tui.distributions.catalogue import distributions
from tests.support.model_strategies import models_of

KEYS = {"distribution", "parameters", "size", "seed", "source", "method", "command", "warnings"}
STATISTICS = ["mean", "variance", "sd", "skewness", "kurtosis", "min", "q1", "median", "q3", "max"]
UNIVARIATE = [each for each in distributions() if each.kind != "multivariate"]


def assert_whole(report, size):
    document = json.loads(json.dumps(report.to_dict(), allow_nan=False))
    assert document["format"] == 1
    assert set(document) >= KEYS
    assert list(document["summary"]) == STATISTICS
    assert all(set(pair) == {"sample", "theory"} for pair in document["summary"].values())
    verdict = document["verdict"]
    assert set(verdict) == {"outcome", "test", "statistic", "p_value", "alpha", "message"}
    if verdict["outcome"] != "inconclusive":
        assert verdict["outcome"] == ("rejected" if verdict["p_value"] <= 0.05 else "consistent")
    assert all(0 <= test["p_value"] <= 1 and test["statistic"] is not None for test in document["tests"])
    for histogram in document.get("marginals", [document["histogram"]]):
        assert sum(histogram["counts"]) + histogram["below"] + histogram["above"] == size
        assert min(histogram["counts"]) >= 0
        assert len(histogram["edges"]) == len(histogram["counts"]) + 1 > 1
        assert (np.diff(histogram["edges"]) > 0).all()
    return document


@pytest.mark.slow
@pytest.mark.parametrize("distribution", distributions(), ids=lambda each: each.name)
@settings(max_examples=15)
@given(data=st.data(), size=st.sampled_from([1, 2, 5, 20, 60, 300]), seed=st.integers(0, 99))
def test_any_valid_parameters_give_a_whole_report(distribution, data, size, seed):
    model = data.draw(models_of(distribution))
    others = [distribution] if distribution.kind == "multivariate" else UNIVARIATE
    against = data.draw(st.none() | st.sampled_from(others).flatmap(models_of))
    against = against if against and against.dimensions == model.dimensions else None
    with warnings.catch_warnings(action="error"):
        report = rvg_tui.report(
            distribution.name,
            size,
            seed=seed,
            against=against and against.expression,
            compare=model.joint.marginals[0].known,
            **model.to_json(),
        )
        document = assert_whole(report, size)
    # A true law is never rejected out of hand, nor does SciPy's sample differ from ours.
    judged = [test for test in document["tests"] if not against or test["name"] == "two-sample"]
    assert all(test["p_value"] > 1e-7 for test in judged)
