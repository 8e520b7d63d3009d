"""The table of commands. A docstring's later paragraphs are its examples."""

import inspect
import re
from collections.abc import Callable, Sequence
from importlib import import_module
from itertools import pairwise
from typing import TYPE_CHECKING, Annotated, Any

import typer

from rvg_tui import __version__
from rvg_tui.basics.errors import InputError, printable
from rvg_tui.cli import terminal
from rvg_tui.cli.options import Ascii
from rvg_tui.distributions.catalogue import distributions
from rvg_tui.distributions.parameter_binding import declared_names
from rvg_tui.labs.index import LABS

if TYPE_CHECKING:
    from rvg_tui.app.destination import Destination

# A minus sign before anything but a short flag, with or without its value.
_NEGATED = re.compile(r"-(?!-|o|n[\d.=]|[a-z]?$)")
# Each but a lab is the function `name_command` in the module of its name under commands/.
COMMANDS = (
    "open",
    "lesson",
    "list",
    "sample",
    "uniforms",
    "report",
    "probability",
    "repeat",
    "explain",
    *LABS,
    "check",
    "fit",
)


def _print_version(wanted: bool) -> None:
    if wanted:
        print(f"rvg {__version__}")
        raise typer.Exit


def _root(
    context: typer.Context,
    version: Annotated[
        bool, typer.Option("--version", help="Print the version.", callback=_print_version, is_eager=True)
    ] = False,
    ascii_only: Ascii = False,
) -> None:
    """Random variate generation in the terminal. With no command, the app opens on its menu.

    rvg
    rvg lesson tour
    rvg open gamma shape=2 rate=3 -n 5000
    rvg sample poisson rate=4 -n 10 --seed 1
    rvg report normal mean=10 sd=2
    rvg fit times.csv
    """
    if context.invoked_subcommand is None:
        raise typer.Exit(terminal.launch(None, read_open_command))


def _help(command: Callable[..., object]) -> dict:
    *about, examples = inspect.cleandoc(command.__doc__ or "").split("\n\n")
    lines = "\n".join(f"  {line}" for line in examples.splitlines())
    return {"help": "\n\n".join(about), "epilog": f"\b\nExamples:\n{lines}"}  # \b keeps the lines apart


def _function(name: str) -> Callable[..., object]:
    if name in LABS:
        return import_module(f"{__package__}.lab_command").lab_command(name)
    return getattr(import_module(f"{__package__}.commands.{name}"), f"{name}_command")


def _with_formulas_spared(arguments: list[str], command: Any) -> list[str]:
    """A leading space keeps a formula such as -ln(U)/2 from being read as an option."""
    own = command.commands.get(arguments[0])
    valued = {
        flag
        for each in (own.params if own else ())
        if not getattr(each, "is_flag", True)
        for flag in each.opts
    }
    return [
        f" {word}" if own and _NEGATED.match(word) and before not in valued else word
        for before, word in pairwise(["", *arguments])
    ]


def dispatch(arguments: list[str]) -> int:
    try:
        destination = _invoke(arguments)
    except typer.Exit as leaving:
        return leaving.exit_code
    return terminal.launch(destination, read_open_command) if destination else 0


def read_open_command(words: Sequence[str]) -> "Destination":
    """Where `rvg open WORDS` would start the app. The flags that act while they are parsed are refused."""
    for word in {"--help", "-h", "--ascii"}.intersection(words):
        raise InputError(f"{word} opens no screen; leave it out")
    return _invoke(["open", *words])


def _invoke(arguments: list[str]) -> Any:
    """A command that opens the app returns its destination."""
    settings = {"help_option_names": ["--help", "-h"], "max_content_width": 110}
    app = typer.Typer(add_completion=False, rich_markup_mode=None, context_settings=settings)
    app.callback(invoke_without_command=True, **_help(_root))(_root)
    for name in arguments[:1] if arguments[0] in COMMANDS else COMMANDS:  # one starts sooner than all
        function = _function(name)
        app.command(name, **_help(function))(function)
    command: Any = typer.main.get_command(app)
    for each in command.commands.values():  # --ascii may follow a command as well as precede it
        each.params += [option for option in command.params if "--ascii" in option.opts]
    try:
        # Not `command.main`, which has its own ideas on Ctrl+C and closed pipes.
        with command.make_context("rvg", _with_formulas_spared(arguments, command)) as context:
            return command.invoke(context)
    except Exception as error:
        if not hasattr(error, "format_message"):  # Typer does not export the base of its usage errors
            raise
        where = getattr(getattr(error, "ctx", None), "command_path", "rvg")
        message = printable(error.format_message())
        message += "" if message.endswith((".", "?", "?)")) else "."
        raise InputError(f"{message} {_advice(arguments, error)}See `{where} --help`.") from None


def _advice(arguments: list[str], error: Exception) -> str:
    from rvg_tui.app.opening.arguments import is_screen

    if arguments[0] not in COMMANDS and is_screen(arguments[0]):
        return f"To open it in the app: rvg open {printable(arguments[0])}. "
    name = getattr(error, "option_name", "").removeprefix("--")
    is_parameter = name == "envelope" or (
        any(name in declared_names(each) for each in distributions()) and name != "alpha"
    )
    return f"A parameter is written as {name}=VALUE. " if is_parameter else ""
