import random
from itertools import islice

import numpy as np
import pytest

from rvg_tui import InputError
from rvg_tui.sources.catalogue import SOURCE_NAMES, read_source
from tests.support.known import ANSWERS

M1, M2 = 4294967087, 4294944443


def uniforms(source, seed, count):
    return read_source(source).open(seed).take(count)


def scalar_mrg(x1, x2, count):
    for _ in range(count):
        x1 = [*x1[1:], (1403580 * x1[1] - 810728 * x1[0]) % M1]
        x2 = [*x2[1:], (527612 * x2[2] - 1370589 * x2[0]) % M2]
        yield ((x1[2] - x2[2]) % M1 or M1) * 2.328306549295727688e-10


@pytest.mark.parametrize("known", ANSWERS["uniforms"], ids=lambda known: f"{known['source']}-{known['seed']}")
def test_equals_r_java_and_cpp(known):
    made = uniforms(known["source"], known["seed"], 100_000)
    # R printed 15 digits; the others printed every digit.
    tolerance = 1e-15 if known["source"] == "mrg32k3a" else 0
    assert [*made[:5], made[-1]] == pytest.approx([*known["first"], known["at_100000"]], abs=tolerance, rel=0)


def test_mrg32k3a_equals_the_scalar_recurrence_bit_for_bit():
    assert uniforms("mrg32k3a", 0, 200_000).tolist() == list(scalar_mrg([12345] * 3, [12345] * 3, 200_000))


def test_mrg32k3a_substreams_lie_2_to_the_76_apart():
    # The jump matrices A1p76 and A2p76 that L'Ecuyer, Simard, Chen and Kelton publish.
    a1 = [
        [82758667, 1871391091, 4127413238],
        [3672831523, 69195019, 1871391091],
        [3672091415, 3528743235, 69195019],
    ]
    a2 = [
        [1511326704, 3759209742, 1610795712],
        [4292754251, 1511326704, 3889917532],
        [3859662829, 4292754251, 3708466080],
    ]
    x1, x2 = [sum(row) * 12345 % M1 for row in a1], [sum(row) * 12345 % M2 for row in a2]
    _, second = islice(read_source("mrg32k3a").independent_streams(0), 2)
    assert second.take(10).tolist() == list(scalar_mrg(x1, x2, 10))


def test_pcg64_equals_numpy():
    assert np.array_equal(uniforms("pcg64", 42, 50_000), np.random.default_rng(42).random(50_000))


@pytest.mark.parametrize(
    ("a", "c", "m"),
    [
        (5, 3, 16),
        (6, 0, 13),
        (2, 0, 16),
        (2**32 - 6, 7, 2**32 - 5),
        (69069, 1, 2**32 + 15),
        (6364136223846793005, 1442695040888963407, 2**64),
        (2**63 + 29, 5, 2**64 - 59),
        (1, 2**64 - 1, 2**64),
    ],
)
def test_own_constants_equal_python_integers(a, c, m):
    x, expected = 7, []
    for _ in range(20_000):
        x = (a * x + c) % m
        expected.append(min(x / m, 1 - 2**-53) if x else 0.5 / m)
    assert uniforms(f"lcg(a={a}, c={c}, m={m})", 7, 20_000).tolist() == expected


@pytest.mark.parametrize("source", SOURCE_NAMES)
def test_a_stream_is_the_same_however_it_is_cut(source):
    stream = read_source(source).open(7)
    pieces = np.concatenate([stream.take(count) for count in (1, 0, 511, 513, 40_000, 300_000, 3)])
    assert np.array_equal(pieces, uniforms(source, 7, len(pieces)))
    assert pieces.min() > 0 and pieces.max() < 1


@pytest.mark.parametrize(
    ("source", "seed", "valid"),
    [
        ("minstd", 0, "1 to 2,147,483,646"),
        ("lcg(a=5, c=3, m=16)", -1, "0 to 15"),
        ("lcg(a=6, m=13)", 26, "multiple of 13"),
        ("mrg32k3a", -1, "from 0"),
    ],
)
def test_an_unusable_seed_is_refused_with_the_range(source, seed, valid):
    with pytest.raises(InputError, match=valid):
        read_source(source).read_seed(seed)


