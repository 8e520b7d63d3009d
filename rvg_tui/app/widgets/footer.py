"""The row of keys. Unlike Textual's own, it gives up its least needed keys to fit, and never the way out."""

from textual import events
from textual.binding import ActiveBinding

from rvg_tui.app.keys import key_name
from rvg_tui.app.widgets.canvas import Canvas
from rvg_tui.charts.picture import Colour, Picture, Row, Span, width_of, words

_GAP = 2
# The keys that most screens share, as they stand after a screen's own.
_SHARED = (
    *("app.focus_next", "turn_view(1)", "present", "new_seed", "save", "command", "switch_theme"),
    *("back", "command_palette", "help", "quit"),
)
# These give way first, in this order; then a screen's own keys; then the other shared ones.
_DROPPED_FIRST = ("switch_theme", "command", "new_seed", "present", "save")


class Footer(Canvas):
    def __init__(self) -> None:
        super().__init__(self._picture, subject=self)

    def on_mount(self) -> None:
        self.screen.bindings_updated_signal.subscribe(self, lambda _: self.repaint())

    def _picture(self, _: object, width: int, height: int) -> Picture:
        return [[span for key in self._keys_that_fit() for span in _label(key)]]

    def on_click(self, event: events.Click) -> None:
        end = self.gutter.left
        for key in self._keys_that_fit():
            end += width_of(_label(key))
            if event.x < end:
                self.app.simulate_key(key.binding.key)
                return

    def _keys_that_fit(self) -> list[ActiveBinding]:
        by_action: dict[str, ActiveBinding] = {}
        for key in self.screen.active_bindings.values():
            if key.binding.show and key.binding.tooltip:
                by_action.setdefault(key.binding.action, key)
        own = [name for name in by_action if name not in _SHARED]
        keys = {name: by_action[name] for name in (*own, *_SHARED) if name in by_action}
        for name in (*_DROPPED_FIRST, *reversed(own), *_SHARED):
            if sum(width_of(_label(key)) for key in keys.values()) - _GAP > self.size.width:
                keys.pop(name, None)
        return list(keys.values())


def _label(key: ActiveBinding) -> Row:
    name = key_name(key.binding).replace("Ctrl+", "^")
    return [Span(name, Colour.THEORY), words(f" {key.binding.description}{' ' * _GAP}")]
