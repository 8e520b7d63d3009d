"""The child process: it integrates a density piece by piece, and solves F(X) = U on each piece.

What it reports are candidates, which the parent checks against the numerical CDF.
"""

import faulthandler
import os
import pickle
import sys
import threading
from collections.abc import Iterable, Iterator
from contextlib import suppress
from typing import Any

import sympy as sp
from sympy.integrals.manualintegrate import manualintegrate
from sympy.integrals.risch import risch_integrate

from rvg_tui.formulas.tree import Node
from rvg_tui.symbolic.notation import INERT_TAN, clutter, exact_number, to_sympy, to_text

X, U, _T = sp.Symbol("x", real=True), sp.Symbol("U", positive=True), sp.Symbol("t", real=True)
_LONGEST_FORM = 160
_INVERSES = {sp.exp: sp.log, sp.log: sp.exp, sp.atan: INERT_TAN, sp.asin: sp.sin, sp.acos: sp.cos}


def solve(
    pieces: list[tuple[float, float, Node, list[float]]], integrate: bool, normalise: bool
) -> Iterator[dict[str, Any]]:
    """A piece is its ends, its formula, and points inside it. F is reported first, in case time runs out."""
    cdfs, levels = [], [sp.S.Zero]
    for low, high, tree, points in pieces:
        cdf = to_sympy(tree, X)
        if integrate:
            cdf = _antiderivative(cdf, points[1])
            cdf += levels[-1] - _limit(cdf, low, "+")
        cdfs.append(cdf)
        levels.append(_limit(cdf, high, "-"))
    total = sp.simplify(levels[-1]) if normalise else sp.S.One
    forms = [_equivalent_forms(cdf / total, piece[3][1]) for cdf, piece in zip(cdfs, pieces, strict=True)]
    yield {
        "total": {1: to_text(total), -1: to_text(1 / total)},
        "ends": [to_text(exact_number(end)) for end in (pieces[0][0], *(piece[1] for piece in pieces))],
        "levels": [to_text(sp.simplify(level / total)) for level in levels],
        "cdfs": [_texts(each) for each in forms],
    }
    yield {"inverses": [_inverses(each, piece[3]) for each, piece in zip(forms, pieces, strict=True)]}


def _antiderivative(density: sp.Expr, inside: float) -> sp.Expr:
    """Risch's algorithm is quick but takes no roots or sines. A course's rules give the course's forms."""
    density = density.rewrite([sp.sinh, sp.cosh, sp.tanh], sp.exp)
    for integrate in (risch_integrate, manualintegrate, sp.integrate):
        with suppress(Exception):
            found = integrate(density, X).replace(
                sp.Piecewise, lambda *cases: next(form for form, holds in cases if holds.subs(X, inside))
            )
            # SymPy's integral of 1/x is ln(x), for negative x too.
            found = found.replace(sp.log, lambda of: sp.log(-of if of.subs(X, inside).is_negative else of))
            if _texts([found]):
                return found
    raise NotImplementedError(density)


def _limit(form: sp.Expr, end: float, side: str) -> sp.Expr:
    value = form.subs(X, exact_number(end))
    return value if value.is_real and value.is_number else sp.limit(form, X, exact_number(end), side)


def _equivalent_forms(cdf: sp.Expr, inside: float) -> list[sp.Expr]:
    """In the hope that one of them is short, and that one has x only once."""
    expanded = sp.expand(cdf, power_exp=False)
    forms = [cdf, sp.expand_mul(cdf), expanded, sp.factor_terms(cdf), sp.factor_terms(expanded)]
    for inner in (X, *sp.ordered(cdf.atoms(sp.Function, sp.Pow))):
        outer = cdf.subs(inner, _T)
        if outer.free_symbols == {_T} and outer.is_rational_function(_T):
            with suppress(Exception):  # it refuses some irrational coefficients
                for form in _rational_forms(outer, inner.subs(X, inside)):
                    forms.append(form.subs(_T, inner))
    return forms


