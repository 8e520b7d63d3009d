"""The command of any lab, made from its declaration."""

import re
from collections.abc import Callable, Mapping
from functools import partial
from inspect import Parameter, Signature
from typing import Annotated, Any

from typer import Argument, Option

from rvg_tui.charts.labs.display import display_of
from rvg_tui.cli import options, terminal
from rvg_tui.cli.page_output import Output
from rvg_tui.cli.value_output import begin_values, stream_values
from rvg_tui.experiment.command import flag_for
from rvg_tui.experiment.fields import FieldSpec
from rvg_tui.files.write.saving import FIGURE_FORMATS, VARIATE_FORMATS, format_of
from rvg_tui.labs.index import load_lab
from rvg_tui.labs.lab import Lab

_PAIR = re.compile(r"[^\W\d]\w*=")
_SHARED: dict[str, tuple[Any, object]] = {
    "seed": (options.Seed, None),
    "source": (options.Source, None),
    "uniforms": (options.Uniforms, None),
    "antithetic": (options.Antithetic, False),
}


def read_words(lab: Lab, words: list[str] | None, settings: Mapping[str, object]) -> dict[str, object]:
    """What a command's words and options give a lab, be it the lab's own command or `open`.

    A word without a name is the lab's subject, and pairs that the lab does not know are the subject's own.
    """
    words = list(words or [])
    subject = next((word for word in words if lab.subject and not _PAIR.match(word)), None)
    if subject is not None:
        words.remove(subject)
    pairs = options.read_pairs(words)
    if subject is not None:
        own = [
            f"{name}={pairs.pop(name)}"
            for name in list(pairs)
            if name not in lab.names and subject.replace("-", "").isalnum()
        ]
        subject += f"({', '.join(own)})" if own else ""
    named = [(lab.subject, subject)] if lab.subject else []
    flags = ((name, value) for name, value in settings.items() if value is not None and value is not False)
    return lab.gather([*named, *pairs.items(), *flags])


def lab_command(name: str) -> Callable[..., None]:
    lab, page = load_lab(name), display_of(name).page

    def command(
        words: list[str] | None, output: str | None, view: str | None, as_json: bool, **settings: Any
    ) -> None:
        given = read_words(lab, words, settings)
        ending = output and page is None and format_of(output, (*VARIATE_FORMATS, "md", *FIGURE_FORMATS))
        if page is None and view is None and ending not in ("md", *FIGURE_FORMATS):
            _print_values(lab, given, output, as_json)
            return
        out = Output(name, output, view, as_json)
        with terminal.progress_bar() as progress:
            study = lab.study(given, progress)
        out.deliver(study, page and partial(page, study))

    metavar = f"{lab.subject.upper()} name=value".strip()
    words = Argument(metavar=metavar, help=f"{', '.join(f'{each}=' for each in lab.parameters)}")
    declared: dict[str, tuple[Any, object]] = {
        "words": (Annotated[list[str] | None, words], None),
        **{
            spec.parameter.name: _option(spec)
            for spec in lab.fields
            if spec.parameter.name not in lab.parameters
        },
        "output": (options.ResultFile if page else options.ValuesOrFigureFile, None),
        "view": (options.View, None),
        "as_json": (options.Json, False),
    }
    command.__doc__ = lab.usage
    command.__annotations__ = {key: kind for key, (kind, _) in declared.items()}
    command.__signature__ = Signature(  # type: ignore[attr-defined]
        [
            Parameter(key, Parameter.KEYWORD_ONLY, default=default, annotation=kind)
            for key, (kind, default) in declared.items()
        ]
    )
    return command


def _option(spec: FieldSpec) -> tuple[Any, object]:
    parameter = spec.parameter
    if parameter.name in _SHARED:
        return _SHARED[parameter.name]
    flags = dict.fromkeys([f"--{parameter.name}", flag_for(parameter.name)])
    about = f"{parameter.meaning[0].upper()}{parameter.meaning[1:]}"
    usual = "" if parameter.default is None else f"; {parameter.default} by default"
    metavar = "P" if parameter.name == "alpha" else "N"
    return Annotated[str | None, Option(*flags, metavar=metavar, help=f"{about}{usual}.")], None


def _print_values(lab: Lab, given: dict[str, object], output: str | None, as_json: bool) -> None:
    study = lab.study(given)
    if output is not None or not as_json:
        chosen = given.get("seed", given.get("uniforms"))
        begin_values(None if chosen is None else str(chosen), study.stream.seed, output)
        stream_values(lambda _: [study.values], study.heading, output)
        warnings = (f"warning: {warning}" for warning in study.warnings)
        for line in (*display_of(lab.name).working(study), *warnings, *study.notes):
            terminal.tell(line)
    if as_json:
        terminal.show_json(study.to_dict())
