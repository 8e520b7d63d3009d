"""The colour schemes of dark and light pages. Blue and amber stay apart for colour-blind eyes."""

from dataclasses import dataclass
from functools import cached_property
from io import StringIO

from rich.color import Color
from rich.console import Console
from rich.segment import Segment, Segments
from rich.style import Style
from rich.terminal_theme import TerminalTheme

from rvg_tui.charts.picture import Colour, Palette, Picture, segments


@dataclass(frozen=True)
class ColourScheme:
    page: str
    field: str
    text: str
    faint: str
    sample: str
    theory: str
    mark: str
    good: str
    bad: str
    caution: str
    bar: str
    shade: str
    previous: str
    band: str
    pin_1: str
    pin_2: str
    pin_3: str
    # Whether the terminal has the shades between these.
    blends: bool = True

    @cached_property
    def blend_base(self) -> Color | None:
        return Color.parse(self.page) if self.blends else None

    @cached_property
    def palette(self) -> Palette:
        return {
            colour: Style(color=self.text, bold=True)
            if colour == Colour.STRONG
            else Style(color=getattr(self, colour.name.lower()))
            for colour in Colour
        }


DARK = ColourScheme(
    page="#11151c", field="#222a36", text="#e8ecf2", faint="#9aa5b5", sample="#6aaaf5",
    theory="#ffc145", mark="#c58af9", good="#5fd38d", bad="#ff7b72", caution="#f0b95e",
    bar="#2c62a8", shade="#8a4fc7", previous="#a3acba",
    band="#667285", pin_1="#6ef0a0", pin_2="#ff9ad5", pin_3="#7ff0ff",
)  # fmt: skip
LIGHT = ColourScheme(
    page="#ffffff", field="#e9edf3", text="#14181f", faint="#566070", sample="#1a5fb8",
    theory="#8f5400", mark="#7d35b8", good="#11703a", bad="#d0154a", caution="#8a5a00",
    bar="#9cc4f5", shade="#c595ef", previous="#737d8c",
    band="#a3acba", pin_1="#05662e", pin_2="#a3108a", pin_3="#1b1fa8",
)  # fmt: skip


# For terminals of 16 colours, to which the shades above would round badly, and some to the same one.
BASIC_DARK = ColourScheme(
    page="#000000", field="#555555", text="#ffffff", faint="#aaaaaa", sample="#5555ff",
    theory="#ffff55", mark="#ff55ff", good="#55ff55", bad="#ff5555", caution="#ffff55",
    bar="#5555ff", shade="#aa00aa", previous="#aaaaaa",
    band="#555555", pin_1="#55ff55", pin_2="#ff5555", pin_3="#55ffff", blends=False,
)  # fmt: skip
BASIC_LIGHT = ColourScheme(
    page="#ffffff", field="#aaaaaa", text="#000000", faint="#555555", sample="#00aaaa",
    theory="#0000aa", mark="#aa00aa", good="#00aa00", bad="#aa0000", caution="#aa00aa",
    bar="#00aaaa", shade="#ff55ff", previous="#555555",
    band="#aaaaaa", pin_1="#00aa00", pin_2="#aa0000", pin_3="#aa00aa", blends=False,
)  # fmt: skip


def as_svg(picture: Picture, width: int) -> str:
    console = Console(file=StringIO(), width=width, record=True, color_system="truecolor", no_color=False)
    rows = (segments(row, LIGHT.palette, page=LIGHT.blend_base) for row in picture)
    console.print(Segments(each for row in rows for each in (*row, Segment.line())))
    page, text = (Color.parse(colour).get_truecolor() for colour in (LIGHT.page, LIGHT.text))
    return console.export_svg(title="rvg", theme=TerminalTheme(page, text, [text] * 8))
