"""The generator lab: a source's states and period, and tests of its uniforms or of the user's own."""

from contextlib import suppress
from dataclasses import replace
from functools import partial
from typing import Any

from rvg_tui.analysis.generators.battery import FEWEST_UNIFORMS, Choices
from rvg_tui.basics import limits
from rvg_tui.basics.errors import InputError, quote, refusal
from rvg_tui.distributions.parameters.scalars import Size, Whole
from rvg_tui.experiment import fields
from rvg_tui.experiment.fields import FieldSpec
from rvg_tui.experiment.hypothesis_test import ALPHA, INTERVALS
from rvg_tui.experiment.request import SIZE
from rvg_tui.experiment.saved import alpha_in
from rvg_tui.experiment.streams import SeededSource
from rvg_tui.labs.generator_study import GeneratorRequest, generator_of, study_generator
from rvg_tui.labs.lab import Given, Lab, Texts, Work, stream_given_in, stream_of, value_of
from rvg_tui.sources.catalogue import SOURCES, read_constants, read_source
from rvg_tui.sources.congruential import Congruential
from rvg_tui.sources.recurrence import FURTHEST_JUMP
from rvg_tui.sources.source import Source

MOST_STATES = 100_000

# Enough for an 18×18×18 grid of triples, on which RANDU's planes cannot hide.
UNIFORMS = replace(SIZE, default=100_000, meaning="how many uniforms to test", low=FEWEST_UNIFORMS)
STATES = Size("states", "States", None, "how many states to list", high=MOST_STATES)
AT = Whole("at", "State at", None, "jump to the state so many steps after the seed", 1, FURTHEST_JUMP)
LAG = Whole("lag", "Lag", 1, "autocorrelation is of numbers so far apart", 1, limits.REPORT_SIZE)
START = Whole("start", "Start", 1, "autocorrelation starts at this number", 1, limits.REPORT_SIZE)
_CONSTANTS = {
    name: fields.Consecutive(name, label, None, "x ← (a·x + c) mod m", low, 2**64)
    for name, label, low in (("a", "Multiplier a", 1), ("c", "Increment c", 0), ("m", "Modulus m", 2))
}
_WAVE = ".12 .35 .58 .91 .77 .40 .22 .05 .31 .49 .66 .84 .95 .71 .53 .28 .14 .37 .62 .80"


def neutral_summary(source: Source) -> str:
    """A source's line, without the judgement that the lab is there to let its user reach."""
    return source.summary.removeprefix("a bad example: ")


def prepare(given: Given) -> Work:
    stream = stream_of(_with_constants_as_source(given), zero_is_fair=True)
    size = _read_size(stream, given)
    choices = Choices(*(value_of(each, given) for each in (INTERVALS, LAG, START)))
    if choices.intervals and choices.intervals > size:
        raise refusal("intervals", f"at most the {size:,} numbers that are tested", choices.intervals)
    if choices.start + choices.lag > size:
        raise InputError(
            f"start + lag must be at most the {size:,} numbers that are tested; "
            f"got {choices.start:,} + {choices.lag:,}",
            "lag" if choices.lag >= choices.start else "start",
        )
    states, at, generator = value_of(STATES, given), value_of(AT, given), generator_of(stream.source)
    if not generator and (states or at):
        name = "states" if states else "at"
        raise InputError(f"{name} needs a generator, since given uniforms have no states", name)
    if generator and at and at > generator.furthest:
        raise refusal("at", f"at most {generator.furthest:,} for {generator.name}, which cannot jump", at)
    alpha = value_of(ALPHA, given)
    return partial(study_generator, GeneratorRequest(stream, size, alpha, choices, states, at))


def _read_size(stream: SeededSource, given: Given) -> int:
    own = stream.source.given
    if own is None:
        return value_of(UNIFORMS, given)
    if len(own) < FEWEST_UNIFORMS:
        problem = f"uniforms must be at least {FEWEST_UNIFORMS} numbers, to be tested; got {len(own)}"
        raise InputError(problem, "uniforms")
    size = UNIFORMS.read(given.get("size", len(own)))
    if size > len(own):
        raise refusal("size", f"at most the {len(own):,} uniforms that you gave", size)
    return size


