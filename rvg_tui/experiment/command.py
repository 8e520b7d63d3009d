"""The command that reproduces a result, which every saved document holds."""

from collections.abc import Mapping

from rvg_tui.basics.formats import exact
from rvg_tui.basics.shells import join_command

_SHORT_FLAGS = {"size": "-n"}


def command_line(*words: str, **settings: object) -> str:
    """A setting of `None` or `False` is left out, and `True` is a flag alone."""
    options: list[str] = []
    for name, value in settings.items():
        if value is not None and value is not False:
            options.append(flag_for(name))
            options += [] if value is True else [exact(value) if isinstance(value, float) else str(value)]
    return join_command(["rvg", *words, *options])


def flag_for(name: str) -> str:
    return _SHORT_FLAGS.get(name, f"--{name.replace('_', '-')}")


def pair_words(parameters: Mapping[str, str]) -> list[str]:
    return [f"{name}={text}" for name, text in parameters.items()]
