"""Compares what rvg says of a formula with its twin from `twins.py`."""

import math
from collections import Counter
from fractions import Fraction

import numpy as np
from scipy import special

import rvg_tui
from rvg_tui import InputError
from rvg_tui.distributions.catalogue import model_of
from rvg_tui.experiment.probability import compute_probabilities
from tests.support.twins import random_twin, settled

SIZE = 40_000
# The chance that one comparison with a simulation fails by luck. A long run makes about 100,000.
_FALSE_ALARM = 1e-9
# What rvg promises of a CDF; of a tail's logarithm, for four digits shown; and of a listed distribution.
_CDF_ERROR, _TAIL_ERROR, _ROUNDING = 1e-6, 1e-4, 1e-9
# A neighbour of an atom is so far from it: another point to any reader, and nearer than any other atom.
_BESIDE = Fraction(1, 10**7)
# A simulated moment may miss by so many standard errors. They are rough for a skewed distribution.
_STANDARD_ERRORS = 8
_LEVELS = [Fraction(each) for each in ("0.01", "0.25", "0.5", "0.7", "0.99")]
_RELATIONS = ("<", "<=", "=", ">=", ">")
# The reasons for which rvg may decline. Any other error is a fault.
_NO_DISTRIBUTION, _TOO_FAR = "no exact distribution is known", "so far into a tail"


def twin_of(seed):
    return random_twin(np.random.default_rng(seed), depth=1 + seed % 3)


