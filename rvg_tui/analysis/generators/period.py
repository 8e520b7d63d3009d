"""A source's period, by number theory (Knuth, TAOCP volume 2, section 3.2.1.2)."""

import math
from dataclasses import dataclass
from itertools import count

from rvg_tui.basics.errors import either
from rvg_tui.sources import mrg32k3a, pcg64
from rvg_tui.sources.congruential import Congruential
from rvg_tui.sources.source import Source

# Miller and Rabin's test with these bases is exact below 3e23.
_SMALL_PRIMES = (2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37)


@dataclass(frozen=True)
class Period:
    length: int
    full: bool
    reason: str


def period_of(source: Source, seed: int) -> Period:
    if isinstance(source, Congruential):
        return _congruential(source, source.first_state(seed))
    if isinstance(source, mrg32k3a.Mrg32k3a):
        reason = (
            "Each component has the longest period possible, m³ − 1, and the two share only the factor 2."
        )
        return Period(mrg32k3a.PERIOD, True, reason)
    return Period(pcg64.PERIOD, True, "Its state is a 128-bit congruential generator that meets Hull–Dobell.")


def _congruential(source: Congruential, start: int) -> Period:
    m = source.m

    def after(steps: int, state: int) -> int:
        a, c = source.leap(steps)
        return (a * state + c) % m

    # Any lead-in is over within 64 steps, and the period divides m·Π(p − 1): strip what is not needed.
    on_cycle, primes = after(64, start), prime_factors(m)
    length = m * math.prod(p - 1 for p in primes)
    for prime in set(primes).union(*(prime_factors(p - 1) for p in primes)):
        while length % prime == 0 and after(length // prime, on_cycle) == on_cycle:
            length //= prime

    if source.c:
        full, reason = length == m, _hull_dobell(source, primes)
    else:
        full = length == m - 1 and on_cycle != 0
        reason = _multiplicative(source, primes, length)
    if after(length, start) != start:
        reason += " The seed never comes back: it only leads into the cycle."
    if source.steps_per_uniform > 1:
        reason += " Each uniform takes two steps, so the uniforms repeat after half as many."
    return Period(length, full, reason)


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


def prime_factors(number: int) -> list[int]:
    """The distinct primes that divide a number of up to 64 bits, in order."""
    if number == 1:
        return []
    if _is_prime(number):
        return [number]
    divisor = next((p for p in _SMALL_PRIMES if number % p == 0), None) or _pollard_rho(number)
    return sorted({*prime_factors(divisor), *prime_factors(number // divisor)})


def _is_prime(number: int) -> bool:
    if any(number % p == 0 for p in _SMALL_PRIMES):
        return number in _SMALL_PRIMES
    twos = ((number - 1) & (1 - number)).bit_length() - 1
    odd = (number - 1) >> twos
    return all(
        pow(base, odd, number) == 1 or any(pow(base, odd << k, number) == number - 1 for k in range(twos))
        for base in _SMALL_PRIMES
    )


def _pollard_rho(number: int) -> int:
    increments = count(1)
    while True:
        increment, slow, fast, divisor = next(increments), 2, 2, 1
        while divisor == 1:
            slow = (slow * slow + increment) % number
            fast = (((fast * fast + increment) % number) ** 2 + increment) % number
            divisor = math.gcd(slow - fast, number)
        if divisor != number:
            return divisor
