"""One resample beside the data, and the histogram so far."""

from dataclasses import dataclass, replace
from typing import Any, Self

import numpy as np

from tsrs import plots
from tsrs.errors import InputError
from tsrs.illustrations.draws import Draws
from tsrs.inference.estimator import DEFAULT_RESAMPLES, Request
from tsrs.lazy import lazy
from tsrs.methods import METHODS, Method
from tsrs.methods.auto.recommended import Recommended
from tsrs.methods.block_length_selection import longest_block
from tsrs.reports import classroom
from tsrs.statistics import Statistic
from tsrs.ui.analysis import estimating
from tsrs.ui.scenes.base import Column, Control, Scene
from tsrs.ui.series.current import CurrentSeries
from tsrs.ui.state import declared
from tsrs.ui.state import parameters as p

# More values than this are a blur, and their resamples slow to draw.
MOST_DRAWN = 1000
_LONGEST_OFFERED = 60
_REPLAYED, _MOST_REPLAYED = ("iid", "mbb", "cb", "sb"), 1000


@dataclass(frozen=True, eq=False, kw_only=True)
class DrawsScene(Scene):
    """All that can be drawn is drawn at once, so a further draw only shows more of it."""

    question = "What does resampling do?"
    figure_names = ("resample", "histogram")

    watched: Method
    block_length: int | None
    count: int

    @classmethod
    def as_set(cls, series: CurrentSeries, statistic: Statistic) -> Self:
        return cls(
            series=series,
            statistic=statistic,
            request=Request(int(p.DRAWS.high), p.LEVEL.get(), None, p.SEED.get()),
            watched=declared.method_as_set(p.METHOD.get()),
            block_length=p.BLOCK_LENGTH.get(),
            count=p.DRAWS.get(),
        )

    @lazy
    def controls(self) -> dict[str, Control]:
        if "block_length" not in self.watched.settings:
            return {}
        automatic = round(self.automatic(self.watched).settings["block_length"])
        half = longest_block(self.series.n, self.statistic)
        length = min(self.block_length or automatic, half)
        lengths = range(1, min(max(_LONGEST_OFFERED, length), half) + 1)
        note = f"automatic: {automatic}"
        return {"block_length": Control("Block length", lengths, length, note, True)}

    @property
    def methods(self) -> list[Method]:
        if length := self.controls.get("block_length"):
            return [self.watched.with_setting("block_length", length.value)]
        return [self.watched]

    def _request_for(self, method: Method) -> Request:
        """A preview needs them all too: fewer would be other draws."""
        return replace(self.request, diagnose=not self.previewed)

    @lazy
    def draws(self) -> Draws:
        (result,) = self.results
        if result.replicates.size < result.n_resamples:
            raise InputError(f"{result.warnings[-1].message} Choose another statistic to watch.")
        return Draws(self.series.values, result, self.count)

    @lazy
    def _yardstick(self) -> float:
        """The standard error to judge a method by: the true one, or else the recommended one."""
        if self.truth:
            return self.truth.standard_error.value
        quick: dict[Method, Request] = {
            Recommended(): replace(self.request, n_resamples=DEFAULT_RESAMPLES, diagnose=False)
        }
        found, refusals = estimating.estimates(self.series, self.statistic, quick)
        if not found:
            raise InputError(refusals[Recommended()])
        return found[0].standard_error

    @property
    def columns(self) -> list[Column]:
        return [Column(1, {"resample": 290, "histogram": 190})]

    def figures(self, animated: bool = False) -> dict[str, plots.Figure]:
        name = "the true spread" if self.truth else "the recommended spread"
        return {
            "resample": plots.data_and_resample(self.draws, animated),
            "histogram": plots.growing_histogram(self.draws, self._yardstick, name),
        }

    def figures_in_words(self) -> dict[str, str]:
        return classroom.figures_of_draws(self.draws, self._yardstick)

    def sentence(self) -> str:
        return classroom.about_draws(self.draws, self._yardstick, self.truth is not None)

    @property
    def settings(self) -> str:
        return ", ".join(filter(None, [self.watched.abbreviation, super().settings]))

    @property
    def caption(self) -> str:
        by = f"The {self.statistic.label}, by {self.draws.result.method.label}"
        return f"{by}. {self.draws.replicates.size:,} drawn, seed {self.request.seed}."


@dataclass(frozen=True, eq=False, kw_only=True)
class DrawsReplay(DrawsScene):
    """For a handout, whose slider stands in for the page's buttons and its choice of method."""

    lead = "Each draw is a new series, made from the one at hand."
    answer = (
        "**It shows how far the statistic would vary from series to series,** but only if the "
        "resamples keep the memory of the data."
    )
    control_names = ("count", "watched")

    @lazy
    def _offered(self) -> dict[str, Method]:
        methods = [METHODS[name]() for name in _REPLAYED if name != self.watched.name]
        return {each.abbreviation: each for each in [self.watched, *methods]}

    @lazy
    def controls(self) -> dict[str, Control]:
        most = min(_MOST_REPLAYED, self.draws.result.replicates.size)
        counts = sorted({*np.geomspace(1, most, 60).round().astype(int).tolist(), self.count})
        return {
            "count": Control("Draws", counts, self.count, is_replayed=True),
            "watched": Control("Method", tuple(self._offered), self.watched.abbreviation),
        }

    @property
    def methods(self) -> list[Method]:
        if self.block_length and "block_length" in self.watched.settings:
            return [self.watched.with_setting("block_length", self.block_length)]
        return [self.watched]

    def at(self, control: str, value: Any, as_preview: bool = False) -> Self:
        if control == "watched":
            return replace(self, watched=self._offered[value], count=_MOST_REPLAYED)
        return super().at(control, value, as_preview)
