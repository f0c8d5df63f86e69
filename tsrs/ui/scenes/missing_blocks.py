"""CB against M²BB: the same blocks, joined and mended."""

from dataclasses import dataclass
from typing import Self

from tsrs import plots
from tsrs.lazy import lazy
from tsrs.methods import Method
from tsrs.methods.fixed_length import CircularBootstrap
from tsrs.methods.missing_blocks import USUAL_LONGEST_GAP, MissingBlockBootstrap, automatic_gap
from tsrs.reports import comparisons
from tsrs.statistics import Statistic
from tsrs.tuning.family import Curves
from tsrs.ui.analysis import curves, results
from tsrs.ui.elements.sidebar import request_as_set
from tsrs.ui.scenes.base import Column, Control, whole_numbers
from tsrs.ui.scenes.blocks import SceneWithBlocks, length_as_set
from tsrs.ui.series.current import CurrentSeries
from tsrs.ui.state import parameters as p


@dataclass(frozen=True, eq=False, kw_only=True)
class MissingBlocksScene(SceneWithBlocks):
    """An automatic gap follows the order."""

    question = "Can the joins be mended?"
    lead = (
        "The circular bootstrap (CB) joins blocks end to end; the missing-block bootstrap (M²BB) "
        "interpolates k values between them."
    )
    answer = (
        "**Yes, with a few interpolated values.** They turn each jump into ordinary steps, and "
        "carry some memory across the join. But they hold no noise of their own, so a gap that is "
        "long beside the block distorts the resamples instead."
    )
    figure_names = ("joins", "distributions")
    control_names = ("gap", "block_length", "order")

    gap: int | None
    order: int | None

    @classmethod
    def as_set(cls, series: CurrentSeries, statistic: Statistic) -> Self:
        return cls(
            series=series,
            statistic=statistic,
            request=request_as_set(series),
            gap=p.GAP.get(),
            order=p.ORDER.get(),
            **length_as_set(),
        )

    @lazy
    def _tuned(self) -> Method:
        return self.automatic(MissingBlockBootstrap())

    @property
    def automatic_length(self) -> int:
        return int(self._tuned.settings["block_length"])

    @lazy
    def gap_control(self) -> Control:
        order = self._tuned.settings["order"] if self.order is None else self.order
        usual = min(USUAL_LONGEST_GAP, self.series.n // 2)
        return whole_numbers("Gap k", self.gap, automatic_gap(order), usual)

    @property
    def controls(self) -> dict[str, Control]:
        order = self.order_control(MissingBlockBootstrap(), self.order)
        return {"gap": self.gap_control, "block_length": self.length_control, "order": order}

    @property
    def methods(self) -> list[Method]:
        return [
            CircularBootstrap(self.length),
            MissingBlockBootstrap(self.length, self.gap, self.order),
        ]

    @property
    def _short_lengths(self) -> int:
        return min(max(30, 4 * self.automatic_length), self.longest)

    def error_map(self) -> Curves:
        """The gap matters most at short lengths, so it has those until the slider leaves them."""
        longest = self._short_lengths if self.length <= self._short_lengths else self.longest
        return self._map(self.order, longest)

    def _map(self, order: int | None, longest: int) -> Curves:
        seed = self.request.seed
        return curves.against_length_and_gap(self.series, self.statistic, order, longest, seed)

    @property
    def columns(self) -> list[Column]:
        return [Column(4, {"joins": 380}), Column(3, {"distributions": 380})]

    def figures(self) -> dict[str, plots.Figure]:
        resamples = results.first_resamples(self.series, self.results)
        # The axis follows the automatic order, and so holds still.
        axis_error = self._map(None, self._short_lengths).usual_error
        return {
            "joins": plots.joins(resamples, self.length, self.gap_control.value),
            "distributions": plots.distributions(self.results, axis_error, self.truth),
        }

    def sentence(self) -> str:
        steps = results.steps_at_joins(self.series, self.results)
        return comparisons.about_joins(steps, self.results, self.truth)
