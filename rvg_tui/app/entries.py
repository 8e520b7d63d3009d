"""What the menu and the command palette offer, and how typing finds one."""

import re
from dataclasses import dataclass
from difflib import get_close_matches
from typing import TYPE_CHECKING

from rvg_tui.distributions.index import CONTINUOUS, DISCRETE, GROUPS, OWN, TITLES
from rvg_tui.labs import index as labs

if TYPE_CHECKING:
    from rvg_tui.distributions.distribution import Distribution

LAB = "labs"
GROUP_ORDER = (DISCRETE, CONTINUOUS, OWN, LAB)
# Shorter text than this would be found in most stories.
_SHORTEST_TOPIC = 3


@dataclass(frozen=True, eq=False)
class Lab:
    name: str
    title: str
    story: str
    aliases: tuple[str, ...] = ()
    sights: tuple[str, ...] = ()
    number = ""
    group = LAB
    uses = ()


@dataclass(frozen=True, eq=False)
class Listed:
    """A distribution's entry. Asking for more than these four fields loads NumPy."""

    name: str
    title: str
    number: str
    group: str

    @property
    def distribution(self) -> "Distribution":
        from rvg_tui.distributions.catalogue import find

        return find(self.name)

    @property
    def story(self) -> str:
        return self.distribution.story

    @property
    def aliases(self) -> tuple[str, ...]:
        return self.distribution.aliases

    @property
    def uses(self) -> tuple[str, ...]:
        return self.distribution.uses


@dataclass(frozen=True, eq=False)
class Order:
    """A word that people type at any prompt. It is on the menu only once typed, and `name` is its action."""

    name: str
    title: str
    story: str
    aliases: tuple[str, ...] = ()
    number = group = ""
    uses = ()


Entry = Lab | Listed | Order

LABS = (
    *(Lab(*listing) for listing in labs.LABS.values()),
    Lab(
        "fit",
        "Fit your data",
        "Here are my measurements. Which distribution shall I simulate?",
        ("file", "csv"),
        sights=(
            "Pick a file, or paste numbers or a table of counts.",
            "Every family is fitted, ranked and tested.",
            "Or check them against a law of your own.",
            "One key generates from the fit you choose.",
        ),
    ),
)
LISTED = [
    Listed(name, title, str(number), GROUPS[name]) for number, (name, title) in enumerate(TITLES.items(), 1)
]
ENTRIES: tuple[Entry, ...] = (*LISTED, *LABS)
_ORDERS = (
    Order("quit", "Quit", "Enter leaves rvg. Ctrl+D does so from any screen.", ("q", "exit")),
    Order("help", "Help", "Enter shows the help. ? does so from any screen."),
)


def matching(typed: str) -> list[Entry]:
    """The entries that fit, best first: by name, then by what they are for, and failing those a near miss."""
    wanted = simple(typed)
    if wanted.isdecimal():
        return [entry for entry in ENTRIES if entry.number.startswith(wanted.lstrip("0")) and entry.number]
    names = {
        entry: [simple(name) for name in (entry.title, entry.name, *entry.aliases)]
        for entry in (*ENTRIES, *_ORDERS)
    }
    tests = (
        lambda entry: wanted in names[entry],
        lambda entry: names[entry][0].startswith(wanted),
        lambda entry: any(f" {wanted}" in f" {name}" for name in names[entry]),
        lambda entry: wanted.removesuffix("s") in (simple(use).removesuffix("s") for use in entry.uses),
        lambda entry: any(wanted in name for name in names[entry]),
        lambda entry: use_matching(entry, typed),
        lambda entry: entry.group and _speaks_of(" ".join([entry.group, entry.story, *entry.uses]), typed),
    )
    found = dict.fromkeys(entry for test in tests for entry in names if wanted and test(entry))
    if not found and is_formula(typed):
        return [entry for entry in LISTED if entry.name == "formula"]
    return list(found) or [
        entry for entry in names if get_close_matches(wanted[:40], names[entry], cutoff=0.75)
    ]


def is_formula(typed: str) -> bool:
    return bool(re.search(r"[+*/^(]", typed))


def use_matching(entry: Entry, typed: str) -> str:
    return next((use for use in entry.uses if _speaks_of(use, typed)), "")


def simple(text: str) -> str:
    return " ".join(re.sub(r"[-–_,.:;“”]", " ", text.lower()).split())


def _speaks_of(text: str, typed: str) -> bool:
    """Whether each typed word, in the singular, starts a word of the text."""
    stems = [word.removesuffix("s") or word for word in simple(typed).split()]
    return len("".join(stems)) >= _SHORTEST_TOPIC and all(f" {stem}" in f" {simple(text)}" for stem in stems)
