"""`rvg lesson`: list the built-in lessons, open one, or check one."""

from typing import Annotated

from typer import Argument, Option

from rvg_tui.app.destination import Destination
from rvg_tui.basics.errors import refusal
from rvg_tui.basics.formats import plural
from rvg_tui.charts.picture import table, words
from rvg_tui.cli import options, terminal
from rvg_tui.cli.dispatch import read_open_command
from rvg_tui.distributions.parameters.scalars import Whole
from rvg_tui.lessons.reader import BUILT_IN, find_lesson


def lesson_command(
    name: Annotated[
        options.Text, Argument(metavar="NAME_OR_FILE", help="Built in, or a Markdown file.")
    ] = None,
    step: Annotated[str, Option("--step", metavar="N", help="The step to start on.")] = "1",
    check: Annotated[bool, Option("--check", help="Open every step unseen; needs no terminal.")] = False,
    present: options.Present = False,
) -> Destination | None:
    """List the built-in lessons, or open a lesson. PgDn and PgUp move between its steps.

    rvg lesson
    rvg lesson tour
    rvg lesson week3.md --step 4 --present
    rvg lesson week3.md --check
    """
    if name is None and not check:
        lessons = {each: find_lesson(each) for each in BUILT_IN}
        rows = ((each, lesson.title, str(len(lesson.steps))) for each, lesson in lessons.items())
        terminal.show(
            [*table(("name", "title", "steps"), rows, left=2), [], [words("Open one: rvg lesson tour")]]
        )
        return None
    if name is None:
        raise refusal("lesson", "named, for --check", "")
    from rvg_tui.app.application import check_lesson
    from rvg_tui.app.lesson_player import read_step

    lesson = find_lesson(name)
    first = Whole("step", "Step", 1, "", 1, len(lesson.steps)).read(step)
    for each in lesson.steps:  # a mistake in a command is told before the class begins
        if each.arguments:
            read_step(lesson, each, read_open_command)
    if not check:
        return Destination("lessons", lesson=lesson, step=first - 1, present=present)
    check_lesson(lesson, read_open_command)
    terminal.show([[words(f"{lesson.title}: {plural(len(lesson.steps), 'step')}, and each opens.")]])
    return None
