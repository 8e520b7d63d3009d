"""Every lab's menu entry. It loads no NumPy, so the menu can appear at once."""

from importlib import import_module
from typing import TYPE_CHECKING, NamedTuple

if TYPE_CHECKING:
    from rvg_tui.labs.lab import Lab


class Listing(NamedTuple):
    """`highlights` are the lines of the menu's preview."""

    name: str
    title: str
    story: str
    aliases: tuple[str, ...]
    highlights: tuple[str, ...]


# Each is declared in the file of its name here, and drawn by the file of its name under charts/labs/.
_LISTINGS = (
    Listing(
        "generator",
        "Generator lab",
        "What does a bad uniform generator look like?",
        ("lcg", "randu", "period", "source", "runs test", "poker", "tausworthe", "midsquare"),
        (
            "Pick a source, type your own a, c and m, or give your own numbers.",
            "See its states, its period and the reason for it.",
            "Turn its triples, and look for planes.",
            "The textbook's tests give one verdict.",
        ),
    ),
    Listing(
        "arrivals",
        "Poisson process",
        "Exponential gaps, laid end to end, give Poisson counts.",
        ("thinning",),
        (
            "Follow the arrivals over time.",
            "Test the gaps against the exponential, and the counts against the Poisson.",
            "Type a rate that varies, such as 2 + sin(t).",
        ),
    ),
    Listing(
        "means",
        "Sample means",
        "Averages grow normal and settle down. Usually.",
        ("clt", "central limit"),
        (
            "Take the mean of k draws from any distribution, and sweep k.",
            "Watch a running mean inside its confidence band.",
            "Try the Cauchy, which never settles.",
        ),
    ),
)
LABS = {listing.name: listing for listing in _LISTINGS}


def load_lab(name: str) -> "Lab":
    return import_module(f"{__package__}.{name}").LAB
