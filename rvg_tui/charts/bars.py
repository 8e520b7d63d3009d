"""A histogram's bars, filled in cell by cell beneath the curves that plotext drew.

A cell holds one glyph, so a bar's partly filled top cell cannot also hold a curve. A curve there would cut a
notch that looks like data, so the bar's top stays flat and the curve gives way.
"""

from collections.abc import Collection
from dataclasses import dataclass

import numpy as np

from rvg_tui.basics.arrays import Array
from rvg_tui.charts.picture import Colour

EIGHTHS = np.array(list(" ▁▂▃▄▅▆▇█"))
# Bars are paler than text, so that a curve stands out on them. Neighbours take the two shades in turn.
FILLS = {Colour.SAMPLE: (Colour.BAR, Colour.BAR), Colour.MARK: (Colour.SHADE, Colour.SHADE)}
# A whole top moves by up to this many eighths of a row, where that lets a curve through.
_GIVE = 2
# Braille's upper four dots, and how many columns in a row a bar's top may hide a curve for.
_UPPER_DOTS = 0b00011011
_LONGEST_GAP = 2
_PINS = (Colour.PIN_1, Colour.PIN_2, Colour.PIN_3)


@dataclass(frozen=True)
class CanvasCells:
    """The canvas, top row first. An ink or a paper of 0 is none."""

    glyphs: Array
    inks: Array
    papers: Array

    @property
    def dotted(self) -> Array:
        return (self.glyphs > "\u2800") & (self.glyphs <= "\u28ff")


@dataclass(frozen=True)
class Bars:
    """For each column, its height in eighths of a row, its ink, and the number of its bar."""

    eighths: Array
    inks: Array
    numbers: Array
    # Whether gaps part the bars.
    apart: bool = False

    def beneath(self, cells: CanvasCells, curves: Collection[Colour]) -> CanvasCells:
        """`curves` are the inks of the lines that the bars should let through."""
        floors, dotted = 8 * np.arange(len(cells.glyphs))[::-1, None], cells.dotted
        eighths = self._making_way(dotted & np.isin(cells.inks, list(curves)), floors)
        if self.apart:
            eighths = self._levelled(eighths, (cells.glyphs != " ") & ~dotted, floors)
        filled = np.clip(eighths - floors, 0, 8)
        shown = (filled > 0) & ((cells.glyphs == " ") | (dotted & (filled < 8)))
        if any(pin in curves for pin in _PINS):  # laws are compared by their tails, so there slivers give way
            shown[-1] &= ~(dotted[-1] & np.isin(cells.inks[-1], list(curves)) & (eighths <= _GIVE))
        # A full block gets paper too, which hides the seams that some fonts leave between cells.
        papered = (filled == 8) | (~shown & (filled > 6))
        laid = CanvasCells(
            np.where(shown, EIGHTHS[filled], cells.glyphs),
            np.where(shown, self.inks, cells.inks),
            np.where(papered, self.inks, 0),
        )
        for ink in sorted(curves):
            _reroute(laid, cells, ink)
        return laid

    def _levelled(self, eighths: Array, symbols: Array, floors: Array) -> Array:
        """A symbol in the middle of a top sits in a small hollow. At its side it would make a step.

        So such a top goes to the nearest whole row, unless the bar would vanish.
        """
        side = np.convolve(eighths > 0, [1, 1, 1], "same") < 3
        stepped = side & (symbols & (eighths > floors) & (eighths < floors + 8)).any(axis=0)
        whole_rows = (eighths + 3) // 8 * 8
        return np.where(np.isin(self.numbers, self.numbers[stepped]) & (whole_rows > 0), whole_rows, eighths)

    def _making_way(self, curves: Array, floors: Array) -> Array:
        crossed = (curves & (self.eighths > floors) & (self.eighths < floors + 8)).any(axis=0)
        whole_rows = (self.eighths + 4) // 8 * 8
        near = (np.abs(whole_rows - self.eighths) <= _GIVE) & (whole_rows > 0)
        return np.where(near & np.isin(self.numbers, self.numbers[crossed]), whole_rows, self.eighths)


def filling(inks: Array, numbers: Array | int = 0) -> Array:
    for ink, (one, other) in FILLS.items():
        inks = np.where(inks == ink, np.where(numbers % 2, other, one), inks)
    return inks


def _reroute(cells: CanvasCells, drawn: CanvasCells, ink: Colour) -> None:
    """Where tops would hide a stretch of a curve, it runs along the nearer edge of their cells."""
    curve = drawn.dotted & (drawn.inks == ink)
    hidden, seen = curve & ~cells.dotted, (curve & cells.dotted).any(axis=0)
    lost = np.flatnonzero(hidden[:-1].any(axis=0) & ~seen)
    for run in np.split(lost, np.flatnonzero(np.diff(lost) > 1) + 1):
        for column in run.tolist() * (len(run) > _LONGEST_GAP):
            row = int(hidden[:, column].argmax())
            dots = ord(drawn.glyphs[row, column]) & 0xFF
            above = 2 * (dots & _UPPER_DOTS).bit_count() >= dots.bit_count()
            cell = row - 1 if above else row + 1, column
            if cell[0] >= 0 and cells.glyphs[cell] in " █":
                cells.glyphs[cell], cells.inks[cell] = "⣀" if above else "⠉", ink
