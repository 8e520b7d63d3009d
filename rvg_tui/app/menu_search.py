"""What typing on the menu or in the palette finds: entries, examples, and throws of dice or coins."""

import re
from difflib import get_close_matches
from functools import lru_cache

from rvg_tui.app.destination import Destination
from rvg_tui.app.menu_entries import COMMANDS, DISTRIBUTIONS, ENTRIES, REOPEN, Entry
from rvg_tui.app.menu_examples import EXAMPLES, Example
from rvg_tui.distributions.index import OWN

# Shorter text than this would be found in most stories.
_SHORTEST_TOPIC = 3
# A distribution in a textbook's notation, such as N(100, 15), and the letters that name one only there.
_NOTATION = re.compile(r"([^\W\d][\w -]*)\(([-−\d.,/%\s]+)\)")
_LETTERS = {"n": "normal", "u": "uniform"}
_DICE, _COINS = {"die", "dice", "dices"}, {"coin", "coins", "toss", "tosses", "flips"}
_ONES = "one two three four five six seven eight nine ten eleven twelve thirteen fourteen fifteen sixteen"
_TENS = "twenty thirty forty fifty sixty seventy eighty ninety"
_NUMBERS = {word: number for number, word in enumerate(f"{_ONES} seventeen eighteen nineteen".split(), 1)}
_NUMBERS |= {word: 10 * number for number, word in enumerate(_TENS.split(), 2)} | {"pair": 2, "twice": 2}
_MULTIPLIERS = {"dozen": 12, "hundred": 100, "thousand": 1000, "million": 10**6}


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
        for entry in (*ENTRIES, *COMMANDS)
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
        whole = [each.shown_on(own.name) for each in whole]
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
    counted = _counted_example(typed)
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


@lru_cache(maxsize=4096)  # each key compares every name and phrase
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


def _counted_example(typed: str) -> Example | None:
    """For “three dice”, “3d6”, “toss a coin 100 times” or “a number between 1 and 10”."""
    text = re.sub(r"(?<=\d),(?=\d{3})", "", typed.lower())
    text = re.sub(r"\b(\d{0,9})d(\d{1,9})\b", r"\1 \2-sided dice", text)
    if ends := re.search(r"(number|integer)s? (?:between|from) (-?\d+) (?:and|to) (-?\d+)$", text):
        name = "uniform" if ends.groups() == ("number", "0", "1") else "discrete-uniform"
        screen = Destination(name, {"low": ends[2], "high": ends[3]})
        return Example(f"From {ends[2]} to {ends[3]}", "Each is as likely.", "", screen)
    sided = re.search(r"(\w+)[- ]sided", text)
    words = re.findall(r"\w+", text.replace(sided[0], "") if sided else text)
    count, faces = _number_in(words), _number_in([sided[1]]) if sided else 6
    of_dice = not _DICE.isdisjoint(words)
    if count > 1 and _COINS.intersection(words) and not of_dice:
        screen = Destination("binomial", {"trials": str(count), "p": "0.5"})
        return Example(f"{count:,} coins", "The number of heads.", "", screen)
    if not of_dice or (count == 1 and not sided):
        return None
    die = "dice" if faces == 6 else f"discrete-uniform(low=1, high={faces})"
    statistic = next((each for each in ("max", "min", "mean") if each in text), "sum")
    title = f"{statistic.title()} of {count:,} dice" if count > 1 else f"A {faces}-sided die"
    formula = f"{statistic}({die}, times={count})" if count > 1 else die
    return Example(title, f"The formula {formula}.", "", Destination("formula", {"of": formula}))


def _number_in(words: list[str]) -> int:
    """The first number, in digits or in words, or else 1."""
    number = 0
    for word in words:
        if word.isdecimal() and len(word) < 10 and not number:
            return int(word)
        if word in _MULTIPLIERS:
            number = (number or 1) * _MULTIPLIERS[word]
        elif word in _NUMBERS:
            number += _NUMBERS[word]
        elif number and word != "and":
            break
    return number or 1