def _with_constants_as_source(given: Given) -> Given:
    """Constants beside a source's name are let through if they are its own, as they are in the form."""
    typed = {name: each.read(given[name]) for name, each in _CONSTANTS.items() if name in given}
    if not typed:
        return given
    source = given.get("source", "lcg")
    if str(source).strip().lower() == "lcg":
        if missing := next((name for name in "am" if name not in typed), None):
            raise InputError(f"now give the {_CONSTANTS[missing].label.lower()}", missing)
        return {**given, "source": read_constants(typed["a"], typed.get("c", 0), typed["m"]).name}
    named = read_source(source)
    if any(getattr(named, name, None) != value for name, value in typed.items()):
        raise InputError(f"give a, c and m or a source, not both; got source {quote(source)}", "source")
    return given


def follow(texts: Texts, edited: str) -> Texts:
    """Typed constants become the source, and a source fills in its constants."""
    if edited in _CONSTANTS or (not edited and "source" not in texts and _CONSTANTS.keys() & texts.keys()):
        return {"source": "lcg"}
    if edited == "source" or (not edited and not any(map(texts.get, _CONSTANTS))):
        with suppress(InputError):
            source = read_source(texts.get("source"))
            return {
                name: str(getattr(source, name)) if isinstance(source, Congruential) else ""
                for name in _CONSTANTS
            }
    return {}


def reopen(content: dict[str, Any]) -> Given:
    """A file of uniforms may hold too few or too many to test. Then its states are listed."""
    given = stream_given_in(content) | {"alpha": alpha_in(content)} | content.get("settings", {})
    size = content["size"]
    if UNIFORMS.low <= size <= UNIFORMS.high:
        return given | {"size": size}
    return given | {"states": min(size, MOST_STATES)}


LAB = Lab(
    name="generator",
    usage="""Find a uniform source's period and test it, or test your own numbers.

    SOURCE is one from `rvg list`, or a= c= m=.

    rvg generator randu --seed 1
    rvg generator a=9 c=5 m=32 --seed 3 --at 1000
    rvg generator "tausworthe(r=1, q=7, bits=5)" --seed 127 --states 20
    rvg generator --uniforms numbers.txt --intervals 10 --lag 5 --start 3
    """,
    about="""
    A congruential generator steps by x ← (a·x + c) mod m and gives U = x/m. Choose a source, or type your
    own a, c and m. To test your own numbers, put them or their file's name in Uniforms.

    The period is how many steps pass before the states repeat. It is worked out by number theory, so m may
    be as large as 2^64. States lists a short cycle whole, and jumps to any state.

    Pairs plots each uniform against the next, and Triples does so in three dimensions. A good source fills
    both evenly. Each of the two shows its own test alone.

    Tests has them all, with their counts, and the verdict. That allows for the number of tests, so a sound
    source is rejected in a fraction α of runs.
    """,
    fields=(
        FieldSpec(
            replace(fields.SOURCE, meaning="a source, or lcg for the constants a, c and m"),
            choices={
                "lcg" if each.name.startswith("lcg") else each.name: neutral_summary(each) for each in SOURCES
            },
            when=fields.without_uniforms,
        ),
        *(FieldSpec(each, "none", when=fields.without_uniforms) for each in _CONSTANTS.values()),
        fields.SEED_FIELD,
        replace(fields.UNIFORMS_FIELD, blank="your own, or a file", examples=(_WAVE,), advanced=False),
        fields.ANTITHETIC_FIELD,
        FieldSpec(UNIFORMS, "automatic"),
        FieldSpec(ALPHA, advanced=True, needed_in=("tests",)),
        FieldSpec(STATES, "automatic", advanced=True, needed_in=("states",), when=fields.without_uniforms),
        FieldSpec(AT, "none", advanced=True, needed_in=("states",), when=fields.without_uniforms),
        FieldSpec(INTERVALS, "automatic", advanced=True, needed_in=("tests",)),
        FieldSpec(LAG, advanced=True, needed_in=("tests",)),
        FieldSpec(START, advanced=True, needed_in=("tests",)),
    ),
    parameters=tuple(_CONSTANTS),
    opening={"seed": "1"},  # every generator can start from 1, however small its modulus
    prepare=prepare,
    reopen=reopen,
    values="Uniforms",
    subject="source",
    follow=follow,
)
