"""The working for a typed density or CDF: F(x) and X in terms of U, checked against the numerical CDF."""

import re
import threading
from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from itertools import pairwise, takewhile

import numpy as np

from rvg_tui.basics import limits
from rvg_tui.basics.arrays import Array
from rvg_tui.basics.errors import InputError
from rvg_tui.distributions.model import Model
from rvg_tui.distributions.typed.parameters import Typed
from rvg_tui.formulas.parsing import heading_of
from rvg_tui.formulas.user_function import read_function
from rvg_tui.laws.law import Law
from rvg_tui.methods.diagrams import InversionDiagram
from rvg_tui.methods.samplers import WorkedVariate
from rvg_tui.methods.show import format_value
from rvg_tui.symbolic.child_process import run_solver
from rvg_tui.symbolic.pieces import FormulaPiece, split_into_pieces

# Where in each piece's probability a form is checked, and by how much it may miss. The table is within 1e-9.
_TAILS = np.geomspace(1e-6, 0.005, 8)
_CHECKED, _AGREEMENT = np.concatenate([_TAILS, np.linspace(0.01, 0.99, 99), 1 - _TAILS]), 1e-8
# A variate keeps the table's steps if the formula misses it by this fraction, as it may at the edge of a gap.
_SAME_VARIATE = 1e-4
_MOST_PIECES, _REMEMBERED = 12, 64

TypedProblem = tuple[Typed, float, float]
_found: dict[TypedProblem, "ClosedForm"] = {}


@dataclass(frozen=True)
class ClosedForm:
    """`branches` are the inverse's pieces, each with its condition on U."""

    cdf: str | None = None
    branches: tuple[tuple[str, str], ...] = ()
    lines: tuple[str, ...] = ()

    @property
    def inverse(self) -> str | None:
        return _nested_ifs(self.branches) or None

    def substitute(self, worked: WorkedVariate) -> WorkedVariate:
        """The variate with its U put into the formula, in place of the steps through the table."""
        if not (self.branches and isinstance(diagram := worked.diagrams[-1], InversionDiagram)):
            return worked
        u = np.float64(diagram.u)
        form = next(form for when, form in self.branches if _value(when, "U", u))
        if not np.isclose(x := _value(form, "U", u), worked.value, rtol=_SAME_VARIATE):
            return worked
        numbers = re.sub(r"(?<=\d)U", "*U", form).replace("U", format_value(u))
        step = f"U = {format_value(u)} → X = {numbers} = {format_value(x).replace('−', '-')}"
        earlier = takewhile(lambda each: not each.startswith("U = "), worked.steps)
        return replace(worked, steps=[*earlier, step])


def typed_problem(model: Model) -> TypedProblem | None:
    """The typed density or CDF with its range, if the model is one."""
    typed = model.values.get("pdf")
    if isinstance(typed, Typed) and typed.kind != "pmf":
        return typed, float(model.values["low"]), float(model.values["high"])
    return None


def known_closed_form(model: Model) -> ClosedForm | None:
    """None if it would take SymPy to tell."""
    return _found.get(problem) if (problem := typed_problem(model)) else ClosedForm()


def find_closed_form(model: Model, stop: threading.Event | None = None) -> ClosedForm:
    """Takes up to a few seconds, unless `stop` is set meanwhile."""
    problem, stop = typed_problem(model), stop or threading.Event()
    if (form := known_closed_form(model)) or not problem:
        return form or ClosedForm()
    form = ClosedForm()
    with suppress(InputError):  # there is a table but no CDF to check against, and the steps need none
        form = _derive(model.law, *problem, stop)
    if len(_found) >= _REMEMBERED:
        _found.clear()
    return form if stop.is_set() else _found.setdefault(problem, form)


