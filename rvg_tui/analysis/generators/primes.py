"""Factoring numbers of up to 64 bits."""

import math
from itertools import count

# Miller and Rabin's test with these bases is exact below 3e23.
_SMALL_PRIMES = (2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37)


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
