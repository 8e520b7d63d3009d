"""A request for variates: the model, size, seed, source and method, validated once for all front ends."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import islice
from typing import Any

import numpy as np

from rvg_tui.basics import limits
from rvg_tui.basics.arrays import BLOCK, Array, block_slices
from rvg_tui.basics.errors import InputError, refusal
from rvg_tui.basics.formats import plural
from rvg_tui.basics.progress import Progress, ignore_progress
from rvg_tui.basics.wording import switch
from rvg_tui.distributions.catalogue import model_of
from rvg_tui.distributions.model import Model
from rvg_tui.distributions.parameters.scalars import Size, Whole
from rvg_tui.experiment.command import command_line, pair_words
from rvg_tui.experiment.documents import document
from rvg_tui.experiment.streams import SeededSource, read_stream
from rvg_tui.methods.method import Method
from rvg_tui.methods.rejection import EnvelopeSampler
from rvg_tui.methods.samplers import Sampler, Tally, WorkedVariate
from rvg_tui.methods.show import abridge
from rvg_tui.sources.source import Source, Stream

SIZE = Size("size", "Sample count", 1000, "how many variates to draw", high=limits.REPORT_SIZE)
BINS = Whole("bins", "Bins", None, "the number of bars", 1, limits.BINS)


@dataclass(frozen=True, eq=False)
class Request:
    model: Model
    size: int
    seed: int
    source: Source
    method: Method

    @cached_property
    def sampler(self) -> Sampler:
        return self.model.sampler(self.method)

    def blocks(
        self, tally: Tally, progress: Progress = ignore_progress, stream: Stream | None = None
    ) -> Iterator[Array]:
        made = 0
        for block in self.sampler.blocks(stream or self.source.open(self.seed), self.size, tally):
            made += len(block)
            progress(made / self.size)
            yield block

    def draw(self, progress: Progress = ignore_progress, stream: Stream | None = None) -> tuple[Array, Tally]:
        tally, made = Tally(), 0
        for block in self.blocks(tally, progress, stream):
            if not made:
                values = np.empty((self.size, *block.shape[1:]), block.dtype)
            values[made : made + len(block)] = block
            made += len(block)
        return values, tally

    def walk(self) -> Iterator[WorkedVariate]:
        """Each variate with its working."""
        variates = islice(self.sampler.walk(self.source.open(self.seed)), self.size)
        return variates if self.source.given is None else self._add_textbook_notes(variates)

    def _add_textbook_notes(self, variates: Iterator[WorkedVariate]) -> Iterator[WorkedVariate]:
        unsaid = [f"Many books write U where this has 1 − U. For their answer, use {switch('antithetic')}."]
        for worked in variates:
            steps = worked.steps
            if self.source.antithetic:
                given = abridge([1 - np.float64(u) for u in worked.uniforms], ", ")
                steps = [f"antithetic: each U is 1 − yours, which is {given}", *steps]
            elif worked.mirrored:
                steps, unsaid = [*steps, *unsaid], []
            yield replace(worked, steps=steps)

    @cached_property
    def left_over(self) -> int | None:
        """How many of the given uniforms are not needed."""
        return None if self.source.given is None else len(self.source.given) - self.draw()[1].uniforms

    @property
    def notes(self) -> list[str]:
        notes = [*self.source.notes(self.seed), *self.model.notes]
        if isinstance(self.sampler, EnvelopeSampler):
            notes.append(self.sampler.note)
        if self.source.given is None:
            return notes
        return [*notes, left_over_note(len(self.source.given), plural(self.size, "variate"), self.left_over)]

    def command(self, name: str, **settings: object) -> str:
        drawing = {"size": self.size, **self.source.settings(self.seed), "method": self.method.name}
        return command_line(name, *model_words(self.model), **drawing, **settings)

    def heading(self) -> dict[str, Any]:
        """What a JSON file of these variates says before them."""
        return document(result="variates", **self.to_json(), command=self.command("sample"))

    def to_json(self) -> dict[str, Any]:
        return {
            "distribution": self.model.name,
            "parameters": self.model.to_json(),
            "size": self.size,
            **self.source.to_json(self.seed),
            "method": self.method.name,
            **({} if self.left_over is None else {"uniforms_left_over": self.left_over}),
        }


def read_request(
    distribution: object,
    parameters: Mapping[str, object],
    size: object = None,
    seed: object = None,
    source: object = None,
    method: object = None,
    most: int = limits.REPORT_SIZE,
    uniforms: object = None,
    antithetic: object = False,
) -> Request:
    count = None if size is None else read_size(size, most)
    model = model_of(distribution, parameters)
    return request_for(model, count, read_stream(seed, source, uniforms, antithetic), method, most)


def request_for(
    model: Model,
    size: int | None,
    stream: SeededSource,
    method: object = None,
    most: int = limits.REPORT_SIZE,
) -> Request:
    """With no size, as many variates as given uniforms make, or else the usual number."""
    request = Request(model, size or SIZE.default, stream.seed, stream.source, model.method(method))
    if stream.source.given is not None:
        request = _limit_to_given_uniforms(request, len(stream.source.given), size, most)
    coordinates = max(2 * most, limits.REPORT_COORDINATES)
    if request.size * model.dimensions > coordinates:
        rule = f"at most {coordinates // model.dimensions:,} in {model.dimensions} dimensions"
        raise refusal("size", rule, request.size)
    return request


def _limit_to_given_uniforms(request: Request, uniforms: int, size: int | None, most: int) -> Request:
    # No method makes more than one variate from a uniform, save those that need none.
    made = sum(map(len, replace(request, size=size or min(uniforms, most)).blocks(Tally())))
    if made < (size or 1):
        ran_out = f"your {plural(uniforms, 'uniform')} ran out"
        if not made:
            raise InputError(f"{ran_out} before method {request.method.name} made 1 variate", "uniforms")
        raise InputError(f"{ran_out} after making {plural(made, 'variate')}; size is {size:,}", "uniforms")
    return replace(request, size=made)


def left_over_note(given: int, made: str, left: int | None) -> str:
    return f"Your {plural(given, 'uniform')} made {made}, with {f'{left:,}' if left else 'none'} left over."


def read_size(size: object, most: int) -> int:
    return replace(SIZE, high=most).read(size)


def read_bins(bins: object) -> int | None:
    return None if bins is None else BINS.read(bins)


def uniform_blocks(
    source: Source, seed: int, size: int, progress: Progress = ignore_progress
) -> Iterator[Array]:
    stream = source.open(seed)
    for block in block_slices(size, BLOCK):
        progress(block.stop / size)
        yield stream.take(block.stop - block.start)


def uniforms_heading(source: Source, seed: int, size: int) -> dict[str, Any]:
    command = command_line("uniforms", size=size, **source.settings(seed))
    return document(result="uniforms", size=size, **source.to_json(seed), command=command)


def model_words(model: Model) -> list[str]:
    return [model.name, *pair_words(model.texts)]
