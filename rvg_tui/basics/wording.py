"""Naming a setting in the words of whichever front end is in use.

An error or a piece of advice says which setting it means, and nothing of flags or fields. The
commands and the app each supply a `Wording`; the plain one speaks of Python's arguments.
"""

from collections.abc import Mapping
from contextlib import AbstractContextManager
from contextvars import ContextVar

from rvg_tui.basics.context import set_within


class Wording:
    def switch(self, name: str) -> str:
        return f"{name}=True"

    def setting(self, name: str, value: str | None) -> str:
        return f"{name}=" if value is None else f"{name}={_literal(value)}"

    def parameter(self, name: str, value: str | None) -> str:
        return self.setting(name, value)

    def catalogue(self) -> str:
        return "docs/distributions.md"

    def entry(self, name: str, title: str) -> str:
        return name

    def sampling(self, distribution: str, parameters: Mapping[str, str]) -> str:
        arguments = [_literal(distribution), *(self.parameter(*each) for each in parameters.items())]
        return f"sample({', '.join(arguments)})"


class _AsParameters(Wording):
    def __init__(self, wording: Wording) -> None:
        self._wording = wording

    def setting(self, name: str, value: str | None) -> str:
        return self._wording.parameter(name, value)


_PYTHON = Wording()
_wording = ContextVar("wording", default=_PYTHON)


def setting(name: str, value: str | None = None) -> str:
    """An option, fit to follow "give" or "use": `--kind continuous` in a command."""
    return _wording.get().setting(name, value)


def switch(name: str) -> str:
    """An option that takes no value: `--antithetic` in a command."""
    return _wording.get().switch(name)


def parameter(name: str, value: str | None = None) -> str:
    """A distribution's or a lab's own parameter: `weights=equal` in a command."""
    return _wording.get().parameter(name, value)


def catalogue() -> str:
    """Where all the distributions are listed."""
    return _wording.get().catalogue()


def entry(name: str, title: str) -> str:
    """A distribution, which the menu knows by its title."""
    return _wording.get().entry(name, title)


def sampling(distribution: str, parameters: Mapping[str, str]) -> str:
    """The way to draw from a model."""
    return _wording.get().sampling(distribution, parameters)


def set_wording(wording: Wording) -> None:
    """Use these words from here on, in this thread and in the tasks that it starts."""
    _wording.set(wording)


def using_wording(wording: Wording) -> AbstractContextManager[Wording]:
    return set_within(_wording, wording)


def settings_as_parameters() -> AbstractContextManager[Wording]:
    """For a file that a distribution reads, whose column and sheet are then parameters too."""
    return using_wording(_AsParameters(_wording.get()))


def _literal(text: str) -> str:
    return text if text.replace(".", "", 1).isdecimal() else repr(text) if '"' in text else f'"{text}"'
