"""The text beside a list of fits: notes on what was done, warnings about the data, and advice."""

from collections.abc import Iterator

import numpy as np

from rvg_tui.analysis.goodness import diagnostics
from rvg_tui.analysis.peaks import clear_peaks
from rvg_tui.basics import limits
from rvg_tui.basics.errors import either
from rvg_tui.basics.formats import brief, digits_to_resolve, exact
from rvg_tui.basics.wording import sampling, setting
from rvg_tui.experiment.dataset import Dataset
from rvg_tui.fitting.aic_order import END_PENALTY, TIE
from rvg_tui.fitting.candidates import Outliers, Reading, families_of
from rvg_tui.fitting.fit import Fit
from rvg_tui.fitting.request import FitRequest
from rvg_tui.fitting.whole_numbers import FindOther, plainly_counts

NOTHING_FITS = "Nothing fits"
OUT_OF_RANGE = f"{NOTHING_FITS}: most families cannot be estimated from values like these. Try other units."
_TAKEN_AS = {"discrete": "counts", "continuous": "measurements"}
_MOST_VALUES_QUOTED = 20
# A fit this far behind the first in AIC is of no interest, and one this near the data in D may be of use.
_UNSUPPORTED_AIC, _CLOSE = 10, 0.03


def notes(request: FitRequest, reading: Reading) -> Iterator[str]:
    sample, order, fits = reading.sample, reading.order, reading.fits
    yield from fits[0].wrapped if fits else ()
    common = families_of(sample.discrete, rare_too=False)
    if not request.rare_too and len(reading.tried) > len(common):
        yield "Every common family is rejected, so the rarer ones were tried too."
    if order.tied > 1 and fits[0].aic > min(fit.aic for fit in order.ties):
        yield f"{order.tied} fits tie, within {TIE} in AIC, and {fits[0].family.title} is the most familiar."
    if order.unearned:
        yield (
            f"{order.unearned.family.title} has the least AIC but does not lead: "
            f"each end that it takes from the data must gain {END_PENALTY}"
            + (", with the rounding allowed for." if order.unearned.biased else ".")
        )
    if request.family and request.family.name != fits[0].family.name:
        yield "The t is given a location and a scale, as these values need them."
    if (request.testing.rules.step and sample.step) or (fits and fits[0].feels_rounding):
        yield f"The values are rounded to steps of {brief(sample.step, 6)}, and each test allows for that."
    if fits and _moved_by_rounding(fits[0]):
        yield (
            "Steps this coarse bias the estimates. The verdict is on those that allow for them: "
            f"{fits[0].allowing_for_rounding.title}."
        )
    for end, width in next((fit.widened for fit in fits if fit.widened), {}).items():
        count = sample.count_of(end)
        span = f"0 and {brief(width)}" if end == 0 else f"{brief(1 - width, 12)} and 1"
        which = f"The {end} is" if count == 1 else f"The {count:,} values of {end} are"
        yield f"{which} taken as rounded from between {span}, for a family that cannot give exactly {end}."
    # The scaled t at its most df is only the normal again.
    supported = [fit for fit in fits if fit.aic < fits[0].aic + _UNSUPPORTED_AIC]
    stopped = [fit for fit in supported if fit.edges and (fit is fits[0] or fit.family.name != "scaled-t")]
    if edges := [f"{fit.family.title} ({either(fit.edges, 'and')})" for fit in stopped]:
        yield f"At the edge of the search, where the likelihood still rises: {', '.join(edges)}."


def _moved_by_rounding(fit: Fit) -> bool:
    """Whether allowing for the rounding gains as much as separates two fits."""
    if not fit.biased:
        return False
    gain = fit.allowing_for_rounding.log_likelihood - fit.sample.as_rounded.log_likelihood(fit.law)
    return 2 * gain > TIE


def data_warnings(dataset: Dataset, reading: Reading) -> list[str]:
    sample, warnings = reading.sample, []
    if not sample.discrete:
        warnings += diagnostics.heaping_warning(sample.content)
        if sample.ordered is not None:
            warnings += diagnostics.ties_warning(sample.ordered, explained=bool(warnings or sample.step))
    if dataset.plain and sample.ordered is not None:
        warnings += diagnostics.autocorrelation_warning(dataset.values, sample.ordered)
    return warnings


def other_reading_note(reading: Reading, find_other: FindOther) -> list[str]:
    if (reading.sample.discrete and plainly_counts(reading)) or not (other := find_other()):
        return []
    return [
        f"Whole numbers are taken as {_TAKEN_AS[reading.kind]}. As {_TAKEN_AS[other.kind]}, the best is "
        f"{other.best.family.title}, which is {other.outcome(other.best)}. "
        f"For that ranking, use {setting('kind', other.kind)}."
    ]


