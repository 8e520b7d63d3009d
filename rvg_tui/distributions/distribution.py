"""A distribution's declaration, from which the menu, forms, commands, help and tests all follow."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from rvg_tui.basics.errors import InputError
from rvg_tui.basics.formats import exact
from rvg_tui.distributions.estimators import Estimator
from rvg_tui.distributions.index import KINDS, TITLES
from rvg_tui.distributions.parameters.scalars import Parameter
from rvg_tui.laws.law import JointLaw
from rvg_tui.methods.method import Method


class Calls(NamedTuple):
    """The same sample in other libraries, given `np`, `rng = np.random.default_rng()` and `stats`."""

    numpy: str
    scipy: str
    r: str


@dataclass(frozen=True, kw_only=True)
class Distribution:
    """Every callable takes the parameters by their main names; `calls` takes the size first."""

    name: str
    aliases: tuple[str, ...] = ()
    story: str
    formula: str
    support: str
    moments: str
    conventions: str = ""
    # Common errors, for the help.
    pitfalls: tuple[str, ...] = ()
    # Formulas, each with its distribution and the reason: {"Z^2": "chi-square(df=1): a squared normal"}.
    relatives: Mapping[str, str] = field(default_factory=dict)
    # Words for what it is used for, which the menu's search matches.
    uses: tuple[str, ...] = ()
    # Parameters to try, as texts, for an entry that users write themselves.
    examples: tuple[Mapping[str, str], ...] = ()
    parameters: tuple[Parameter, ...]
    # Symbols that books disagree on, each with the choices.
    disputed: Mapping[str, str] = field(default_factory=dict)
    # Rules that tie parameters together; raises InputError.
    check: Callable[..., object] = lambda **_: None
    law: Callable[..., JointLaw]
    # These four are explained in `Model`.
    shape: Callable[..., tuple[int, ...]] = lambda **_: ()
    names: Callable[..., tuple[str, ...]] = lambda **_: ()
    notes: Callable[..., tuple[str, ...]] = lambda **_: ()
    open_ends: Callable[..., tuple[float, ...]] = lambda **_: ()
    # The default is the first that is valid and preferred.
    methods: tuple[Method, ...]
    # Maximum likelihood, or the reason why there is none.
    estimator: Estimator | str
    # Fitted only by name, or when all the families are asked for.
    rare: bool = False
    calls: Callable[..., Calls | None] = lambda size, **_: None

    @property
    def title(self) -> str:
        return TITLES[self.name]

    @property
    def kind(self) -> str:
        return KINDS[self.name]


def above_zero(**_: Any) -> tuple[float, ...]:
    return (0,)


def check_order(low: float, high: float, strict: bool = True) -> None:
    if high < low or (strict and high == low):
        relation = "above" if strict else "at least"
        raise InputError(f"high must be {relation} low, which is {exact(low)}; got {exact(high)}", "high")