@pytest.mark.parametrize(
    "text",
    [
        "mt19937",
        "lcg(a=5)",
        "lcg(a=5, m=2^65)",
        "minstd(a=3)",
        "lcg(a=5, m=16",
        "",
        3,
        "tausworthe(r=7, q=7)",
        "tausworthe(q=65)",
        "tausworthe(l=4)",
        "midsquare(digits=5)",
        "midsquare(4)",
    ],
)
def test_a_bad_source_is_refused(text):
    with pytest.raises(InputError):
        read_source(text)


@pytest.mark.parametrize(
    ("seed", "first"),
    [
        (123, [0.28757752012461424, 0.78830513544380665, 0.40897692181169987]),
        (1, [0.2655087, 0.3721239, 0.5728534]),
        (42, [0.9148060, 0.9370754, 0.2861395]),
    ],
)
def test_r_mersenne_equals_runif_after_set_seed(seed, first):
    assert uniforms("r-mersenne", seed, 3).tolist() == pytest.approx(first, abs=5e-8 * (seed != 123), rel=0)


def test_r_mersenne_takes_a_negative_seed_as_c_does():
    x, words = 2**32 - 5, []
    for _ in range(50 + 625):
        words.append(x := (69069 * x + 1) % 2**32)
    twister = random.Random()
    twister.setstate((3, (*words[51:], 624), None))
    assert uniforms("r-mersenne", -5, 2000).tolist() == [twister.getrandbits(32) / 2**32 for _ in range(2000)]


def test_the_textbook_s_tausworthe_and_midsquare():
    assert (32 * uniforms("tausworthe(r=1, q=7, bits=5)", 127, 4)).tolist() == [31, 26, 20, 25]
    assert uniforms("midsquare(digits=4)", 5735, 4).tolist() == [0.8902, 0.2456, 0.0319, 0.1017]


@pytest.mark.parametrize(("r", "q", "bits"), [(1, 2, 1), (3, 5, 4), (6, 7, 5), (3, 31, 32), (1, 64, 53)])
def test_tausworthe_equals_its_rule_bit_by_bit(r, q, bits):
    sequence = [int(bit) for bit in f"{2:0{q}b}"]
    while len(sequence) < 700 * bits:
        sequence.append(sequence[-r] ^ sequence[-q])
    states = [int("".join(map(str, sequence[i * bits : (i + 1) * bits])), 2) for i in range(700)]
    stream = read_source(f"tausworthe(r={r}, q={q}, bits={bits})").open(2)
    assert [*stream.take(300), *stream.take(400)] == [(state or 0.5) / 2**bits for state in states]


@pytest.mark.parametrize(("digits", "seed"), [(2, 42), (4, 5735), (4, 6239), (6, 675248), (10, 5772156649)])
def test_midsquare_equals_the_middle_of_the_written_square(digits, seed):
    x, states = seed, []
    for _ in range(1000):
        states.append(x := int(f"{x * x:0{2 * digits}}"[digits // 2 :][:digits]))
    made = uniforms(f"midsquare(digits={digits})", seed, 1000)
    assert made.tolist() == [(state or 0.5) / 10**digits for state in states]


@pytest.mark.parametrize("name", [*SOURCE_NAMES, "lcg(a=2, c=0, m=48)", "tausworthe(r=5, q=47, bits=31)"])
def test_a_jump_lands_where_stepping_does(name):
    source = read_source(name)
    states = source.states(7, 1300)
    for position in (1, 2, 3, 64, 625, 1300):
        assert source.state_at(7, position) == states[position - 1]


@pytest.mark.parametrize(
    ("name", "period"),
    [("minstd", 2**31 - 2), ("tausworthe(r=3, q=31, bits=8)", 2**31 - 1), ("pcg64", 2**128), ("java", 2**47)],
)
def test_a_jump_of_whole_periods_comes_back(name, period):
    source = read_source(name)
    assert source.state_at(7, 5 + 29 * period) == source.states(7, 5)[-1]


@pytest.mark.parametrize(
    ("name", "modulus"),
    [("lcg(a=5, c=3, m=16)", 16), ("minstd", 2**31 - 1), ("tausworthe", 128), ("midsquare", 10**4)],
)
def test_a_seed_past_the_modulus_is_reduced_with_a_note(name, modulus):
    source = read_source(name)
    seed = source.read_seed(3 * modulus + 5)
    assert np.array_equal(uniforms(name, seed, 20), uniforms(name, 5, 20))
    assert source.notes(seed)[0].endswith(f"mod {modulus} = 5.")
    assert "reduced" not in "".join(source.notes(5))
