"""The sampling loops, for methods that use a fixed and a varying number of uniforms per attempt.

Both read the stream strictly in order and let no variate depend on those after it. That is
why the first k variates are the same whatever the size. Where given uniforms run out, `blocks` stops short.
"""

import math
from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import dataclass, field
from functools import partial
from itertools import chain
from operator import length_hint
from typing import Any, Protocol

import numpy as np

from rvg_tui.basics.arrays import BLOCK, Array
from rvg_tui.basics.errors import InputError
from rvg_tui.basics.threads import map_on_two_threads
from rvg_tui.methods.diagrams import Diagram
from rvg_tui.methods.show import SILENT, Show, Transcript, known_digits
from rvg_tui.sources.source import Stream

# Every method's range makes a dry spell this long less likely than e^-100 on a sound source.
_MOST_REJECTIONS = 100_000
_MOST_UNIFORMS = 1_000_000
_ALL_REJECTED = f"{_MOST_REJECTIONS:,} candidates in a row were rejected"
_ATTEMPTS_SHOWN = 3
# With less in a batch, two threads spend their time waiting for the interpreter's lock.
_BLOCKS_IN_A_BATCH = 8
_BATCHES_AHEAD = 2

_Outcome = tuple[Array, Array | None]  # the values, and for a rejection method which are accepted


@dataclass
class Tally:
    """What a sample cost. Attempts are counted by rejection methods only."""

    uniforms: int = 0
    attempts: int = 0
    accepted: int = 0


@dataclass(frozen=True)
class WorkedVariate:
    """One variate, with everything that went into it."""

    value: Any
    uniforms: list[float]
    steps: list[str]
    diagrams: list[Diagram] = field(default_factory=list)
    attempts: int = 1
    mirrored: bool = False  # see `Show.note_antithetic`
    error: float = 0  # how far a numerical inversion may have moved the value

    @property
    def shown(self) -> Any:
        return known_digits(self.value, self.error)


