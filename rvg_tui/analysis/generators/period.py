"""A source's period, by number theory (Knuth, TAOCP volume 2, sections 3.2.1.2 and 3.2.2)."""

import math
from collections.abc import Callable, Iterable
from dataclasses import dataclass

from rvg_tui.analysis.generators.primes import prime_factors
from rvg_tui.basics.errors import either
from rvg_tui.sources.congruential import Congruential
from rvg_tui.sources.midsquare import Midsquare
from rvg_tui.sources.polynomials import factor_degrees
from rvg_tui.sources.recurrence import Recurrence
from rvg_tui.sources.source import Source
from rvg_tui.sources.tausworthe import LONGEST_REGISTER, Tausworthe

# A sample that takes more than one in this many of a period's uniforms shows the source more than the seed.
_SHORT = 10


@dataclass(frozen=True)
class Period:
    """`lead_in` is the number of steps from the seed to its cycle."""

    length: int
    full: bool
    reason: str
    lead_in: int = 0


def worth_another_seed(source: Source, seed: int, uniforms: int) -> bool:
    """Whether another seed would give a fresh sample of so many uniforms."""
    if source.given is not None:
        return False
    return period_of(source, seed).length > max(_SHORT * uniforms, 1000)


def period_of(source: Source, seed: int) -> Period:
    match source:
        case Congruential():
            return _congruential(source, seed)
        case Tausworthe():
            return _shift_register(source, seed)
        case Midsquare():
            path = source.path(seed)
            return Period(path.period, False, f"It {path.collapse}.", path.entry)
        case Recurrence(full_period=(length, reason)):
            return Period(length, True, reason)
    raise TypeError(f"{source.name} has no period")


def _shift_register(source: Tausworthe, seed: int) -> Period:
    start, q = source.first_state(seed), source.q
    # A factor of degree d has a period that divides 2^d − 1, and a repeated one adds a power of 2.
    parts = [LONGEST_REGISTER, *(2**degree - 1 for degree in factor_degrees(source.polynomial))]
    of_bits = _smallest_period(math.lcm(*parts), parts, lambda steps: source.after(steps, start) == start)
    shared = math.gcd(of_bits, source.bits)
    trinomial = f"x^{q} + x^{source.r} + 1".replace("x^1 ", "x ")
    if of_bits == 2**q - 1:
        reason = f"The bits have period 2^{q} − 1 = {of_bits:,}, since {trinomial} is primitive."
    else:
        reason = f"The bits have period {of_bits:,}, short of 2^{q} − 1, since {trinomial} is not primitive."
    if shared > 1:
        reason += f" That shares the factor {shared} with bits = {source.bits}, so the states repeat sooner."
    return Period(of_bits // shared, of_bits // shared == 2**q - 1, reason)


def _congruential(source: Congruential, seed: int) -> Period:
    m, start = source.m, source.first_state(seed)
    # Any lead-in is over within 64 steps, and the period divides m·Π(p − 1).
    on_cycle, primes = source.after(64, start), prime_factors(m)
    parts = [m, *(p - 1 for p in primes)]
    length = _smallest_period(
        math.prod(parts), parts, lambda steps: source.after(steps, on_cycle) == on_cycle
    )
    lead_in = next(i for i in range(65) if source.after(i + length, start) == source.after(i, start))
    if source.c:
        full, reason = length == m, _hull_dobell(source, primes)
    else:
        full = length == m - 1 and on_cycle != 0
        reason = _multiplicative(source, primes, length)
    if lead_in:
        reason += " The seed never comes back: it only leads into the cycle."
    if source.steps_per_uniform > 1:
        reason += " Each uniform takes two steps, so the uniforms repeat after half as many."
    return Period(length, full, reason, lead_in)


def _smallest_period(multiple: int, parts: Iterable[int], is_period: Callable[[int], bool]) -> int:
    """The period, from a multiple of it whose primes all divide `parts`."""
    for prime in {prime for part in parts for prime in prime_factors(part)}:
        while multiple % prime == 0 and is_period(multiple // prime):
            multiple //= prime
    return multiple


def _hull_dobell(source: Congruential, primes: list[int]) -> str:
    a, c, m = source.a, source.c, source.m
    failures = [f"c and m share the factor {math.gcd(c, m)}"] if math.gcd(c, m) > 1 else []
    failures += [f"{p} divides m but not a − 1" for p in primes if (a - 1) % p]
    if m % 4 == 0 and (a - 1) % 4 == 2:
        failures.append("4 divides m but not a − 1")
    if failures:
        return f"Hull–Dobell fails: {either(failures, 'and')}."
    four = ", and so does 4" if m % 4 == 0 else ""
    return f"Hull–Dobell holds: c and m share no factor, and each prime that divides m divides a − 1{four}."


def _multiplicative(source: Congruential, primes: list[int], length: int) -> str:
    a, m = source.a, source.m
    if primes == [m] and length == m - 1:
        return f"m is prime and {a} is a primitive root of m, so every state but 0 comes up."
    if primes == [m]:
        return f"m is prime, but {a} is not a primitive root: {a}^{length} mod m is already 1."
    if primes == [2] and m >= 8:
        reached = (
            "which this reaches" if length == m // 4 else "which needs an odd seed and a mod 8 of 3 or 5"
        )
        return f"With c = 0 and m a power of 2, the longest period is m/4, {reached}."
    return "With c = 0, a full period needs a prime m, and this m is not prime."
