"""A lesson, read from Markdown. It may come from a stranger, so nothing in it is ever run."""

import os
import shlex
from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path

from markdown_it import MarkdownIt
from markdown_it.token import Token

from rvg_tui.basics import limits
from rvg_tui.basics.errors import FileError, InputError, printable, quote, refusal, unknown

# In the order in which to take them.
BUILT_IN = (
    "tour",
    "variates",
    "parameters",
    "generators",
    "testing",
    "means",
    "sampling",
    "monte-carlo",
    "arrivals",
    "fitting",
)


@dataclass
class Step:
    """`arguments` follow `rvg open`, on `line` of the file. A step with none is text alone."""

    title: str
    paragraphs: list[str] = field(default_factory=list)
    arguments: list[str] = field(default_factory=list)
    line: int = 0


@dataclass(frozen=True)
class Lesson:
    path: str
    title: str
    steps: list[Step]

    @property
    def folder(self) -> str:
        return os.path.dirname(os.path.abspath(self.path))

    def mistake_in(self, step: Step, problem: object) -> InputError:
        return _mistake(self.path, step.line, problem)


def find_lesson(name: str) -> Lesson:
    """A built-in lesson by its name, or any other by its path."""
    if name in BUILT_IN:
        return read_lesson(str(Path(__file__).with_name("built_in") / f"{name}.md"))
    if not (os.path.lexists(name) or os.sep in name or "." in name):
        raise unknown("lesson", name, BUILT_IN, "`rvg lesson` lists them; or name a Markdown file.")
    return read_lesson(os.path.expanduser(name))


def read_lesson(path: str) -> Lesson:
    return parse_lesson(lesson_text(path), path)


def lesson_text(path: str) -> str:
    if os.path.exists(path) and not os.path.isfile(path):
        raise refusal("lesson", "an ordinary file", path)
    try:
        with open(path, "rb") as file:
            content = file.read(limits.LESSON_BYTES + 1)
    except OSError as error:
        raise FileError(f"cannot read {quote(path, 200)}: {str(error.strerror).lower()}") from None
    if len(content) > limits.LESSON_BYTES:
        raise refusal("lesson", f"a file of at most {limits.LESSON_BYTES:,} bytes", path)
    try:
        return content.decode("utf-16" if content[:2] in (b"\xff\xfe", b"\xfe\xff") else "utf-8-sig")
    except UnicodeDecodeError as error:
        line = content.count(b"\n", 0, error.start) + 1
        raise _mistake(path, line, "a lesson must be saved as UTF-8") from None


def parse_lesson(text: str, path: str) -> Lesson:
    """Text above the first step joins that step's caption."""
    title, preface = "", Step("")
    steps: list[Step] = []
    for kind, line, content in _blocks(text.replace("\xa0", " ")):  # as a Mac types a space after #
        step = steps[-1] if steps else preface
        if kind == "h1" and not (title or steps):
            title = content
        elif kind == "h2":
            if len(steps) == limits.LESSON_STEPS:
                raise _mistake(path, line, f"a lesson may have at most {limits.LESSON_STEPS} steps")
            steps.append(Step(content, [] if steps else preface.paragraphs))
        elif kind != "fence":
            step.paragraphs.append(content)
        elif not steps:
            raise _mistake(path, line, "a command belongs in a step; start one above it with ##")
        else:
            _read_fence(step, content, line, path)
    if not steps:
        raise _mistake(path, 1, "a lesson needs a step; start each with a heading such as ## First step")
    return Lesson(path, title or Path(path).stem, steps)


def _blocks(text: str) -> Iterator[tuple[str, int, str]]:
    """Each block's kind, its first line, and its text without the markup."""
    opening, bullet = Token("", "", 0), ""
    for token in MarkdownIt("commonmark", {"html": False}).parse(text):
        line = token.map[0] + 1 if token.map else 0
        if token.type == "inline":
            parts = (" " if "break" in each.type else each.content for each in token.children or ())
            yield opening.tag, line, bullet + " ".join("".join(parts).split())
            bullet = ""
        elif token.type == "list_item_open":
            bullet = f"{token.info}. " if token.info else "• "
        elif token.type == "code_block":
            yield from (("code", line, each) for each in token.content.splitlines())
        elif token.type == "fence":
            yield "fence", line, token.content
        opening = token


def _read_fence(step: Step, content: str, line: int, path: str) -> None:
    command = ""
    for number, text in enumerate(content.split("\n"), line + 1):
        line, command = line if command else number, command + text.removesuffix("\\")
        if text.endswith("\\"):
            continue
        try:
            words = shlex.split(command.strip().removeprefix("$ "), comments=True)
        except ValueError:
            raise _mistake(path, line, "a quotation mark is never closed") from None
        if words and step.arguments:
            raise _mistake(path, line, "a step holds one command; start another step with ##")
        if words and (words[:2] != ["rvg", "open"] or not words[2:]):
            problem = f"a command must be rvg open and what to open; got {quote(command)}"
            raise _mistake(path, line, problem)
        if words:
            step.arguments, step.line = words[2:], line
        command = ""


def _mistake(path: str, line: int, problem: object) -> InputError:
    return InputError(f"{printable(path)}, line {line}: {problem}", "lesson")
