"""Where each value of one resample comes from."""

import copy
from functools import singledispatch
from typing import NamedTuple

import numpy as np
from numpy.random import Generator

from tsrs.arrays import Floats, Ints
from tsrs.methods import Method
from tsrs.methods.block_bootstrap import BlockBootstrap
from tsrs.methods.jackknife import BlockJackknife, StationaryJackknife
from tsrs.methods.missing_blocks import MissingBlockBootstrap
from tsrs.methods.missing_jackknife import MissingBlockJackknife
from tsrs.methods.subsampling import Subsampling
from tsrs.settings import given


class ResampleLayout(NamedTuple):
    """One resample, or the series without one block. A value that is left out is NaN."""

    values: Floats
    # The position in the series that each value comes from; −1 for one that a model made.
    sources: Ints
    # Where a new block starts, even if it happens to carry on from the last.
    starts: Ints

    @classmethod
    def without(cls, x: Floats, start: int, length: int) -> "ResampleLayout":
        positions = np.arange(x.size)
        is_out = (start <= positions) & (positions < start + length)
        return cls(np.where(is_out, np.nan, x), positions, np.array([0, start, start + length]))


@singledispatch
def layout(method: Method, x: Floats, rows: int, which: int, rng: Generator) -> ResampleLayout:
    """What lies behind one of the replicates that the same seed gives.

    ``x`` is one column, and ``rows`` is how many rows the statistic makes of it.
    """
    if not method.draws_rows:
        values = method.resample(x, which + 1, rng)[-1]
        return ResampleLayout(values, np.full(values.size, -1), np.zeros(1, dtype=np.intp))
    sources = method.indices_of_length(rows, rows, which + 1, rng)[-1]
    return ResampleLayout(x[sources], sources, BlockBootstrap.runs(sources))


@layout.register
def _(method: BlockBootstrap, x: Floats, rows: int, which: int, rng: Generator) -> ResampleLayout:
    sources = method.indices(rows, which + 1, copy.deepcopy(rng))[-1]
    values = method.resample(x[:rows], which + 1, rng)[-1]
    return ResampleLayout(values, sources, method.block_starts(sources))


@layout.register
def _(
    method: MissingBlockBootstrap, x: Floats, rows: int, which: int, rng: Generator
) -> ResampleLayout:
    length = given(method.block_length)
    period = length + given(method.gap)
    firsts = method.first_positions(x.size, which + 1, copy.deepcopy(rng))[-1]
    sources = np.full((firsts.size, period), -1)
    sources[:, :length] = (firsts[:, None] + np.arange(length)) % x.size
    starts = np.unique(period * np.arange(firsts.size)[:, None] + [0, length])
    return ResampleLayout(method.resample(x, which + 1, rng)[-1], sources.ravel(), starts)


@layout.register
def _(method: BlockJackknife, x: Floats, rows: int, which: int, rng: Generator) -> ResampleLayout:
    return ResampleLayout.without(x, which, given(method.block_length))


@layout.register
def _(
    method: StationaryJackknife, x: Floats, rows: int, which: int, rng: Generator
) -> ResampleLayout:
    return ResampleLayout.without(x, which, int(method.drawn_lengths(rows, which + 1, rng)[-1]))


@layout.register
def _(
    method: MissingBlockJackknife, x: Floats, rows: int, which: int, rng: Generator
) -> ResampleLayout:
    values, sources, starts = ResampleLayout.without(x, which, given(method.block_length))
    gap = np.isnan(values)
    values[gap], sources[gap] = method.moving_gap(x).values(np.array([which]))[0], -1
    return ResampleLayout(values, sources, starts)


@layout.register
def _(method: Subsampling, x: Floats, rows: int, which: int, rng: Generator) -> ResampleLayout:
    outside, sources, starts = ResampleLayout.without(x, which, given(method.block_length))
    return ResampleLayout(np.where(np.isnan(outside), x, np.nan), sources, starts)
