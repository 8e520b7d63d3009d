"""Closed forms: sums of normals, of Cauchys and of gammas of one scale, and of squared normals."""

import math

from rvg_tui.basics.lazy import stats
from rvg_tui.formulas.tree import Apply, Name, Number
from rvg_tui.formulas.user_function import Function
from rvg_tui.laws.continuous import Continuous, ScipyForm
from rvg_tui.laws.derived.affine import Affine
from rvg_tui.laws.gamma import gamma_law
from rvg_tui.laws.law import Law
from rvg_tui.numerics.same_point import is_same_point

_SCALES = 1e-9, 1e9  # between these, a normal's variance is a safe scale for a gamma


def closed_form_sum(first: Law, second: Law) -> Law | None:
    one, other = _form(first), _form(second)
    if not (one and other and one.family == other.family):
        return None
    shift = one.loc + other.loc
    if one.family == "norm":
        return Affine(Continuous(stats.norm), shift, math.hypot(one.scale, other.scale))
    if one.family == "cauchy":
        return Affine(Continuous(stats.cauchy), shift, abs(one.scale) + abs(other.scale))
    if one.family == "gamma" and is_same_point(one.scale, other.scale):
        return Affine(gamma_law(one.shapes[0] + other.shapes[0], 1), shift, one.scale)
    return None


def closed_form_transform(law: Law, function: Function) -> Law | None:
    form, square = _form(law), Apply("^", (Name(function.variable), Number(2)))
    is_centred = form and (form.family, form.loc) == ("norm", 0)
    if form and is_centred and function.tree == square and _SCALES[0] < abs(form.scale) < _SCALES[1]:
        return gamma_law(0.5, 0.5 / form.scale**2)
    return None


def sample_variance(law: Law, count: int) -> Law | None:
    if (form := _form(law)) and form.family == "norm":
        return Affine(gamma_law((count - 1) / 2, (count - 1) / 2), 0, form.scale**2)
    return None


def _form(law: Law) -> ScipyForm | None:
    if isinstance(law, Affine) and (inner := _form(law.law)):
        return inner._replace(loc=law.shift + law.scale * inner.loc, scale=law.scale * inner.scale)
    if not isinstance(law, Continuous):
        return None
    return law.form._replace(family="gamma", shapes=(1,)) if law.form.family == "expon" else law.form
