"""Key bindings: declaring them, naming them, and handling key presses in order."""

import asyncio
from contextlib import suppress
from dataclasses import replace

from textual.binding import Binding
from textual.widget import Widget

from rvg_tui.basics.ascii_fallback import is_ascii

_NAMES = {"escape": "Esc", "question_mark": "?"}
_ASCII_NAMES = {"↑↓": "Up/Dn", "←→": "Lt/Rt"}


def local_key(keys: str, action: str, meaning: str, footer: str = "", label: str | None = None) -> Binding:
    """`meaning` is its line in the help and the palette, `footer` its word there, `label` the keys' name."""
    return Binding(keys, action, footer, show=bool(footer), key_display=label, tooltip=meaning)


def priority_key(keys: str, action: str, meaning: str, footer: str = "", label: str | None = None) -> Binding:
    """A key that acts before the focused widget sees it, so that it works in a text box too."""
    return replace(local_key(keys, action, meaning, footer, label), priority=True)


def key_name(binding: Binding) -> str:
    name = binding.key_display or ", ".join(_NAMES.get(key, _capital(key)) for key in binding.key.split(","))
    return _ASCII_NAMES.get(name, name if name.isascii() else "Arrows") if is_ascii() else name


def _capital(key: str) -> str:
    return key.title() if len(key) > 1 else key


async def wait_for_keys(widget: Widget) -> None:
    """Wait for the keys already sent to a widget. A priority binding would otherwise overtake them."""
    done = asyncio.Event()
    if widget.call_later(done.set):
        with suppress(TimeoutError):  # the widget may be on its way out
            await asyncio.wait_for(done.wait(), 1)
