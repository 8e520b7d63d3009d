"""Draws from a family whose parameters are arrays, with one value for each draw."""

import math
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import replace
from typing import Any, cast

import numpy as np

from rvg_tui.basics.arrays import Array
from rvg_tui.basics.errors import InputError, either
from rvg_tui.distributions.distribution import Distribution
from rvg_tui.distributions.formulas.plan import Drawn, Hierarchical, Kind, Variable
from rvg_tui.distributions.formulas.steps import format_operand
from rvg_tui.distributions.parameter_binding import by_declared_name
from rvg_tui.distributions.parameters.scalars import Alternative, Parameter, Real, Whole
from rvg_tui.formulas.tree import Node
from rvg_tui.methods.interpolated_inverse import interpolate_inverse
from rvg_tui.methods.method import Inversion
from rvg_tui.methods.samplers import FixedWidth
from rvg_tui.methods.show import Show


def read_hierarchical(label: str, family: Distribution, arguments: Mapping[str, object]) -> Hierarchical:
    """The arguments that are trees are the random ones."""
    named = by_declared_name(family, arguments)
    random = {name: tree for name, tree in named.items() if isinstance(tree, Node)}
    if family.kind == "either":
        raise InputError(f"its {either(random, 'and')} must be fixed; shift or scale the draw instead")
    fixed: dict[str, Any] = {}
    for main in family.parameters:
        forms = [form for form in main.forms if form.name in named]
        if len(forms) > 1:
            raise InputError(f"give only one of {either([form.name for form in forms])}")
        fixed |= {form.name: form.read(named[form.name]) for form in forms if form.name not in random}
    return Hierarchical(label, family, fixed, random, Kind.WHOLE if family.kind == "discrete" else Kind.REAL)


def with_quick_gammas(variables: dict[str, Variable]) -> dict[str, Variable]:
    """A gamma is the usual random parameter, and inverting it would take most of the time."""
    needed = {key for each in variables.values() if isinstance(each, Hierarchical) for key in each.needs}
    return variables | {
        key: replace(each, sampler=interpolate_inverse(each.sampler))
        for key, each in variables.items()
        if key in needed and isinstance(each, Drawn) and each.family == "gamma"
    }


def draw_given(draw: Hierarchical, drawn: Mapping[str, Array], u: Array, show: Show) -> Array:
    """By inversion of the one row of `u`. NaN where the drawn parameters are out of range."""
    inversion = next(each for each in draw.distribution.methods if isinstance(each, Inversion))
    x = np.full(u.shape[1], math.nan)
    if show:
        show("{}", ", ".join(f"{name} = {format_operand(value)}" for name, value in drawn.items()))
    columns, values = _bind(draw, drawn, u.shape[1])
    if inversion.by_arrays and len(columns):
        if draw.distribution.kind == "continuous":  # a table's limit on its length does not apply
            is_valid = np.broadcast_to(inversion.valid.holds(**values), len(columns))
            columns, values = _keep(is_valid, columns, values)
        if len(columns):
            x[columns] = inversion.by_arrays(u[0, columns], show, **values)
    elif len(columns):
        _, group = np.unique([each[columns] for each in drawn.values()], axis=1, return_inverse=True)
        order = np.argsort(group.ravel(), kind="stable")
        for same in np.split(order, np.cumsum(np.bincount(group.ravel()))[:-1]):
            scalars = {name: _at(value, same[0]) for name, value in values.items()}
            if inversion.valid.holds(**scalars):
                sampler = cast(FixedWidth, inversion.setup(**scalars))
                x[columns[same]] = sampler.attempt(u[:, columns[same]], show)
    if show and math.isnan(x[0]):
        shown = {key: float(f"{each[0]:.6g}") if each[0] % 1 else each.item() for key, each in drawn.items()}
        try:
            draw.model_at(shown).inverse()
        except InputError as error:
            show("{}, so the draw is undefined", str(error))
    return x


def _bind(draw: Hierarchical, drawn: Mapping[str, Array], size: int) -> tuple[Array, dict[str, Any]]:
    """The columns whose parameters are in range, and those parameters by their main names."""
    columns, values, family = np.arange(size), {**draw.fixed, **drawn}, draw.distribution
    for form in (form for main in family.parameters for form in main.forms if form.name in drawn):
        columns, values = _keep(_is_in_range(form, values[form.name]), columns, values)
    for main in sorted(family.parameters, key=lambda each: callable(each.default)):
        if other := next((each for each in main.alternatives if each.parameter.name in values), None):
            values[main.name] = _convert(other, values, len(columns))
        elif main.name not in values:
            others = {each.name: values[each.name] for each in family.parameters if each.name in values}
            values[main.name] = main.default(**others) if callable(main.default) else main.read(main.default)
        if isinstance(values[main.name], np.ndarray):
            columns, values = _keep(_is_in_range(main, values[main.name]), columns, values)
            values[main.name] = values[main.name].astype(np.int64 if isinstance(main, Whole) else float)
    values = {main.name: values[main.name] for main in family.parameters}
    if family.check is not Distribution.check:
        fits = np.zeros(len(columns), bool)
        for index, row in enumerate(_rows(values, len(columns))):
            with suppress(InputError):
                family.check(**row)
                fits[index] = True
        columns, values = _keep(fits, columns, values)
    return columns, values


def _convert(other: Alternative, values: dict[str, Any], size: int) -> Any:
    if other.takes_arrays:
        return other.to_main(values[other.parameter.name], values)
    return np.array([other.to_main(row[other.parameter.name], row).value for row in _rows(values, size)])


def _is_in_range(parameter: Parameter, value: Array) -> Array:
    assert isinstance(parameter, Real | Whole)
    inside = (parameter.low <= value) & (value <= parameter.high)
    return inside & (value % 1 == 0) if isinstance(parameter, Whole) else inside


def _keep(kept: Array, columns: Array, values: dict[str, Any]) -> tuple[Array, dict[str, Any]]:
    if kept.all():
        return columns, values
    return columns[kept], {name: each[kept] if np.ndim(each) else each for name, each in values.items()}


def _at(value: Any, index: int) -> Any:
    return value[index].item() if np.ndim(value) else value


def _rows(values: dict[str, Any], size: int) -> list[dict[str, Any]]:
    lists = [each.tolist() if np.ndim(each) else [each] * size for each in values.values()]
    return [dict(zip(values, row, strict=True)) for row in zip(*lists, strict=True)]