def _derive(law: Law, typed: Typed, low: float, high: float, stop: threading.Event) -> ClosedForm:
    function, is_whole_cdf = typed.function, typed.kind == "cdf" and not typed.constant
    breakpoints = [*law.support, *law.breakpoints]
    pieces = split_into_pieces(function.tree, low, high, map(float, breakpoints))
    problem = [tuple(piece) for piece in pieces], typed.kind == "pdf", not is_whole_cdf
    if len(pieces) > _MOST_PIECES:
        return ClosedForm(lines=(f"No formula for F is looked for where it has over {_MOST_PIECES} pieces.",))
    found = run_solver(problem, stop)
    if is_whole_cdf and len(pieces) == 1 and "cdfs" in found:
        found["cdfs"][0].insert(0, function.text.removeprefix(heading_of(function.text, "x")).strip())
    cdfs = [_agreeing_cdf(law, *each) for each in zip(pieces, found.get("cdfs", ()), strict=False)]
    ends = found.get("ends", [])
    cdf = _nested_ifs([(f"x < {end}", cdf) for end, cdf in zip(ends[1:], cdfs, strict=True)])
    if not all(_agreeing_cdf(law, piece, [cdf]) for piece in pieces):  # the whole text, with its joins
        return ClosedForm(lines=(_reason(found, "F"),))
    lines = _constant_lines(typed, found["total"])
    lines += [f"F(x) = {each}{_range(a, 'x', b)}" for each, (a, b) in zip(cdfs, pairwise(ends), strict=True)]
    # A piece on which F is flat has None.
    candidates = {i: texts for i, texts in enumerate(found.get("inverses", ())) if texts is not None}
    inverses = {i: _agreeing_inverse(law, pieces[i], texts) for i, texts in candidates.items()}
    branches, solved, levels = [], [], ["-inf", *(found["levels"][i] for i in list(inverses)[1:]), "inf"]
    for (i, inverse), (start, end) in zip(inverses.items(), pairwise(levels), strict=False):
        # X is the least x with F(x) ≥ U, which matters where a gap follows.
        after_gap, before_gap = i - 1 not in inverses, i + 1 not in inverses
        branches.append((f"U {'<=' if before_gap else '<'} {end}", inverse))
        solved.append(f"F(X) = U gives X = {inverse}{_range(start, 'U', end, after_gap, not before_gap)}")
    if branches and all(_agreeing_inverse(law, pieces[i], [_nested_ifs(branches)]) for i in inverses):
        return ClosedForm(cdf, tuple(branches), (*lines, *solved))
    return ClosedForm(cdf, lines=(*lines, _reason(found, "the inverse of F")))


def _constant_lines(typed: Typed, total: dict[int, str]) -> list[str]:
    what = "integrates to" if typed.kind == "pdf" else "ends at"
    if constant := typed.constant:
        value = total[-constant.power]
        return [f"Without {constant.letter} it {what} {total[1]}, so {constant.letter} = {value}"]
    return [f"It {what} {total[1]}, so divide it by that"] * (total[1] != "1")


def _range(low: str, name: str, high: str, open_low: bool = False, open_high: bool = False) -> str:
    upper = f"{name} {'<' if open_high else '≤'} {high}"
    if low == "-inf":
        return "" if high == "inf" else f" for {upper}"
    if high == "inf":
        return f" for {name} {'>' if open_low else '≥'} {low}"
    return f" for {low} {'<' if open_low else '≤'} {upper}"


def _reason(found: dict[str, object], wanted: str) -> str:
    if "finished" in found:
        why = "That is why rejection or a numerical inverse is used."
        return f"No elementary formula was found for {wanted}. {why}"
    if "started" in found:
        seconds = limits.SYMBOLIC_SECONDS
        return f"The search for {wanted} ran out of time ({seconds:g} s). A formula may exist."
    return "SymPy did not start, so no formula for F was looked for."


def _nested_ifs(branches: Sequence[tuple[str, str]]) -> str:
    text = branches[-1][1] if branches else ""
    for condition, form in reversed(branches[:-1]):
        text = f"if({condition}, {form}, {text})"
    return text


def _value(text: str, variable: str, at: Array | float) -> Array:
    return read_function(text, variable, "closed form")(at)


def _levels_within(law: Law, piece: FormulaPiece) -> Array:
    start, end = law.cdf(np.array([piece.low, piece.high]).clip(-1e300, 1e300))
    return start + _CHECKED * (end - start)


def _agreeing_cdf(law: Law, piece: FormulaPiece, texts: list[str]) -> str:
    x = np.append(law.quantile(_levels_within(law, piece)).clip(piece.low, piece.high), piece.points)
    x = x[(piece.low < x) & (x < piece.high)]
    return _first_agreeing(texts, lambda text: _value(text, "x", x) - law.cdf(x))


def _agreeing_inverse(law: Law, piece: FormulaPiece, texts: list[str]) -> str:
    u = _levels_within(law, piece)

    def miss(text: str) -> Array:
        """In probability. Beside a pole, neighbouring doubles can be far apart in that."""
        x = _value(text, "U", u)
        if not np.isfinite(x).all():
            return x
        slack = 4 * np.abs(np.spacing(x))
        return u - u.clip(law.cdf(x - slack), law.cdf(x + slack))

    return _first_agreeing(texts, miss)


def _first_agreeing(texts: list[str], miss: Callable[[str], Array]) -> str:
    for text in texts:
        with suppress(InputError):
            if (np.abs(miss(text)) <= _AGREEMENT).all():
                return text
    return ""