@dataclass(frozen=True)
class FixedWidth:
    """A method whose every attempt takes `width` uniforms, so that many attempts run at once.

    `attempt(u, show)` gets one row for each uniform and one column for each attempt. It returns
    the values, with `yields` of them to an attempt, or for a rejection method (values, accepted).
    """

    attempt: Callable[[Array, Show], Any]
    width: int = 1
    yields: int = 1
    rejects: bool = False
    # Whether attempts are quick and keep no state, so that a large sample can be made on two threads.
    concurrent: bool = True

    def blocks(self, stream: Stream, size: int, tally: Tally) -> Iterator[Array]:
        _keep_freed_memory()
        dry_spell = 0

        def needed() -> int:
            return math.ceil(size / self.yields)

        for values, accepted in self._runs(stream, tally, needed):
            count = len(values)
            if accepted is not None:
                kept = np.flatnonzero(accepted)[: needed()]
                values = values.take(kept, axis=0)
                count = int(kept[-1]) + 1 if len(kept) == needed() else count
                tally.attempts += count
                tally.accepted += len(kept)
                dry_spell = 0 if len(kept) else dry_spell + count
                if dry_spell > _MOST_REJECTIONS:
                    raise _degenerate(stream, _ALL_REJECTED)
            tally.uniforms += count * self.width
            values = (values.ravel() if self.yields > 1 else values)[:size]
            size -= len(values)
            yield values

    def _runs(self, stream: Stream, tally: Tally, needed: Callable[[], int]) -> Iterator[_Outcome]:
        """Blocks of attempts, until no more are `needed` to succeed."""
        most, show = max(1, BLOCK * min(self.width, 4) // self.width), Show(stream.slack)
        batch = most * (_BLOCKS_IN_A_BATCH // min(self.width, 2))
        # Only attempts that are sure to be needed run ahead, so the stream ends where it would without them.
        sure = (_BATCHES_AHEAD + 1) * batch + most

        def batches() -> Iterator[Array]:
            while needed() >= sure:
                yield stream.take(batch * self.width)

        if self.concurrent and stream.remaining == math.inf:
            yield from map_on_two_threads(partial(self._run, show=show), batches(), _BATCHES_AHEAD)
        while count := needed():
            if self.rejects:
                count = int(1.1 * count * (tally.attempts + 1) / (tally.accepted + 1)) + 8
            if not (count := min(count, most, int(min(stream.remaining, 2**62)) // self.width)):
                return
            yield self._run(stream.take(count * self.width), show)

    def walk(self, stream: Stream) -> Iterator[WorkedVariate]:
        while True:
            uniforms: list[float] = []
            transcripts: list[Transcript] = []
            accepted = False
            while not accepted:
                if len(transcripts) > _MOST_REJECTIONS:
                    raise _degenerate(stream, _ALL_REJECTED)
                taken = stream.take(self.width)
                uniforms += taken.tolist()
                transcripts.append(Transcript(stream.slack))
                values, mask = self._run(taken, transcripts[-1])
                accepted = mask is None or bool(mask[0])
            diagrams = [diagram for transcript in transcripts for diagram in transcript.diagrams]
            hidden = len(transcripts) - _ATTEMPTS_SHOWN
            error = self._value_error(taken, values, transcripts[-1].u_error)
            for part, value in enumerate(values[0] if self.yields > 1 else values):
                steps = [f"…{hidden:,} rejected, then…"] if hidden > 0 else []
                steps += chain(*(transcript.steps(part) for transcript in transcripts[-_ATTEMPTS_SHOWN:]))
                attempts = 0 if part else len(transcripts)
                yield WorkedVariate(
                    value.tolist(), uniforms, steps, diagrams, attempts, transcripts[-1].is_mirrored, error
                )

    def _value_error(self, u: Array, value: Array, u_error: float) -> float:
        """How far the value moves when its uniforms do, by a few patterns of signs and by their opposites."""
        if not u_error or value.dtype.kind != "f":
            return 0
        signs = 1 - 2 * (np.arange(8)[:, None] >> np.arange(self.width) % 4 & 1)
        step = signs * np.minimum(u_error, np.minimum(u, 1 - u) / 4)
        with suppress(InputError):
            moved = self._run(np.concatenate([u + step, u - step]), SILENT)[0].reshape(2, -1)
            # A jump, as of a floor, lies on one side only.
            return float(np.abs(moved - value).min(axis=0).max())
        return 0

    def _run(self, uniforms: Array, show: Show) -> _Outcome:
        rows = np.ascontiguousarray(uniforms.reshape(-1, self.width).T)
        # Underflow is expected, and a rejected candidate may take the logarithm of anything.
        with np.errstate(all="ignore"):
            outcome = self.attempt(rows, show)
        return outcome if self.rejects else (outcome, None)


@dataclass(frozen=True)
class Counting:
    """A method that reads uniforms until something happens: `count(uniforms, show)` makes one variate."""

    count: Callable[[Iterator[float], Show], int]

    def blocks(self, stream: Stream, size: int, tally: Tally) -> Iterator[Array]:
        feed = _Feed(stream)
        while size:
            values: list[int] = []
            pause = feed.used() + 4 * BLOCK
            while len(values) < size and feed.taken < pause:
                feed.start_variate()
                try:
                    values.append(self.count(feed.uniforms, SILENT))
                except _RanOut:
                    size = len(values)
            size -= len(values)
            tally.uniforms = feed.used()
            yield np.array(values, dtype=np.int64)

    def walk(self, stream: Stream) -> Iterator[WorkedVariate]:
        feed = _Feed(stream)

        def record(used: list[float]) -> Iterator[float]:
            for uniform in feed.uniforms:
                used.append(uniform)
                yield uniform

        while True:
            used: list[float] = []
            transcript = Transcript()
            feed.start_variate()
            value = self.count(record(used), transcript)
            steps, diagrams = transcript.steps(), transcript.diagrams
            yield WorkedVariate(value, used, steps, diagrams, mirrored=transcript.is_mirrored)


class Sampler(Protocol):
    def blocks(self, stream: Stream, size: int, tally: Tally) -> Iterator[Array]: ...

    def walk(self, stream: Stream) -> Iterator[WorkedVariate]: ...


class _RanOut(Exception):
    pass


class _Feed:
    """A stream's uniforms one at a time, with a guard against a variate that never ends."""

    def __init__(self, stream: Stream) -> None:
        self.taken = self._taken_at_start = 0
        self._block: Iterator[float] = iter([])
        self.uniforms = chain.from_iterable(self._blocks(stream))

    def start_variate(self) -> None:
        self._taken_at_start = self.taken

    def used(self) -> int:
        return self.taken - length_hint(self._block)

    def _blocks(self, stream: Stream) -> Iterator[Iterator[float]]:
        while self.taken - self._taken_at_start <= _MOST_UNIFORMS:
            count = int(min(512, stream.remaining))
            if not count:
                raise _RanOut
            self.taken += count
            self._block = iter(stream.take(count).tolist())
            yield self._block
        raise _degenerate(stream, f"{_MOST_UNIFORMS:,} uniforms in a row made no variate")


def _keep_freed_memory() -> None:
    """Free one large array, untouched.

    Until glibc has seen that, it gives each block's temporaries back to the system and faults
    them in again, which doubles the time of a first or a streamed sample.
    """
    np.empty(64 * BLOCK)


def _degenerate(stream: Stream, symptom: str) -> InputError:
    if stream.remaining < math.inf:
        return InputError(f"these uniforms are too far from random for this method: {symptom}", "uniforms")
    problem = f"source {stream.source.name} is too far from random for this method: {symptom}"
    return InputError(f"{problem}. Choose another source.", "source")
