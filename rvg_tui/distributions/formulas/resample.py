"""`resample(…)`: one of the data, each equally likely."""

import os
import re
from collections.abc import Sequence
from functools import lru_cache
from typing import Any

from rvg_tui.basics.errors import InputError, either, refusal
from rvg_tui.basics.formats import exact
from rvg_tui.distributions.catalogue import model_of
from rvg_tui.distributions.model import Model
from rvg_tui.distributions.parameters.categories import EQUAL
from rvg_tui.distributions.parameters.scalars import Parameter
from rvg_tui.distributions.parameters.tables import counted_rows
from rvg_tui.formulas.calls import ArgumentText, argument_delimiters, split_arguments
from rvg_tui.formulas.tree import Argument

_CALL = re.compile(r"(?<![^\W\d])resample\s*[(\[]", re.IGNORECASE)


def resample_model(arguments: Sequence[Argument | ArgumentText]) -> Model:
    """The categorical distribution of the data."""
    given = {each.name.lower(): each.text for each in arguments if each.name}
    data = ",".join(each.text for each in arguments if each.name.lower() in ("", "data"))
    given.pop("data", None)
    if bool(data) == ("file" in given) or (data and given) or given.keys() & {"values", "weights"}:
        got = either([f"{each.name}=" for each in arguments if each.name] or ["neither"], "and")
        raise InputError(f"it takes either data=, as in data=3,5,8, or file= with its column=; got {got}")
    if data:
        given = {"values": data} | ({} if counted_rows(data) else {"weights": EQUAL})
    try:
        file = os.path.expanduser(given.get("file", ""))
        status = os.stat(file) if os.path.isfile(file) else None
        if file == "-" or (os.path.exists(file) and not status):  # a formula is read more than once
            raise refusal("file", "the name of an ordinary file", file)
        return _categorical(
            tuple(given.items()), status and (status.st_ino, status.st_size, status.st_mtime_ns)
        )
    except InputError as error:
        raise InputError(re.sub("^values", "data", str(error)).replace(", or 2 or more names", "")) from None


@lru_cache(4)
def _categorical(arguments: tuple[tuple[str, str], ...], _version: object) -> Model:
    """Kept until its file changes."""
    return model_of("categorical", dict(arguments))


class ResamplingParameter(Parameter):
    """Its value has the `text` that was typed, and a `standalone` one with any file's data written out."""

    def write(self, value: Any) -> str:
        return value.text

    def write_in_call(self, value: Any) -> str:
        return value.standalone

    write_in_title, to_json = write, write_in_call


def with_data_written_out(text: str) -> str:
    """Each resample of a file as one of its values and their counts, since the file may go."""
    for match in reversed(list(_CALL.finditer(text))):
        delimiters = argument_delimiters(text, match.end() - 1)
        arguments = split_arguments(text, delimiters)
        if any(each.name.lower() == "file" for each in arguments):
            values, counts = (each.tolist() for each in resample_model(arguments).values.values())
            pairs = (f"{exact(value)}:{exact(count)}" for value, count in zip(values, counts, strict=True))
            text = f"{text[: match.start()]}resample(data={','.join(pairs)}){text[delimiters[-1] + 1 :]}"
    return text
