"""M²BB's resamples: blocks of one length, each followed by a gap that is interpolated."""

import math
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from tsrs.arrays import Floats, Ints
from tsrs.dependence.autoregression import Autoregression
from tsrs.dependence.gaps import Gaps, check_room
from tsrs.lazy import lazy

_ROUNDING = 1e-13


class WeightsInMean(NamedTuple):
    """The weight of each kept value in a resample's mean. Only blocks near an end differ."""

    # Of the values of any other block.
    usual: Floats
    # Which blocks lie near an end, and their weights, one block a row.
    ends: Ints
    at_ends: Floats


@dataclass(frozen=True, eq=False)
class GapFiller:
    """Interpolates the gaps. They lie alike in every resample, so one linear solve serves all."""

    model: Autoregression
    blocks: int
    length: int
    gap: int
    # By gap. Fillers of one model may share it, since the block length plays no part.
    solved: dict[int, tuple[Floats, Floats, Floats]] = field(default_factory=dict)

    def fill(self, series: Floats) -> None:
        """In place, in an array by resample, block and place."""
        if not self.gap:
            return
        length, p = self.length, self.model.order
        gaps = series[..., length:]
        gaps[:] = 0
        # About the resample's own mean: the data's would pull every resample toward it.
        mean = series.sum(axis=(1, 2), keepdims=True) / (self.blocks * length)
        if length < p:
            deviations = series - mean
            deviations[..., length:] = 0
            filled = self._all_gaps.expected(deviations.reshape(len(series), -1))
            gaps[:] = mean + filled.reshape(gaps.shape)
            return
        # A block of p values hides all that lies beyond it, so each gap sees only its neighbors.
        before, after, at_the_end = self._of_neighbors
        tails, heads = series[..., length - p : length] - mean, series[..., :p] - mean
        filled = np.tensordot(tails, before, 1)
        filled[:, :-1] += np.tensordot(heads, after, 1)[:, 1:]
        filled[:, -1] = tails[:, -1] @ at_the_end
        np.add(mean, filled, out=gaps)

    def weights_in_mean(self) -> WeightsInMean:
        """From a shorter resample, if one is long enough for its middle to forget its ends."""
        period = self.length + self.gap
        half = 2 + math.ceil(2 * self.model.order / period)
        while True:
            pull = self._pull(min(2 * half + 1, self.blocks))
            middle, close = len(pull) // 2, _ROUNDING * np.abs(pull).max()
            is_usual = np.abs(pull - pull[middle]).max(axis=1) <= close
            if len(pull) == self.blocks or is_usual[middle - 1 : middle + 2].all():
                break
            half *= 3
        total = pull.sum() + (self.blocks - len(pull)) * pull[middle].sum()
        kept = self.blocks * self.length
        weights = 1 / kept + (pull - total / kept) / (self.blocks * period)
        differ = np.flatnonzero(~is_usual)
        ends = np.where(differ < middle, differ, differ + self.blocks - len(pull))
        return WeightsInMean(weights[middle], ends, weights[differ])

    def _pull(self, blocks: int) -> Floats:
        """What each kept value adds to the sum of the interpolated ones, one block a row."""
        if not self.gap:
            return np.zeros((blocks, self.length))
        if self.length < (p := self.model.order):
            return self._gaps(blocks).pull().reshape(blocks, -1)[:, : self.length]
        before, after, at_the_end = (each.sum(axis=1) for each in self._of_neighbors)
        pull = np.zeros((blocks, self.length))
        pull[:-1, self.length - p :] = before
        pull[-1, self.length - p :] = at_the_end
        pull[1:, :p] += after
        return pull

    def _gaps(self, blocks: int) -> Gaps:
        check_room(self.model, blocks * self.gap)
        layout = np.arange(blocks * (self.length + self.gap)).reshape(blocks, -1)
        return Gaps(self.model, layout.size, layout[:, self.length :].ravel())

    @lazy
    def _all_gaps(self) -> Gaps:
        return self._gaps(self.blocks)

    @property
    def _of_neighbors(self) -> tuple[Floats, Floats, Floats]:
        """The weights in a gap of the p values before it and after it, and in the last gap."""
        p, gap = self.model.order, self.gap
        if gap not in self.solved:
            check_room(self.model, gap)
            before, missing = np.arange(p), p + np.arange(gap)
            inner, last = Gaps(self.model, gap + 2 * p, missing), Gaps(self.model, gap + p, missing)
            after = before + p + gap
            self.solved[gap] = inner.weights(before), inner.weights(after), last.weights(before)
        return self.solved[gap]