def _rational_forms(function: sp.Expr, inside: sp.Expr) -> Iterator[sp.Expr]:
    """A polynomial's are its completed squares and cubes, such as 1 - (1 - t)^3."""
    if not function.is_polynomial(_T):
        yield from (sp.factor(function), 1 - sp.factor(1 - function))
        yield sp.apart(function, _T)
        return
    for root in sp.roots(function.diff(_T), _T, cubics=False, quartics=False, filter="R"):
        level = sp.expand(function.subs(_T, root))
        scale, powers = sp.sqf_list(sp.expand(function - level), _T)
        sides = [(-1 if base.subs(_T, inside) < 0 else 1, base, power) for base, power in powers]
        factors = (each for side, base, power in sides for each in (side**power, (side * base) ** power))
        yield level + sp.Mul(scale, *factors)


def _inverses(forms: list[sp.Expr], points: list[float]) -> list[str] | None:
    if not forms[0].has(X):
        return None
    found = [_isolate(form, U, points) for form in forms if form.count(X) == 1]
    if not any(found):
        # Cardano's formula passes through complex numbers, and no course asks for it.
        found = sp.solve(forms[0] - U, X, cubics=False, quartics=False, check=False, simplify=False)
        found += [sp.logcombine(sp.simplify(each), force=True) for each in found]
    rewrites = (sp.Id, sp.factor_terms, sp.together, sp.powdenest)
    return _texts(rewrite(each) for each in found if each for rewrite in rewrites)


def _isolate(left: sp.Expr, right: sp.Expr, points: list[float]) -> sp.Expr | None:
    """Undo each operation around the one x, on the branch where the points lie. SymPy's roots are complex."""
    while left != X:
        inner = next(each for each in left.args if each.has(X))
        first, middle, last = (inner.subs(X, point).evalf() for point in points)
        if left.is_Add or left.is_Mul:
            rest = left.func(*(each for each in left.args if each != inner))
            right = right - rest if left.is_Add else right / rest
        elif left.is_Pow and inner == left.exp:
            right = sp.log(right) / sp.log(left.base)
        elif left.is_Pow and first * last < 0:
            right = sp.sign(right) * sp.Abs(right) ** (1 / left.exp)
        elif left.is_Pow:
            side = sp.sign(middle)
            right = side * (right / side**left.exp) ** (1 / left.exp)
        elif left.func == sp.cos:
            turns = sp.floor(middle / sp.pi)
            right = (turns + turns % 2) * sp.pi + (-1) ** turns * sp.acos(right)
        elif left.func in (sp.sin, sp.tan):
            turns = sp.floor(middle / sp.pi + sp.S.Half)
            angle = sp.atan(right) if left.func == sp.tan else (-1) ** turns * sp.asin(right)
            right = turns * sp.pi + angle
        elif left.func == sp.tanh:
            right = sp.log((1 + right) / (1 - right)) / 2
        elif left.func in _INVERSES:
            right = _INVERSES[left.func](right)
        else:
            return None
        left = inner
    return right


def _texts(forms: Iterable[sp.Expr]) -> list[str]:
    """Those that our language can write, the shortest first."""
    texts = []
    for form in forms:
        with suppress(NotImplementedError):
            texts.append(to_text(form))
    return sorted((text for text in dict.fromkeys(texts) if len(text) <= _LONGEST_FORM), key=clutter)


def _report(found: dict[str, Any]) -> None:
    pickle.dump(found, sys.stdout.buffer)
    sys.stdout.buffer.flush()


def _exit_with_parent() -> None:
    """The pipe closes when the parent ends, however it ends."""
    os.read(sys.stdin.fileno(), 1)
    os._exit(1)


if __name__ == "__main__":
    problem, seconds = pickle.load(sys.stdin.buffer)
    # Unlike a timer in Python, this one also ends a single long multiplication.
    faulthandler.dump_traceback_later(seconds, exit=True)
    threading.Thread(target=_exit_with_parent, daemon=True).start()
    _report({"started": True})
    with suppress(Exception):  # SymPy gives up with errors of many kinds
        for found in solve(*problem):
            _report(found)
    _report({"finished": True})
