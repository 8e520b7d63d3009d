"""The app's two themes, and the filters that its output passes through."""

import re

from rich.console import Console
from rich.segment import Segment
from textual.color import Color
from textual.filter import LineFilter
from textual.theme import Theme

from rvg_tui.basics.ascii_fallback import ascii_cells
from rvg_tui.charts.colours import BASIC_DARK, BASIC_LIGHT, DARK, LIGHT, ColourScheme

THEME_NAMES = {True: "rvg-dark", False: "rvg-light"}
_CONTROLS = re.compile(r"[\x00-\x1f\x7f-\x9f\ud800-\udfff]")


def colours_for(console: Console, dark: bool) -> ColourScheme:
    if console.color_system in ("standard", "windows"):
        return BASIC_DARK if dark else BASIC_LIGHT
    return DARK if dark else LIGHT


def theme_for(console: Console, dark: bool) -> Theme:
    colours, highlight = colours_for(console, dark), "#2f6fc0" if dark else "#1f62b5"
    return Theme(
        THEME_NAMES[dark],
        primary=highlight,
        accent=colours.theory,
        error=colours.bad,
        warning=colours.caution,
        success=colours.good,
        foreground=colours.text,
        background=colours.page,
        surface=colours.field,
        panel=colours.field,
        dark=dark,
        variables={
            "faint": colours.faint,
            "block-cursor-foreground": "#ffffff",
            "input-selection-background": f"{highlight} 45%",
            "scrollbar-background": colours.field,
            "scrollbar": colours.band,
        },
    )


class ControlFilter(LineFilter):
    """A file's name or a paste may put control characters in a field. None may reach the terminal."""

    def apply(self, segments: list[Segment], background: Color) -> list[Segment]:
        return [
            each if each.text.isprintable() else each._replace(text=_CONTROLS.sub("", each.text))
            for each in segments
        ]


class AsciiFilter(LineFilter):
    def apply(self, segments: list[Segment], background: Color) -> list[Segment]:
        return [Segment(ascii_cells(text), style, control) for text, style, control in segments]
