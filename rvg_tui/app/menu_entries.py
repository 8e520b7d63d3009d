"""The entries of the menu and the command palette, and the search among them."""

import re
from dataclasses import dataclass, replace
from difflib import get_close_matches
from typing import TYPE_CHECKING

from rvg_tui.app.menu_examples import EXAMPLES, Example, counted_example
from rvg_tui.distributions.index import CONTINUOUS, DISCRETE, GROUPS, OWN, TITLES
from rvg_tui.labs import index as labs

if TYPE_CHECKING:
    from rvg_tui.distributions.distribution import Distribution

LAB = "labs"
GROUP_ORDER = (DISCRETE, CONTINUOUS, OWN, LAB)
# Shorter text than this would be found in most stories.
_SHORTEST_TOPIC = 3
# A distribution in a textbook's notation, such as N(100, 15), and the letters that name one only there.
_NOTATION = re.compile(r"([^\W\d][\w -]*)\(([-−\d.,/%\s]+)\)")
_LETTERS = {"n": "normal", "u": "uniform"}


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
_COMMANDS = (
    REOPEN,
    CommandEntry("quit", "Quit", "Enter leaves rvg. Ctrl+D does so from any screen.", ("q", "exit")),
    CommandEntry("help", "Help", "Enter shows the help. ? does so from any screen."),
)


def find_entries(typed: str) -> list[Entry]:
    """The entries that fit, best first: by name, then by what they are for, and failing those a near miss."""
    if saved_path(typed):
        return [REOPEN]
    if is_function_of_x(typed):
        return [entry for entry in DISTRIBUTIONS if entry.name == "custom"]
    wanted = simplify(typed)
    if wanted.isdecimal():
        return [entry for entry in ENTRIES if entry.number.startswith(wanted.lstrip("0")) and entry.number]
    names = {
        entry: [simplify(name) for name in (entry.title, entry.name, *entry.aliases)]
        for entry in (*ENTRIES, *_COMMANDS)
    }
    if written := _NOTATION.fullmatch(typed):
        name = _LETTERS.get(simplify(written[1]), simplify(written[1]))
        if distributions := [entry for entry in DISTRIBUTIONS if name in names[entry] and entry.group != OWN]:
            return [*distributions]
    # The longest of an entry's names that is among the typed words.
    named = {
        entry: max((len(name) for name in names[entry] if f" {name} " in f" {wanted} "), default=0)
        for entry in ENTRIES
    }
    longest = 0 if is_formula(typed) else max(named.values())
    tests = (
        lambda entry: wanted in names[entry],
        lambda entry: _singular(wanted) in (_singular(simplify(use)) for use in entry.uses),
        lambda entry: names[entry][0].startswith(wanted),
        lambda entry: any(f" {wanted}" in f" {name}" for name in names[entry]),
        lambda entry: longest and named.get(entry) == longest,
        lambda entry: any(wanted in name for name in names[entry]),
        lambda entry: matching_use(entry, typed),
        lambda entry: entry.group and _mentions(" ".join([entry.group, *entry.uses]), typed),
    )
    exact, *others = ([entry for entry in names if wanted and test(entry)] for test in tests)
    whole, begun = ([], []) if is_formula(typed) else _examples(typed)
    if longest and (own := max(named, key=named.__getitem__)) in DISTRIBUTIONS:  # as in “gamma quantile”
        whole = [replace(each, name=own.name) if each.suits_any else each for each in whole]
    found = dict.fromkeys([*exact, *whole, *(entry for each in others for entry in each), *begun])
    if not found and is_formula(typed):
        return [entry for entry in DISTRIBUTIONS if entry.name == "formula"]
    # A story mentions much in passing, so it counts only when nothing else fits.
    return (
        list(found)
        or [entry for entry in ENTRIES if _mentions(f"{entry.group} {entry.story}", typed)]
        or [entry for entry in names if get_close_matches(wanted[:40], names[entry], cutoff=0.75)]
    )


def _examples(typed: str) -> tuple[list[Example], list[Example]]:
    """Those with a phrase that was typed whole, the longest first; and those with one that was begun."""
    phrases = [(phrase, each) for each in EXAMPLES for phrase in (*each.phrases.split(", "), each.title)]
    phrases.sort(key=lambda pair: -len(pair[0]))
    whole = [
        each for phrase, each in phrases if _mentions(typed, phrase) or simplify(phrase) == simplify(typed)
    ]
    counted = counted_example(typed)
    return [*filter(None, [counted]), *whole], [each for phrase, each in phrases if _mentions(phrase, typed)]


def saved_path(typed: str) -> str:
    path = typed.strip("'\" ")
    return path if path.lower().endswith(".json") else ""


def typed_numbers(typed: str) -> list[tuple[str, str]]:
    """Each with the word before it: from N(100, 15), “poisson 4”, or “binomial n=10 p=0.3”."""
    if written := _NOTATION.fullmatch(typed):
        return [("", number.strip()) for number in written[2].split(",")]
    return re.findall(r"([^\W\d]*)[\s=,]+(-?\.?\d[\d./]*%?)(?![^\s,])", typed)


def is_formula(typed: str) -> bool:
    return bool(re.search(r"[+*/^(]|\d\s*-\s*[UZ]\d?\b|\b[UZ]\d?\s*-\s*[\dUZ]", typed))


def is_function_of_x(typed: str) -> bool:
    """Such as 2(1-x), 3x or kxe^-x. A formula that names a variable has a semicolon."""
    has_x = re.search(r"(?<![A-Za-z_])[kc]?x(?:e|exp)?(?![A-Za-z_\d])", typed)
    return bool(has_x and re.search(r"[+*/^(!²³√\d]|-x", typed) and not re.match(r"\w+\s*=.*;", typed))


def matching_use(entry: Entry, typed: str) -> str:
    return next((use for use in entry.uses if _mentions(use, typed)), "")


def simplify(text: str) -> str:
    return " ".join(re.sub(r"[-–_,.:;“”]", " ", text.lower()).split())


def _singular(text: str) -> str:
    return text.removesuffix("s") if len(text) > _SHORTEST_TOPIC else text


def _mentions(text: str, typed: str) -> bool:
    """Whether each typed word, in the singular, starts a word of the text."""
    stems = [_singular(word) for word in simplify(typed).split()]
    return len("".join(stems)) >= _SHORTEST_TOPIC and all(
        f" {stem}" in f" {simplify(text)}" for stem in stems
    )
