"""Polylines in braille dots: thickening them, and dropping points that would not show."""

import numpy as np

from rvg_tui.basics.arrays import Array

_STRAY = 0.15  # dots


def doubled(path: Array) -> Array:
    """A bold path: it runs out half a dot to one side of this one, and back on the other side."""
    slope = np.gradient(path, axis=1)
    steep = np.abs(slope[1]) > 1.5 * np.abs(slope[0])
    # A steep stretch grows wider, and a level one taller.
    aside = 0.5 * np.array([steep * np.where(slope[1] > 0, -1, 1), ~steep])
    return np.hstack([path + aside, (path - aside)[:, ::-1]])


def thinned(path: Array) -> Array:
    """The same line through far fewer points, since plotext's time goes by the point."""
    index = np.arange(path.shape[1])
    kept = (index == 0) | (index == index[-1])
    while True:
        stray = np.max([np.abs(np.interp(index, index[kept], row[kept]) - row) for row in path], axis=0)
        worst = (stray > _STRAY) & (stray >= np.roll(stray, 1)) & (stray >= np.roll(stray, -1))
        if not worst.any():
            return path[:, kept]
        kept |= worst
