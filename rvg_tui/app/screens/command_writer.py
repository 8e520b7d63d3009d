"""Writing the `rvg open` command of a screen, and the dialog that copies it. `opening/` reads it back."""

import re

from textual.app import ComposeResult
from textual.binding import Binding
from textual.widgets import Static

from rvg_tui.app.destination import Destination
from rvg_tui.app.widgets.dialogs import Dialog
from rvg_tui.basics import shells
from rvg_tui.basics.errors import printable
from rvg_tui.basics.shells import join_command
from rvg_tui.distributions.catalogue import find
from rvg_tui.distributions.parameter_binding import declared_names
from rvg_tui.distributions.rejection.parameters import BOUND, ENVELOPE
from rvg_tui.experiment.command import flag_for, pair_words
from rvg_tui.experiment.probability import EVENT
from rvg_tui.labs.index import LABS, load_lab

_LONGEST_COMMAND_SHOWN = 1000
_WORD = re.compile(r"""(?:'[^']*'|"[^"]*"|\S)+""")


def open_words(screen: Destination) -> list[str]:
    """The command, word by word."""
    name, texts, dataset = screen.name, dict(screen.texts), screen.dataset
    words = [name]
    if name in LABS:
        parameters = set(load_lab(name).parameters)
    elif name == "fit":
        assert dataset
        words += [dataset.argument, *filter(None, [texts.pop("distribution", "")])]
        parameters, texts = set(), dataset.options | texts
    else:
        parameters = {*declared_names(find(name)).values(), ENVELOPE.name, BOUND.name}
        words = ["check", dataset.argument, name] if dataset else words
    words += pair_words({key: texts.pop(key) for key in list(texts) if key in parameters})
    options = [*(dataset.options if dataset and name != "fit" else {}).items(), *texts.items()]
    options += [("view", screen.view or ""), *(("pin", pin.expression) for pin in screen.pins)]
    for key, text in [*options, ("axes", screen.axes), ("choose", screen.chosen)]:
        if key in ("antithetic", "all"):
            words += [flag_for(key)] * (text.strip().lower() == "yes")
        elif text:
            words += [flag_for("of" if key == EVENT.name else key), text]
    return ["rvg", "open", *words]


class CommandDialog(Dialog):
    """It has no side borders, so that the terminal's own selection takes only the command."""

    BINDINGS = [Binding("enter,ctrl+y", "close"), Binding("tab,up,down", "switch", priority=True)]

    def __init__(self, screen: Destination, prints: str, stale: bool) -> None:
        super().__init__("The command for this result", "Tab the other command   Esc close", stale)
        self._commands = [
            ("opens this screen again", join_command(open_words(screen))),
            ("prints the result, without the app", prints),
        ]
        self._shown, self._note = Static(markup=False), Static(classes="faint")

    def compose(self) -> ComposeResult:
        yield self.frame(self._shown, self._note)

    def on_mount(self) -> None:
        (purpose, command), (other, _) = self._commands
        shown = _wrap_command(command, self.app.size.width - 3)
        note = "Copied. If your terminal did not take it, hold Shift and select it."
        if len(command) > _LONGEST_COMMAND_SHOWN:
            shown = printable(command[:_LONGEST_COMMAND_SHOWN]) + "..."
            note = "It is too long to show, but it is copied, if your terminal allows."
        self._shown.update(shown)
        self._note.update(f"\n{note}\nIt {purpose}. The other {other}.")
        self.app.copy_to_clipboard(command)

    def action_switch(self) -> None:
        self._commands.reverse()
        self.on_mount()


def _wrap_command(command: str, width: int) -> str:
    """Lines that the user's shell reads as one command. A flag stays with its value."""
    words: list[str] = []
    for word in map(printable, _WORD.findall(command[:_LONGEST_COMMAND_SHOWN])):
        follows_flag = bool(words) and words[-1].startswith("-") and " " not in words[-1]
        words.append(f"{words.pop()} {word}" if follows_flag else word)
    lines = [""]
    for word in words:
        if lines[-1] and len(lines[-1]) + len(word) > width:
            lines.append("  ")
        lines[-1] += word + " "
    continuation = {shells.POSIX: "\\", shells.CMD: "^"}.get(shells.user_shell(), "`")
    return f"{continuation}\n".join(lines).rstrip()
