"""Reading the choice of uniforms: a source and a seed, or the user's own numbers."""

import os
import re
from collections.abc import Mapping
from typing import Any, NamedTuple

import numpy as np

from rvg_tui.basics import limits
from rvg_tui.basics.errors import InputError, quote, refusal
from rvg_tui.basics.formats import exact
from rvg_tui.distributions.parameters.lists import read_list
from rvg_tui.sources.catalogue import read_source
from rvg_tui.sources.given import GivenUniforms
from rvg_tui.sources.source import Source

_TYPED = re.compile(r"[\s(\[{]*[-+−]?[\d.][\d\s.,;/eE%+−\-)\]}]*")
_SWITCH = {"yes": True, "true": True, "on": True, "no": False, "false": False, "off": False}


class SeededSource(NamedTuple):
    source: Source
    seed: int


def read_stream(
    seed: object = None,
    source: object = None,
    uniforms: object = None,
    antithetic: object = False,
    zero_is_fair: bool = False,
) -> SeededSource:
    """`uniforms` is a list, a list as text, a file's name or "-"."""
    chosen: Source
    if uniforms is None:
        chosen = read_source(source)
    elif source is not None:
        raise InputError(f"given uniforms take the place of a source; got {quote(source)} too", "source")
    else:
        chosen = _read_given(uniforms, zero_is_fair)
    chosen = chosen.as_antithetic() if read_switch(antithetic, "antithetic") else chosen
    return SeededSource(chosen, chosen.read_seed(seed))


def stream_in(content: Mapping[str, Any]) -> SeededSource:
    """From a saved document."""
    antithetic = content.get("antithetic", False)
    if content["source"] == GivenUniforms.name:
        return read_stream(None, None, list(content["uniforms"]), antithetic)
    return read_stream(content["seed"], content["source"], None, antithetic)


def read_switch(given: object, field: str) -> bool:
    word = str(given).strip().lower()
    if given is not None and word not in _SWITCH:
        raise refusal(field, "yes or no", given)
    return _SWITCH.get(word, False)


def names_a_file(uniforms: str) -> bool:
    if _TYPED.fullmatch(uniforms):
        return False
    listed = re.match(r"\s*[\d.]+\s*[,; ]", uniforms)
    return bool(uniforms.strip()) and (not listed or os.path.exists(uniforms))


def _read_given(uniforms: object, zero_is_fair: bool) -> GivenUniforms:
    uniforms = os.fspath(uniforms) if isinstance(uniforms, os.PathLike) else uniforms
    file = uniforms if isinstance(uniforms, str) and names_a_file(uniforms) else None
    given = _read_file(file) if file else GivenUniforms(read_list(uniforms, "uniforms"))
    values = given.given
    if not 1 <= len(values) <= limits.DATA_VALUES:
        raise InputError(
            f"uniforms must be 1 to {limits.DATA_VALUES:,} numbers; got {len(values):,}", "uniforms"
        )
    outside = np.flatnonzero((values >= 1) | (values < 0 if zero_is_fair else values <= 0))
    if len(outside):
        rule = f"{'0 or more' if zero_is_fair else 'above 0'} and below 1"
        got = f"{exact(values[outside[0]])} at position {outside[0] + 1:,}"
        digits = ". Write random digits as a fraction: 0.37 for 37." * bool((values % 1 == 0).all())
        raise InputError(f"uniforms must each be {rule}; got {got}{digits}", "uniforms")
    return given


def _read_file(file: str) -> GivenUniforms:
    """Every number, line by line, as a textbook prints its random numbers."""
    from rvg_tui.files.read.reader import read_fractions

    try:
        data = read_fractions(file).in_order()
        return GivenUniforms(data.values, file, data.warnings, data.notes)
    except InputError as error:
        raise InputError(f"uniforms: {error}", "uniforms") from None
