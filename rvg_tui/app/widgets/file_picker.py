"""A path being typed, above the files that it could lead to."""

import os
import re
from dataclasses import dataclass
from itertools import islice
from urllib.parse import unquote

from textual import events
from textual.app import ComposeResult
from textual.binding import Binding
from textual.message import Message
from textual.widget import Widget

from rvg_tui.app.keys import local_key, priority_key, wait_for_keys
from rvg_tui.app.widgets.editors import Suggestions, TextBox
from rvg_tui.files.read.cells.intervals import is_value

_MOST_LOOKED_AT, _MOST_LISTED = 50_000, 500
_UP = os.pardir + os.sep
_NEVER_DATA = re.compile(
    r"\.(png|jpe?g|gif|bmp|tiff?|webp|svg|ico|heic|avif|psd|eps|pdf|docx?|odt|rtf|pptx?|odp|mp[34]|m4a|wav|flac"
    r"|mov|avi|mkv|webm|zip|gz|tgz|bz2|xz|7z|rar|tar|whl|iso|dmg|exe|msi|dll|so|pyc|lnk|ttf|otf)$|^~\$",
    re.IGNORECASE,
)
_QUOTES = {'"': '"', "'": "'", "“": "”", "‘": "’"}


class PathInput(TextBox):
    @dataclass
    class NumbersGiven(Message):
        text: str
        submitted: bool = False

    def on_paste(self, event: events.Paste) -> None:
        """Several lines, or a row of numbers, are data: a one-line input would keep only their start."""
        text = event.text.strip()
        if len(text.splitlines()) > 1 or _are_numbers(text):
            self.post_message(self.NumbersGiven(event.text))
        elif os.path.isabs(os.path.expanduser(plain_path(text))):
            self.value, self.cursor_position = text, len(text)  # a whole path does not continue another
        else:
            self.replace(text, *self.selection)
        event.stop()
        event.prevent_default()


class FilePicker(Widget):
    BINDINGS = [
        local_key("up", "move(-1)", "Choose a file or a folder", "Choose", label="↑↓"),
        Binding("down", "move(1)", show=False),
        priority_key("enter", "pick", "Open the chosen file or folder", "Open", label="Enter"),
    ]

    @dataclass
    class Picked(Message):
        path: str

    def __init__(self, typed: str) -> None:
        super().__init__()
        self._input = PathInput(
            placeholder="Type a name or a path", compact=True, select_on_focus=False, id="path"
        )
        self._list = Suggestions(compact=True, id="files")
        self._first, self._listed_for = typed, ""
        self._names: list[str] = []

    @property
    def typed(self) -> str:
        return self._input.value

    @property
    def numbers(self) -> str:
        """What is typed, if that is data and leads to no file."""
        return self.typed if not self._names and _are_numbers(self.typed) else ""

    def compose(self) -> ComposeResult:
        yield from (self._input, self._list)

    def on_mount(self) -> None:
        self._go_to(self._first)

    def on_input_changed(self) -> None:
        if self.typed != self._listed_for:
            self._fill()

    async def on_option_list_option_selected(self) -> None:
        await self.action_pick()

    def action_move(self, direction: int) -> None:
        self._list.move(direction)

    async def action_pick(self) -> None:
        await wait_for_keys(self._input)
        self.on_input_changed()
        if self.numbers:
            self.post_message(PathInput.NumbersGiven(self.numbers, submitted=True))
            self._go_to("")
            return
        path = plain_path(self.typed)
        if self._names:
            path = os.path.join(os.path.dirname(path), self._names[self._list.index])
        if os.path.isdir(os.path.expanduser(path)):
            folder = os.path.normpath(os.path.expanduser(path))
            self._go_to("" if folder == os.curdir else os.path.join(folder, ""))
        else:
            self.post_message(self.Picked(os.path.expanduser(path)))

    def _go_to(self, path: str) -> None:
        self._input.value, self._input.cursor_position = path, len(path)
        self._fill()

    def _fill(self) -> None:
        self._listed_for = self.typed
        self._names = _names_like(*os.path.split(plain_path(self.typed)))
        self._list.offer(self._names)


def _are_numbers(text: str) -> bool:
    """Two or more, with perhaps a slip among them, which the reader will point out."""
    cells = re.findall(r"[^\s,;]+", text[:1000].strip().removeprefix("c(").strip("[]()"))
    return len(cells) > 1 and 2 * sum(map(is_value, cells)) > len(cells) and not os.path.lexists(text)


def _names_like(folder: str, part: str) -> list[str]:
    """An exact match first, then files before folders. Hidden ones show once a dot is typed.

    Pictures and other files that hold no data show only by their whole name.
    """
    try:
        with os.scandir(os.path.expanduser(folder or os.curdir)) as entries:
            names = [
                entry.name + os.sep * entry.is_dir()
                for entry in islice(entries, _MOST_LOOKED_AT)
                if part.lower() in entry.name.lower()
                and (part.startswith(".") or not entry.name.startswith("."))
                and (entry.name == part or not _NEVER_DATA.search(entry.name) or entry.is_dir())
            ]
    except (OSError, ValueError):
        return []
    names.sort(key=lambda name: (name.rstrip(os.sep) != part, name.endswith(os.sep), name.lower()))
    return names[:_MOST_LISTED] + [_UP] * (part in ("", os.pardir))


def plain_path(text: str) -> str:
    """A pasted path, less the quotes, escapes and spaces that were added to it, unless it has them."""
    if os.path.lexists(os.path.expanduser(text)):
        return text
    path = text.strip().strip("\u202a\u202c").removeprefix("& ")  # from Windows' dialogs, and PowerShell
    for opening, closing in _QUOTES.items():
        if path.startswith(opening):
            return path[1:].removesuffix(closing).replace("'\\''", "'")
    if path.startswith("file://"):
        return re.sub(r"^/(?=[A-Za-z]:)", "", unquote(re.sub("^file://(localhost)?", "", path)))
    return path if os.sep == "\\" else re.sub(r"\\(\W)", r"\1", path)
