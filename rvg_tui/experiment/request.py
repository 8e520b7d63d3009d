"""What to draw, and how to judge it: checked once, here, whoever asks."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import islice
from typing import Any

import numpy as np

from rvg_tui.basics import limits
from rvg_tui.basics.arrays import BLOCK, Array, block_slices
from rvg_tui.basics.errors import InputError, refusal
from rvg_tui.basics.progress import Progress, unwatched
from rvg_tui.distributions.catalogue import model_of, read_expression
from rvg_tui.distributions.model import Model
from rvg_tui.distributions.parameters import Probability, Size, Whole
from rvg_tui.experiment.command import command_line, pair_words
from rvg_tui.experiment.documents import document
from rvg_tui.methods.method import Method
from rvg_tui.methods.samplers import Sampler, Tally, Worked
from rvg_tui.sources.catalogue import read_source
from rvg_tui.sources.source import Source, Stream

SIZE = Size("size", "Sample count", 1000, "how many variates to draw", high=limits.REPORT_SIZE)
ALPHA = Probability("alpha", "Alpha α", 0.05, "the test's false-alarm rate", limits.SMALLEST_ALPHA, 0.5)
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
        self, tally: Tally, progress: Progress = unwatched, stream: Stream | None = None
    ) -> Iterator[Array]:
        made = 0
        for block in self.sampler.blocks(stream or self.source.open(self.seed), self.size, tally):
            made += len(block)
            progress(made / self.size)
            yield block

    def draw(self, progress: Progress = unwatched, stream: Stream | None = None) -> tuple[Array, Tally]:
        tally, made = Tally(), 0
        for block in self.blocks(tally, progress, stream):
            if not made:
                values = np.empty((self.size, *block.shape[1:]), block.dtype)
            values[made : made + len(block)] = block
            made += len(block)
        return values, tally

    def walk(self) -> Iterator[Worked]:
        """Each variate with its working."""
        return islice(self.sampler.walk(self.source.open(self.seed)), self.size)

    @property
    def stream_settings(self) -> dict[str, Any]:
        return {"seed": self.seed, "source": self.source.name}

    def command(self, name: str, **settings: object) -> str:
        drawing = {"size": self.size, **self.stream_settings, "method": self.method.name}
        return command_line(name, *model_words(self.model), **drawing, **settings)

    def heading(self) -> dict[str, Any]:
        """What a JSON file of these variates says before them."""
        return document(**self.to_json(), command=self.command("sample"))

    def to_json(self) -> dict[str, Any]:
        return {
            "distribution": self.model.name,
            "parameters": self.model.to_json(),
            "size": self.size,
            "seed": self.seed,
            "source": self.source.name,
            "method": self.method.name,
        }


@dataclass(frozen=True)
class Question:
    """The law to test against (the sample's own, when `None`) and how strictly."""

    alpha: float
    against: Model | None = None

    @property
    def settings(self) -> dict[str, object]:
        """Those that differ from the defaults."""
        return {
            "alpha": None if self.alpha == ALPHA.default else self.alpha,
            "against": self.against.expression if self.against else None,
        }


def read_request(
    distribution: object,
    parameters: Mapping[str, object],
    size: object = SIZE.default,
    seed: object = None,
    source: object = None,
    method: object = None,
    most: int = limits.REPORT_SIZE,
) -> Request:
    count = read_size(size, most)
    return request_for(model_of(distribution, parameters), count, seed, source, method, most)


def request_for(
    model: Model,
    size: int,
    seed: object,
    source: object,
    method: object = None,
    most: int = limits.REPORT_SIZE,
) -> Request:
    if size * model.dimensions > 2 * most:
        raise refusal(
            "size", f"at most {2 * most // model.dimensions:,} in {model.dimensions} dimensions", size
        )
    generator = read_source(source)
    return Request(model, size, generator.read_seed(seed), generator, model.method(method))


def read_size(size: object, most: int) -> int:
    return replace(SIZE, high=most).read(size)


def read_bins(bins: object) -> int | None:
    return None if bins is None else BINS.read(bins)


def read_question(model: Model, alpha: object = ALPHA.default, against: object = None) -> Question:
    other = None if against is None else read_expression(against, "against")
    if other and _shape(other) != _shape(model):
        raise InputError(f"against must be {_shape(model)}, like the sample; got {other.title}", "against")
    return Question(ALPHA.read(alpha), other)


def uniform_blocks(source: Source, seed: int, size: int, progress: Progress = unwatched) -> Iterator[Array]:
    stream = source.open(seed)
    for block in block_slices(size, BLOCK):
        progress(block.stop / size)
        yield stream.take(block.stop - block.start)


def uniforms_heading(source: Source, seed: int, size: int) -> dict[str, Any]:
    command = command_line("uniforms", size=size, seed=seed, source=source.name)
    return document(size=size, seed=seed, source=source.name, command=command)


def model_words(model: Model) -> list[str]:
    return [model.name, *pair_words(model.texts)]


def _shape(model: Model) -> str:
    return f"a law of {model.dimensions}-vectors" if model.shape else "univariate"