class Comparison:
    """`faults` holds a line for each disagreement, and `counts` how much was compared or declined."""

    def __init__(self, twin, seed=0):
        self.twin, self.faults, self.counts = twin, [], Counter()
        if twin.masses:
            self.values, self.weights = np.array(sorted(twin.masses.items()), dtype=object).T
        else:
            self.values = np.sort(settled(twin.draw(np.random.default_rng([seed, 1]), SIZE)))
            self.weights = np.full(SIZE, 1 / SIZE)
        self.cumulative = np.cumsum(np.append(0, self.weights))
        for check in (self.quantiles, self.support, self.events, self.far_tail, self.moments, self.variates):
            try:
                check()
            except InputError as error:
                if _NO_DISTRIBUTION in str(error):
                    self.counts["formulas with no exact distribution"] += 1
                    return
                self.expect(check.__name__, False, f"refused: {error}", "an answer")
            except Exception as error:
                self.expect(check.__name__, False, repr(error), "an answer")

    def expect(self, kind, agrees, got, wanted):
        self.counts[kind] += 1
        if not agrees:
            self.faults.append(f"{self.twin.text}: {kind}: {got}, but the twin has {wanted}")

    def fraction(self, relation, x):
        x = x if self.twin.masses else settled(np.array(float(x)))
        below, through = (self.cumulative[self.values.searchsorted(x, side)] for side in ("left", "right"))
        whole = self.cumulative[-1]
        fractions = below, through, through - below, whole - below, whole - through
        return fractions[_RELATIONS.index(relation)]

    def at_most(self, fraction, p):
        """Whether the twin's fraction could come from a probability of p or less."""
        if self.twin.masses:
            return fraction <= p * (1 + _ROUNDING)
        return special.bdtrc(round(fraction * SIZE) - 1, SIZE, min(p + _CDF_ERROR, 1)) > _FALSE_ALARM

    def at_least(self, fraction, p):
        if self.twin.masses:
            return fraction >= p * (1 - _ROUNDING)
        return self.at_most(1 - fraction, 1 - p)

    def points(self):
        """The lowest, likeliest and highest atoms with their neighbours, and points between."""
        atoms, counts = np.unique(self.values, return_counts=True)
        if self.twin.masses:
            counts = self.weights
        else:
            atoms, counts = atoms[counts > 20], counts[counts > 20]
        chosen = atoms[[0, counts.argmax(), len(atoms) // 2, -1]] if len(atoms) else []
        exact = {x if self.twin.masses else Fraction(x).limit_denominator(10**5) for x in chosen}
        between = {Fraction(f"{float(self.values[int(q * len(self.values))]):.3f}") for q in _LEVELS[1:4]}
        return sorted({x + side * _BESIDE for x in exact for side in (-1, 0, 1)} | between)

    def events(self):
        model = model_of(self.twin.text, {})  # once, since reading a truncation derives its distribution
        for x in self.points():
            for relation in _RELATIONS:
                event, fraction = f"X {relation} {x}", self.fraction(relation, x)
                p = compute_probabilities(model, event).require_known().probability
                agrees = self.at_most(fraction, p) and self.at_least(fraction, p)
                self.expect("events", agrees, f"P({event}) = {p:.6g}", f"{float(fraction):.6g}")

    def quantiles(self):
        found = rvg_tui.quantile(self.twin.text, [float(level) for level in _LEVELS])
        for level, x in zip(_LEVELS, found, strict=True):
            before, through = (self.fraction("<=", Fraction(x) + side * _BESIDE) for side in (-1, 1))
            if self.twin.masses:
                agrees = before < level <= through
            else:
                agrees = self.at_most(before, float(level)) and self.at_least(through, float(level))
            wanted = f"F from {float(before):.6g} to {float(through):.6g} there"
            self.expect("quantiles", agrees, f"{x} at {level}", wanted)

    def support(self):
        low, high = found = rvg_tui.quantile(self.twin.text, [0, 1])
        seen = float(self.values[0]), float(self.values[-1])
        self.expect("supports", low - _ROUNDING <= seen[0] and seen[1] <= high + _ROUNDING, found, seen)
        for end, wanted in zip(found, self.twin.support, strict=True):
            if not math.isnan(wanted):
                self.expect(
                    "supports", math.isclose(end, wanted, abs_tol=_ROUNDING), f"an end at {end}", wanted
                )

    def far_tail(self):
        for (a, given), (b, both) in zip(self.twin.tail[::2], self.twin.tail[1::2], strict=True):
            for event, log in ((f"X > {b:.17g}", both), (f"X > {b:.17g} | X > {a:.17g}", both - given)):
                try:
                    p = rvg_tui.probability(self.twin.text, event)
                except InputError as error:
                    if _TOO_FAR not in str(error):
                        raise
                    self.counts["far tails declined"] += 1
                else:
                    agrees = math.isclose(p, math.exp(log), rel_tol=_TAIL_ERROR)
                    self.expect("far tails", agrees, f"P({event}) = {p:.6g}", f"{math.exp(log):.6g}")

    def moments(self):
        """As moments about the twin's mean, whose standard errors are plain."""
        summary = rvg_tui.report(self.twin.text, 20, seed=1).to_dict()["summary"]
        mean, sd, skewness, kurtosis = (
            summary[name]["theory"] for name in ("mean", "sd", "skewness", "kurtosis")
        )
        if sd == 0:
            skewness = kurtosis = 0
        if None in (mean, sd, skewness, kurtosis):
            self.expect("moments", False, (mean, sd, skewness, kurtosis), "finite moments")
            return
        weights, gaps = self.weights.astype(float), self.values.astype(float) - mean
        for order, claimed in enumerate((0, sd**2, skewness * sd**3, (kurtosis + 3) * sd**4), 1):
            powers = gaps**order
            moment, allowed = weights @ powers, _ROUNDING * (weights @ np.abs(powers) + _ROUNDING)
            if not self.twin.masses:
                # A high moment may rest on values too rare to have been drawn.
                if order > 2 and np.abs(powers).max() > np.abs(powers).sum() / 100:
                    continue
                allowed += _STANDARD_ERRORS * powers.std() / math.sqrt(SIZE) + _CDF_ERROR * abs(claimed)
            agrees = abs(claimed - moment) <= allowed
            self.expect(
                "moments", agrees, f"{claimed:.6g} of order {order} about {mean:.6g}", f"{moment:.6g}"
            )

    def variates(self):
        """The sampler against the twin, with none of rvg's distributions to judge."""
        x = np.sort(settled(rvg_tui.sample(self.twin.text, 4000, seed=1).astype(float)))
        values, cumulative = settled(self.values.astype(float)), self.cumulative.astype(float)
        gap = np.abs(
            x.searchsorted(values, "right") / len(x) - cumulative[values.searchsorted(values, "right")]
        )
        # The inequality of Dvoretzky, Kiefer and Wolfowitz, for each of the two samples.
        allowed = sum(math.sqrt(math.log(2 / _FALSE_ALARM) / 2 / size) for size in (len(x), SIZE))
        self.expect(
            "samples", gap.max() < allowed, f"a CDF {gap.max():.3g} away", f"one within {allowed:.3g}"
        )
