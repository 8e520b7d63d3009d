"""The sources on offer, by name."""

from collections.abc import Callable

from rvg_tui.basics.errors import InputError, either, refusal, unknown
from rvg_tui.basics.numbers import read_whole
from rvg_tui.formulas.calls import read_call
from rvg_tui.sources.congruential import Congruential, Java
from rvg_tui.sources.mersenne import RMersenne
from rvg_tui.sources.midsquare import MOST_DIGITS, Midsquare
from rvg_tui.sources.mrg32k3a import Mrg32k3a
from rvg_tui.sources.pcg64 import Pcg64
from rvg_tui.sources.recurrence import Recurrence
from rvg_tui.sources.tausworthe import LONGEST_REGISTER, MOST_BITS, Tausworthe


def read_constants(a: object, c: object, m: object) -> Congruential:
    modulus = read_whole(m, "m", 2, 2**64)
    return Congruential(read_whole(a, "a", 1, modulus - 1), read_whole(c, "c", 0, modulus - 1), modulus)


def _read_tausworthe(r: object = 1, q: object = 7, bits: object = 5) -> Tausworthe:
    length = read_whole(q, "q", 2, LONGEST_REGISTER)
    return Tausworthe(read_whole(r, "r", 1, length - 1), length, read_whole(bits, "bits", 1, MOST_BITS))


def _read_midsquare(digits: object = 4) -> Midsquare:
    count = read_whole(digits, "digits", 2, MOST_DIGITS)
    if count % 2:
        raise refusal("digits", "even, so that the square has a middle", digits)
    return Midsquare(count)


SOURCES: tuple[Recurrence, ...] = (
    Mrg32k3a(),
    Congruential(16807, 0, 2**31 - 1, "minstd", "Park and Miller's minimal standard (alias desert-island)"),
    Congruential(48271, 0, 2**31 - 1, "lehmer", "the minimal standard with its later multiplier, 48271"),
    Java(),
    Congruential(65539, 0, 2**31, "randu", "a bad example: IBM's RANDU, widely used in the 1960s"),
    Congruential(5, 3, 16),
    Pcg64(),
    RMersenne(),
    _read_tausworthe(),
    _read_midsquare(),
)
DEFAULT_SOURCE = SOURCES[0]
SOURCE_NAMES = tuple(source.name for source in SOURCES)

_BY_NAME = {source.name.partition("(")[0]: source for source in SOURCES}
_BY_NAME["desert-island"] = _BY_NAME["minstd"]
# For each source that takes constants: its reader, the constants that it needs, and those that it allows.
_ADJUSTABLE: dict[str, tuple[Callable[..., Recurrence], set[str], set[str]]] = {
    "lcg": (lambda a, m, c=0: read_constants(a, c, m), {"a", "m"}, {"a", "c", "m"}),
    "tausworthe": (_read_tausworthe, set(), {"r", "q", "bits"}),
    "midsquare": (_read_midsquare, set(), {"digits"}),
}


def read_source(given: object) -> Recurrence:
    if given is None:
        return DEFAULT_SOURCE
    call = read_call(given, "source", f"mrg32k3a or {_BY_NAME['lcg'].name}")
    name, constants = call.name.lower(), dict(call.named)
    if name not in _BY_NAME:
        raise unknown("source", given, _BY_NAME, f"Choose {either(SOURCE_NAMES)}.")
    if not call.named and not call.positional:
        return _BY_NAME[name]
    if name not in _ADJUSTABLE:
        raise refusal("source", f"plain {name}, which takes no constants", given)
    read, needed, allowed = _ADJUSTABLE[name]
    if call.positional or not needed <= set(constants) <= allowed:
        raise refusal("source", f"a plain name, or written like {_BY_NAME[name].name}", given)
    try:
        return read(**constants)
    except InputError as error:  # laid at the source, since a distribution may have an `a` of its own
        raise InputError(str(error), "source") from None
