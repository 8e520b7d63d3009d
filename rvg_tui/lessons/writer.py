"""Adding a step to the end of a lesson's file."""

import os
import re
import shlex
from collections.abc import Callable, Sequence
from contextlib import suppress
from pathlib import Path

from rvg_tui.basics import limits
from rvg_tui.basics.errors import InputError, refusal
from rvg_tui.files.read.cells.loading import find_file
from rvg_tui.files.write.saving import format_of, save_text
from rvg_tui.lessons.reader import Lesson, lesson_text, parse_lesson


def add_step(
    path: str, title: str, caption: str, arguments: Sequence[str], check: Callable[[Lesson], object]
) -> Lesson:
    """The file is made if need be, and is left as it was unless `check` accepts the new lesson."""
    format_of(path, ("md",))
    path = os.path.expanduser(path)
    before = lesson_text(path) if os.path.lexists(path) else f"# {_escape(Path(path).stem)}"
    command = shlex.join(["rvg", "open", *(_relative_to(Path(path).parent, word) for word in arguments)])
    blocks = (before.rstrip(), f"## {_escape(title)}", _escape(caption), f"```sh\n{command}\n```\n")
    text = "\n\n".join(filter(None, blocks))
    if len(text.encode()) > limits.LESSON_BYTES:
        raise refusal("lesson", f"at most {limits.LESSON_BYTES:,} bytes long", len(text.encode()))
    lesson = parse_lesson(text, path)
    if not lesson.steps[-1].arguments:
        raise InputError("the file ends inside a fenced block; close it with ```")
    check(lesson)
    save_text(path, text)
    return lesson


def _escape(text: str) -> str:
    return re.sub(r"([\\`*_\[<&#~]|^[->+])", r"\\\1", " ".join(text.split()))


def _relative_to(folder: Path, word: str) -> str:
    """A lesson names its data from its own folder, and the screen from the working one."""
    lead = "file=" * word.startswith("file=")
    if "." not in word or not (file := find_file(word.removeprefix(lead))):
        return word.replace("\n", " ")
    with suppress(ValueError):  # on another drive it stays as it is, to be refused
        file = os.path.relpath(os.path.realpath(file), os.path.realpath(folder))
    return lead + Path(file).as_posix()
