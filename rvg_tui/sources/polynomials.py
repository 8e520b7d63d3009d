"""Polynomials whose coefficients are bits, held as integers: bit i is the coefficient of xⁱ."""

X = 0b10


def divide(dividend: int, divisor: int) -> tuple[int, int]:
    """The quotient and the remainder."""
    quotient = 0
    while (shift := dividend.bit_length() - divisor.bit_length()) >= 0:
        quotient, dividend = quotient | 1 << shift, dividend ^ divisor << shift
    return quotient, dividend


def common_factor(one: int, other: int) -> int:
    while other:
        one, other = other, divide(one, other)[1]
    return one


def power_of_x(exponent: int, modulus: int) -> int:
    power = 1
    for bit in f"{exponent:b}":
        squared = int("0".join(f"{power:b}"), 2)  # cross terms come in pairs, and cancel
        power = divide(squared << int(bit), modulus)[1]
    return power


def factor_degrees(polynomial: int) -> list[int]:
    """The distinct degrees of its irreducible factors. Those of degree d divide x^(2^d) − x."""
    degrees, degree = [], 0
    while polynomial > 1:
        degree += 1
        factors = common_factor(polynomial, power_of_x(2**degree, polynomial) ^ X)
        if factors > 1:
            degrees.append(degree)
        while factors > 1:
            polynomial = divide(polynomial, factors)[0]
            factors = common_factor(polynomial, factors)
    return degrees
