"""The sampling loop for values whose number of uniforms depends on the uniforms, as a compound sum's does."""

import itertools
import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass

import numpy as np

from rvg_tui.basics import limits
from rvg_tui.basics.arrays import BLOCK, Array
from rvg_tui.basics.errors import InputError
from rvg_tui.methods.samplers import Tally, WorkedVariate
from rvg_tui.methods.show import Show, Transcript
from rvg_tui.sources.source import Stream

_VALUES_AT_ONCE = 4096
# Where values take fewer uniforms than this, trying every start at once is quicker than one at a time.
_NARROW = 256


@dataclass(frozen=True)
class VariableWidth:
    """Both functions take a run of uniforms, the indices at which values start, and a `Show`.

    `ends` gives the index after each value's last uniform, which is past the run if that is too short.
    """

    ends: Callable[[Array, Array, Show], Array]
    values: Callable[[Array, Array, Show], Array]

    def blocks(self, stream: Stream, size: int, tally: Tally) -> Iterator[Array]:
        for u, starts in self._runs(stream, size):
            tally.uniforms += starts[-1]
            yield self.values(u, np.array(starts[:-1]), Show(stream.slack))

    def walk(self, stream: Stream) -> Iterator[WorkedVariate]:
        for u, starts in self._runs(stream, limits.STREAM_SIZE):
            for start, end in itertools.pairwise(starts):
                transcript = Transcript(stream.slack)
                value = self.values(u, np.array([start]), transcript).item()
                yield WorkedVariate(value, u[start:end].tolist(), transcript.steps(), transcript.diagrams)

    def _runs(self, stream: Stream, size: int) -> Iterator[tuple[Array, list[int]]]:
        """Uniforms, with the start of each value that they complete and the end of the last."""
        u, width, most = np.empty(0), 16.0, 1
        while size:
            most = min(most, size)
            wanted = min(math.ceil(width * most), 4 * BLOCK) - len(u)
            u = np.append(u, stream.take(int(min(max(wanted, 0), stream.remaining))))
            window = _VALUES_AT_ONCE if most > 1 and width < _NARROW else 1
            starts = self._starts(u, most, window, Show(stream.slack))
            if made := len(starts) - 1:
                yield u, starts
                u, size, width = u[starts[-1] :], size - made, starts[-1] / made
                most = min(8 * most, _VALUES_AT_ONCE)
            elif not stream.remaining:
                return
            else:
                width, most = 2 * len(u) + 1, 1

    def _starts(self, u: Array, most: int, window: int, show: Show) -> list[int]:
        starts, first, at = [0], 0, 0
        ends: list[int] = []
        while len(starts) <= most and at < len(u):
            if at - first >= len(ends):
                first, ends = at, self.ends(u, np.arange(at, min(at + window, len(u))), show).tolist()
            if min(end := ends[at - first], len(u) + 1) - at > limits.UNIFORMS_WITH_COUNTS:
                if at:
                    break  # the values before it come first
                rule = f"one value may take at most {limits.UNIFORMS_WITH_COUNTS:,} uniforms"
                raise InputError(f"with random counts, {rule}; one draw needs {end:,} or more", "of")
            if end > len(u):
                break
            starts.append(at := end)
        return starts
