"""MBJ against M²BJ: one block deleted and bridged, and the errors from all positions."""

import math
from dataclasses import dataclass, replace
from typing import Self

from tsrs import plots
from tsrs.errors import Caveat
from tsrs.illustrations.intermediate_results import EditedBlock
from tsrs.lazy import lazy
from tsrs.methods import Method
from tsrs.methods.jackknife import BlockJackknife, StationaryJackknife
from tsrs.methods.missing_jackknife import MissingBlockJackknife
from tsrs.reports import comparisons
from tsrs.statistics import Statistic
from tsrs.ui.analysis import curves, results
from tsrs.ui.elements.sidebar import request_as_set
from tsrs.ui.scenes.base import Column, Control
from tsrs.ui.scenes.blocks import SceneWithBlocks, length_as_set
from tsrs.ui.series.current import CurrentSeries
from tsrs.ui.state import parameters as p

_LITTLE_SHORT = 0.85


@dataclass(frozen=True, eq=False, kw_only=True)
class JackknifeScene(SceneWithBlocks):
    """``position`` counts from 1, and is the middle if it is None."""

    question = "Delete a block, or treat it as missing?"
    lead = (
        "The moving block jackknife (MBJ) deletes each block in turn; the missing-block jackknife "
        "(M²BJ) interpolates it."
    )
    answer = (
        "**It depends on how much the neighbors give away.** Deleting a block loses all that it "
        "held. Bridging it loses only what its neighbors cannot predict, so in a persistent series "
        "M²BJ's error is the smaller one, and too small unless the block is long."
    )
    figure_names = ("mbj", "m2bj", "distributions")
    control_names = ("block_length", "position", "order")

    position: int | None
    weights: str
    order: int | None

    @classmethod
    def as_set(cls, series: CurrentSeries, statistic: Statistic) -> Self:
        return cls(
            series=series,
            statistic=statistic,
            request=request_as_set(series, draws_resamples=False),
            position=p.POSITION.get(),
            weights=p.WEIGHTS.get(),
            order=p.ORDER.get(),
            **length_as_set(),
        )

    @lazy
    def automatic_length(self) -> int:
        return int(self.automatic(MissingBlockJackknife()).settings["block_length"])

    @property
    def _last_start(self) -> int:
        # MBJ deletes a lag's pairs, which are fewer than the values, and both must show one block.
        return self.statistic.row_count(self.series.n) - self.length + 1

    @property
    def start(self) -> int:
        return min(self.position or (self._last_start + 1) // 2, self._last_start)

    @property
    def controls(self) -> dict[str, Control]:
        position = Control("Position of the block", range(1, self._last_start + 1), self.start)
        order = self.order_control(MissingBlockJackknife(), self.order)
        return {"block_length": self.length_control, "position": position, "order": order}

    @property
    def settings(self) -> str:
        return f"{super().settings}, {self.weights} weights"

    @property
    def methods(self) -> list[Method]:
        return [
            BlockJackknife(self.length, self.weights),
            MissingBlockJackknife(self.length, self.weights, self.order),
            StationaryJackknife(self.length),
        ]

    @lazy
    def _blocks(self) -> list[EditedBlock]:
        return results.edited_blocks(self.series, self.results, self.start - 1)

    @property
    def columns(self) -> list[Column]:
        return [Column(1, {"mbj": 196, "m2bj": 196}), Column(1, {"distributions": 396})]

    def figures(self) -> dict[str, plots.Figure]:
        # The axis follows the automatic order, and so holds still.
        usual = replace(self, order=None).methods
        axis = curves.against_length(self.series, self.statistic, usual, self.longest, self.request)
        title = "Jackknife histograms"
        return {
            **{
                b.result.method.name: plots.edited_block(self.series.values, b)
                for b in self._blocks
            },
            "distributions": plots.distributions(
                self.results, axis.widest_error, self.truth, title
            ),
        }

    def sentence(self) -> str:
        said = comparisons.about_jackknives(self._blocks, self.results, self.truth)
        return " ".join([said, *(each.message for each in self._findings if self._share < 1)])

    def caveats(self) -> list[Caveat]:
        return [each for each in super().caveats() if each not in self._findings]

    @property
    def _share(self) -> float:
        """M²BJ's error over MBJ's."""
        errors = {result.method.name: result.standard_error for result in self.results}
        return errors.get("m2bj", 0) / (errors.get("mbj") or math.inf)

    @property
    def _findings(self) -> list[Caveat]:
        """That M²BJ falls a little short is what the page sets out to show, and no mishap."""
        if self._share < _LITTLE_SHORT:
            return []
        return [each for r in self.results for each in r.warnings if each.code == "persistence"]

    @property
    def caption(self) -> str:
        return f"{super().caption} The block starts at position {self.start:,}."