def recommendations(
    dataset: Dataset, request: FitRequest, reading: Reading, find_other: FindOther
) -> list[str]:
    """What to do next, the most pressing first."""
    best, outliers = reading.fits[0], reading.outliers
    said = [_outlier_warning(outliers)] if outliers else _peaks_warning(reading)
    if request.family:
        return [*reading.findings(best).warnings, *said]
    if reading.best is not best and not outliers:
        said.append(f"{best.family.title} is rejected. The first that is consistent is {reading.best.title}.")
    if outliers or not reading.all_rejected:
        if len(best.ends) > 1 and not reading.sample.discrete:
            said.append(
                f"The {best.family.name} takes its ends from the data, and never draws beyond them. "
                "Use it only if the quantity really is bounded."
            )
        return said
    if not limits.SMALLEST_NUMBER < np.abs(reading.sample.stand_ins).max() < limits.LARGEST_NUMBER:
        return [*said, OUT_OF_RANGE]
    if (other := find_other()) and other.first_consistent:
        verdict = "No count family fits." if reading.sample.discrete else "No continuous family fits."
    else:
        verdict = f"{NOTHING_FITS}: every family is rejected."
    closing = f"{verdict} {_suggest_alternative(dataset, reading, other)}".strip()
    return [*said, *_excess_zeros_warning(reading), closing]


def _peaks_warning(reading: Reading) -> list[str]:
    sample = reading.sample
    # A fit that is consistent, as a U-shaped beta may be, has accounted for the peaks.
    if sample.censored or reading.outcome(reading.fits[0]) == "consistent":
        return []
    if not (peaks := clear_peaks(reading.fits[0].sample.stand_ins, sample.step or sample.discrete)):
        return []
    digits = digits_to_resolve(max(map(abs, peaks)), min(np.diff(peaks)) / 10, 2)
    places = either([brief(each, digits) for each in peaks], "and")
    return [
        f"The data have {'two' if len(peaks) == 2 else len(peaks)} clear peaks, near {places}. "
        "They may mix several groups: fit each alone, or use a mixture."
    ]


def _outlier_warning(outliers: Outliers) -> str:
    values = either([exact(each) for each in dict.fromkeys(outliers.values)], "and")
    rest = f"the rest are consistent with {outliers.without.title}"
    if (count := len(outliers.values)) == 1:
        return f"One value, {values}, is an outlier: without it, {rest}. Keep it unless it is a mistake."
    check = "Keep them unless they are mistakes."
    return f"{count} values, at {values}, are outliers: without them, {rest}. {check}"


def own_model(dataset: Dataset, reading: Reading, other: Reading | None) -> tuple[str, dict[str, str]] | None:
    """The model that follows the data themselves, by name and parameters. Whole numbers stay whole."""
    rows = reading.sample.rows
    if rows.open_ended.any() or reading.sample.censored:
        return None
    whole = (reading.sample.discrete or other is not None) and rows.exact.all()
    name = "categorical" if whole and len(rows.counts) <= limits.CATEGORIES else "empirical"
    return name, {} if dataset.file == "-" else {"file": dataset.file, **dataset.options}


def as_weights(reading: Reading) -> dict[str, str]:
    """The categorical's parameters for data that have no file."""
    rows = reading.sample.rows
    return {
        "values": ",".join(map(exact, rows.low.tolist())),
        "weights": ",".join(map(str, rows.counts.tolist())),
    }


def _suggest_alternative(dataset: Dataset, reading: Reading, other: Reading | None) -> str:
    nearest = min(reading.fits, key=lambda fit: fit.distance)
    closest = f"The closest is {nearest.family.title}, with D = {brief(nearest.distance, 2)}."
    if (own := own_model(dataset, reading, other)) is None:
        return closest
    name, parameters = own
    if not parameters and name == "categorical" and len(reading.sample.rows.counts) <= _MOST_VALUES_QUOTED:
        parameters = as_weights(reading)
    offer = f"{closest} If that is too far, use" if nearest.distance < _CLOSE else "Use"
    offer += f" the {name} distribution"
    offer += ", which draws the observed values" if name == "categorical" else ""
    return f"{offer}: {sampling(name, parameters)}" if parameters else f"{offer}."


def _excess_zeros_warning(reading: Reading) -> list[str]:
    sample = reading.sample
    zeros = sample.count_of(0)
    if sample.rows.low[0] != 0 or zeros < max(5, sample.size / 20, 3 * sample.rows.counts[1:3].max()):
        return []
    return [
        f"{zeros:,} of the values are 0. If that is a case of its own, as a dry day is, fit the others alone."
    ]
