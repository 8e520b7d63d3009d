"""The entries of the menu and the command palette."""

from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING

from rvg_tui.app.menu_examples import Example
from rvg_tui.distributions.index import CONTINUOUS, DISCRETE, GROUPS, OWN, TITLES
from rvg_tui.labs import index as labs

if TYPE_CHECKING:
    from rvg_tui.distributions.distribution import Distribution

LAB = "labs"
GROUP_ORDER = (DISCRETE, CONTINUOUS, OWN, LAB)


@dataclass(frozen=True, eq=False)
class _UnnumberedEntry:
    name: str
    title: str
    story: str
    aliases: tuple[str, ...] = ()
    highlights: tuple[str, ...] = ()
    number = group = ""
    uses = ()


class LabEntry(_UnnumberedEntry):
    group = LAB


@dataclass(frozen=True, eq=False)
class DistributionEntry:
    """A distribution's entry. Asking for more than these four fields loads NumPy."""

    name: str
    title: str
    number: str
    group: str

    @cached_property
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


class CommandEntry(_UnnumberedEntry):
    """A word that people type at any prompt. It is on the menu only once typed, and `name` is its action."""


Entry = LabEntry | DistributionEntry | CommandEntry | Example

LABS = (
    *(LabEntry(*listing) for listing in labs.LABS.values()),
    LabEntry(
        "fit",
        "Fit your data",
        "Here are my measurements. Which distribution shall I simulate?",
        ("file", "csv"),
        highlights=(
            "Pick a file, or paste numbers or a table of counts.",
            "Every family is fitted, ranked and tested.",
            "Or check them against a distribution you name.",
            "One key generates from the fit you choose.",
        ),
    ),
)
DISTRIBUTIONS = [
    DistributionEntry(name, title, str(number), GROUPS[name])
    for number, (name, title) in enumerate(TITLES.items(), 1)
]
LESSONS = (
    LabEntry(
        "lessons",
        "Lessons",
        "Short lessons on live screens, one idea each.",
        ("learn", "teach", "classroom", "demos"),
        ("How variates are made, bad generators, reading a test, and more.", "PgDn and PgUp turn the steps."),
    ),
    LabEntry(
        "tour", "Two-minute tour", "New here? See what rvg does, a key at a time.", ("tutorial", "start")
    ),
)
ENTRIES: tuple[Entry, ...] = (*DISTRIBUTIONS, *LABS, *LESSONS)
REOPEN = CommandEntry(
    "reopen",
    "Reopen a saved result",
    "Type the name of a .json file that rvg saved, such as normal.json. Enter opens it.",
    ("open", "load", "saved", "json"),
)
COMMANDS = (
    REOPEN,
    CommandEntry("quit", "Quit", "Enter leaves rvg. Ctrl+D does so from any screen.", ("q", "exit")),
    CommandEntry("help", "Help", "Enter shows the help. ? does so from any screen."),
)
