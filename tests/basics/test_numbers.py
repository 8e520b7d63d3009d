import pytest
from hypothesis import given
from hypothesis import strategies as st

from rvg_tui import InputError
from rvg_tui.basics.formats import exact, p_value_text
from rvg_tui.basics.numbers import read_real, read_whole


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("0.5", 0.5),
        (".5", 0.5),
        ("0,5", 0.5),
        ("0,500", 0.5),
        ("1/3", 1 / 3),
        ("25%", 0.25),
        ("25 %", 0.25),
        ("1e-3", 0.001),
        ("1E3", 1000),
        ("−2", -2),
        (" - 2 ", -2),
        ("1 / 4", 0.25),
        ("1,500.5", 1500.5),
        ("1.500,5", 1500.5),
        ("1.500", 1.5),
        ("1,500,000", 1.5e6),
        ("2\u00a0500", 2500),
        ("5.", 5),
    ],
)
def test_reals(text, value):
    assert read_real(text, "rate") == value


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("1e6", 10**6),
        ("10k", 10**4),
        ("1.5K", 1500),
        ("2M", 2 * 10**6),
        ("10,000", 10**4),
        ("10 000", 10**4),
        ("1_000", 1000),
        ("2^31 - 1", 2**31 - 1),
        ("18446744073709551615", 2**64 - 1),
        (5.0, 5),
    ],
)
def test_counts(text, value):
    assert read_whole(text, "size", 0, 2**64) == value


def test_ambiguous_text_gets_both_readings():
    with pytest.raises(InputError, match=r"rate '1,500' could mean 1500 or 1\.5"):
        read_real("1,500", "rate")
    with pytest.raises(InputError, match="could mean 1000 or 1;"):
        read_whole("1.000", "size", 0, 10**6)


@pytest.mark.parametrize(
    "bad",
    [
        "",
        "nan",
        "inf",
        "1/0",
        "1 2",
        "1 1/2",
        "1,2,3",
        "2²",
        "1e999",
        "1e-999",
        "1e99999999",
        True,
        None,
        [1],
    ],
)
def test_what_is_not_a_number_is_refused_by_field(bad):
    with pytest.raises(InputError, match=r"^rate "):
        read_real(bad, "rate")


@pytest.mark.slow
@given(st.floats(allow_nan=False, allow_infinity=False))
def test_printed_numbers_read_back(value):
    assert read_real(exact(value), "x") == value


def test_a_p_value_is_never_rounded_onto_alpha():
    assert [p_value_text(p, 0.05) for p in (0.0504, 0.04996, 0.9996, 0.31)] == [
        "0.0504",
        "0.04996",
        "0.9996",
        "0.31",
    ]
