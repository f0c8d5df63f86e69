"""SB against CB: the standard error at every length, and the distributions at one."""

from dataclasses import dataclass
from typing import Self

from tsrs import plots
from tsrs.dependence.correlogram import MRule
from tsrs.dependence.politis_white import BlockLength
from tsrs.errors import Caveat
from tsrs.lazy import lazy
from tsrs.methods import Method
from tsrs.methods.block_length_selection import tuned_on
from tsrs.methods.fixed_length import CircularBootstrap
from tsrs.reports import sentences
from tsrs.statistics import Statistic
from tsrs.tuning.family import Curves
from tsrs.tuning.plateau import band
from tsrs.ui.analysis import curves, estimating, results
from tsrs.ui.elements.sidebar import request_as_set
from tsrs.ui.scenes.base import Column, Control
from tsrs.ui.scenes.blocks import SceneWithBlocks, length_as_set
from tsrs.ui.scenes.correlogram import m_rule_as_set
from tsrs.ui.series.current import CurrentSeries
from tsrs.ui.state import declared
from tsrs.ui.state import parameters as p


@dataclass(frozen=True, eq=False, kw_only=True)
class BlockLengthScene(SceneWithBlocks):
    """``compared`` are the methods, with no length yet."""

    question = "How long should a block be?"
    lead = (
        "The stationary bootstrap (SB) joins blocks of random length; the circular bootstrap (CB), "
        "blocks of one length."
    )
    answer = (
        "**Long enough to hold the memory, and no longer.** Short blocks cut the dependence, which "
        "biases the standard error. Long ones leave few blocks to draw from, which makes it noisy. "
        "Look for where the curve levels off; if it never does, no length is right."
    )
    figure_names = ("curves", "distributions")

    compared: tuple[Method, ...]
    m_rule: MRule
    window_rule: str

    @classmethod
    def as_set(cls, series: CurrentSeries, statistic: Statistic) -> Self:
        added = [name for name in p.OTHER_BOOTSTRAPS if name in p.ADDED.get()]
        return cls(
            series=series,
            statistic=statistic,
            request=request_as_set(series),
            compared=tuple(map(declared.method_as_set, [*p.MAIN_BOOTSTRAPS, *added])),
            m_rule=m_rule_as_set(),
            window_rule=p.WINDOW_RULE.get(),
            **length_as_set(),
        )

    @lazy
    def suggested(self) -> BlockLength:
        return results.block_length(self.series, self.statistic, self.m_rule, self.window_rule)

    @property
    def automatic_length(self) -> int:
        return self.suggested.circular

    @property
    def controls(self) -> dict[str, Control]:
        return {"block_length": self.length_control}

    @property
    def methods(self) -> list[Method]:
        return [
            each.with_setting("block_length", self.length)
            if "block_length" in each.settings
            else each
            for each in self.compared
        ]

    @lazy
    def curves(self) -> Curves:
        return curves.against_length(
            self.series, self.statistic, self.methods, self.longest, self.request
        )

    @property
    def columns(self) -> list[Column]:
        return [Column(1, {"curves": 380}), Column(1, {"distributions": 380})]

    def figures(self) -> dict[str, plots.Figure]:
        shown = plots.distributions(self.results, self.curves.widest_error, self.truth)
        return {"curves": self._curves_figure(), "distributions": shown}

    def _curves_figure(self) -> plots.Figure:
        by_method, suggested, edges = self.curves.by_method, self.suggested, None
        choices = [
            plots.Choice("rule for SB", suggested.stationary, "sb"),
            plots.Choice("rule for CB", suggested.circular, "cb"),
            *(
                plots.Choice(f"{rule.upper()} rule for CB", tried, "cb", is_alternative=True)
                for rule, tried in results.lengths_by_trial(self.series, self.statistic).items()
            ),
            plots.Choice("rule for TBB", suggested.tapered, "tbb"),
        ]
        if (curve := by_method.get(CircularBootstrap())) is not None:
            lengths, own = plots.points_of(curve)
            edges = (lengths, *band(lengths, own, self.series.n, self.request.confidence_level))
        return plots.error_curves(by_method, self.length, self.results, choices, self.truth, edges)

    def sentence(self) -> str:
        return sentences.about_errors(
            self.results[:2], self.curves.iid_error, self.length, self.truth
        )

    def remarks(self) -> list[str]:
        levelling = results.levelling(self.series, self.statistic)
        return [sentences.about_plateau(levelling, self.series.n)]

    def caveats(self) -> list[Caveat]:
        doubts = estimating.doubts(self.series, self.statistic)
        memory = sentences.doubts_about(
            self.suggested.correlogram, tuned_on(self.statistic), doubts
        )
        return [*super().caveats(), *self.suggested.warnings, *memory]
