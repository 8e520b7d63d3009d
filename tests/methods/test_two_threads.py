"""A large sample is made on two threads, and must be the one that a single thread makes."""

import threading
from dataclasses import replace

import numpy as np
import pytest

from rvg_tui.basics.errors import InputError
from rvg_tui.experiment.request import read_request
from rvg_tui.methods.samplers import FixedWidth, Tally
from rvg_tui.sources.mrg32k3a import Mrg32k3a

SIZE = 900_001


@pytest.mark.parametrize(
    ("name", "method", "source"),
    [
        ("poisson", None, "mrg32k3a"),
        ("normal", "box-muller", "pcg64"),
        ("normal", "polar", "mrg32k3a"),
        ("gamma", "marsaglia-tsang", "r-mersenne"),
        ("multinormal", None, "mrg32k3a"),
    ],
)
def test_the_variates_their_cost_and_the_stream_s_end_are_the_same(name, method, source):
    request = read_request(name, {}, SIZE, 1, source, method)

    def draw(concurrent):
        threads, tally, stream = set(), Tally(), request.source.open(1)

        def attempt(u, show):
            threads.add(threading.get_ident())
            return request.sampler.attempt(u, show)

        sampler = replace(request.sampler, attempt=attempt, concurrent=concurrent)
        values = np.concatenate(list(sampler.blocks(stream, SIZE, tally)))
        assert (len(threads) > 1) is concurrent
        return values.tobytes(), tally, stream.take(1)[0]

    assert draw(concurrent=True) == draw(concurrent=False)


def test_a_refusal_on_another_thread_reaches_the_caller():
    def refuse(u, show):
        raise InputError("c is too small", "c")

    with pytest.raises(InputError, match="c is too small"):
        next(FixedWidth(refuse).blocks(Mrg32k3a().open(1), SIZE, Tally()))


def test_a_sample_that_is_abandoned_leaves_no_thread():
    before = set(threading.enumerate())
    blocks = read_request("normal", {}, 10**7, 1).blocks(Tally())
    next(blocks)
    workers = set(threading.enumerate()) - before
    blocks.close()
    for worker in workers:
        worker.join(30)
    assert workers
    assert not any(worker.is_alive() for worker in workers)


def test_where_no_thread_can_start_the_sample_is_the_same(monkeypatch):
    def refuse(_):
        raise RuntimeError("can't start new thread")

    request = read_request("exponential", {}, SIZE, 1)
    usual = request.draw()[0]
    monkeypatch.setattr(threading.Thread, "start", refuse)
    assert np.array_equal(request.draw()[0], usual)
