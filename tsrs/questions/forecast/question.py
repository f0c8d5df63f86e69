"""The forecast, as the command, the page and the report ask it."""

from __future__ import annotations

from collections.abc import Hashable, Sequence
from dataclasses import dataclass, replace
from typing import Any, ClassVar

import numpy as np
import pandas as pd

from tsrs import checks
from tsrs.asking.presentation import Call, Headline, Part, Picture, Reach, Remedy, View
from tsrs.asking.terms import WithTerms, season_setting
from tsrs.columns import Columns, as_columns
from tsrs.errors import Caveat, InputError
from tsrs.formatting import quoted
from tsrs.inference.diagnostics.resampling import few_resamples
from tsrs.inference.estimator import Request
from tsrs.inference.intervals import ConfidenceInterval
from tsrs.methods import Method, as_method
from tsrs.questions.forecast import paths, pictures, presenting
from tsrs.questions.forecast.history import Terms
from tsrs.questions.forecast.known import MOST_CONTROLS, MOST_STEPS, Horizon
from tsrs.questions.forecast.posing import PosedForecast
from tsrs.questions.forecast.result import ForecastResult
from tsrs.questions.forecast.truth import true_fan
from tsrs.settings import setting
from tsrs.threads import one_thread

# A slider reaches this many usual horizons, but not past half of the series.
_HORIZONS_OFFERED = 5


@dataclass(frozen=True)
class Forecast(WithTerms):
    """The next values of one series. Any further columns are its controls."""

    title: ClassVar[str] = "A forecast"
    wording: ClassVar[str] = "What comes next?"
    topic: ClassVar[str] = "forecast"
    slider: ClassVar[str] = "steps"
    all_clear: ClassVar[str] = "tsrs found no outlier, and no bad track record."
    folded: ClassVar[tuple[str, ...]] = ("season", "trend", "scale", "differences", "controls")

    steps: int | None = setting(
        None, low=1, high=MOST_STEPS, title="Horizon", help="How many steps to forecast."
    )
    passing: float | None = setting(
        None,
        offered=(-1e15, 1e15),
        title="Chance of passing",
        help="A level of the series.",
        unset="a level",
        names_data=True,
    )
    season: Any = season_setting()
    trend: str = setting(
        "auto",
        options={"auto": "Automatic", "line": "Yes", "none": "No"},
        title="Drift",
        help="Whether the series keeps rising or falling.",
    )
    scale: str = setting(
        "auto",
        options={"auto": "Automatic", "log": "Log", "plain": "Plain"},
        title="Scale",
        help="On a log scale, the swings grow with the level.",
    )
    differences: str = setting(
        "auto",
        options={"auto": "Automatic", "yes": "Yes", "no": "No"},
        title="Differences",
        help="Yes if the level wanders; no if it returns to its mean or its line.",
    )
    controls: Any = setting(
        None,
        title="Controls",
        help="Columns that explain the series, and that go on after its end.",
        names_columns=True,
    )

    @property
    def terms(self) -> Terms:
        return Terms(self.season, self.trend, self.scale, self.differences)

    def remedies(self, caveat: Caveat) -> list[Remedy]:
        if caveat.code == "far_horizon":
            return [Remedy(f"Forecast {caveat.detail:,} steps", {"steps": caveat.detail})]
        settled = {name: "auto" for name, it in self.terms._asdict().items() if it != "auto"}
        return [Remedy("Let tsrs choose", settled)] * bool(
            caveat.code == "track_record" and settled
        )

    def table(self, data: Any) -> tuple[Columns, tuple[Hashable, ...]]:
        """The series and then its controls, and the names of those."""
        table = as_columns(data, None)
        is_control = self.controls_among(table)
        if (count := int(np.sum(~is_control))) > 1:
            raise InputError(
                f"A forecast is of one series, got {count:,} columns. Pass one of them, and any "
                "that explain it as controls."
            )
        checks.between(int(is_control.sum()), "The number of controls", 0, MOST_CONTROLS)
        if table.categorical:
            raise InputError(
                "A forecast takes amounts, but a column holds categories. Convert it to numbers, "
                "or for a control, to columns of 0 and 1."
            )
        if not is_control.any():
            return table, ()
        table = table.taking(np.argsort(is_control, kind="stable").tolist())
        return table, tuple(table.names[1:])

    def posed(self, data: Any, nan_policy: str) -> PosedForecast:
        return PosedForecast.of(Horizon.of(*self.table(data), self.steps, nan_policy), self.terms)

    @one_thread()
    def result(self, posed: PosedForecast, method: Method, request: Request) -> ForecastResult:
        steps, count = posed.horizon.known.steps, request.n_resamples
        check(method, request, steps)
        futures = paths.futures(posed.mixture, method, count, request.seed)
        few = few_resamples(count, ConfidenceInterval(0, 0), request.confidence_level)
        futures = futures._replace(caveats=(*futures.caveats, *few) * request.diagnose)
        caveats = posed.caveats(steps, request.diagnose) + futures.caveats
        return ForecastResult(posed, futures, request, method, _caveats=caveats)

    def reach(self, data: Any) -> Reach:
        horizon = Horizon.of(*self.table(data), None, "omit")
        usual = horizon.known.steps
        offered = max(min(_HORIZONS_OFFERED * usual, horizon.known.span // 2), usual)
        return Reach(usual, min(offered, horizon.most))

    def cut(self, result: ForecastResult, value: int) -> ForecastResult:
        return result._cut(value)

    def caveats(self, view: View) -> tuple[Caveat, ...]:
        record = view.result._record
        return () if record is None else record.caveats()

    def scope(self, result: Any) -> str:
        return "the future values themselves, if the series goes on as it has"

    def headline(self, view: View) -> Headline:
        return presenting.headline(view, self.passing)

    def pictures(self, view: View) -> list[Picture]:
        result: ForecastResult = view.result
        truth, below = None, []
        if view.process is not None:
            past = result._posed.horizon.known.values
            truth = true_fan(view.process, past, result.steps, result.confidence_level)
            if "widths" not in result._memo:
                result._memo["widths"] = pictures.widths(result)
            below += [Picture("widths", it, 185) for it in [result._memo["widths"]] if it]
        if not view.is_preview and result._record is not None:
            figure = pictures.earlier_fans(result, result._record, view.quantity)
            below.append(Picture("record", figure, 185, is_reported=True))
        fan = pictures.fan(result, view.quantity, truth, self.passing)
        # A lesson's question takes some of the screen.
        return [Picture("fan", fan, 335 if view.process is None else 280), *below]

    def tables(self, view: View) -> dict[str, pd.DataFrame]:
        return presenting.tables(view)

    def described(self, view: View) -> str:
        return presenting.described(view)

    def call(self, method: str) -> Call:
        terms = f", log={self.scale == 'log'}" * (self.scale != "auto")
        terms += f", differences={self.differences == 'yes'}" * (self.differences != "auto")
        then = ["print(result.track_record)"]
        for side in ("above", "below") * (self.passing is not None):
            then += [
                f"print(result.probability({side}={self.passing!r}, so_far={it}))"
                for it in (False, True)
            ]
        return Call("forecast", self.arguments(f"{self.steps}, {method}", terms), then=tuple(then))

    def parts(self, names: Sequence[str]) -> list[str]:
        return ["net", "residuals"]

    def part(self, data: Any, name: str, has_gaps: bool) -> Part:
        question = replace(self, steps=1)
        request = Request.checked(2, 0.95, None, 0, diagnose=False)  # No part rests on a draw.
        result = question.result(question.posed(data, "omit"), as_method("auto"), request)
        call = question.call(repr("auto")).written(
            "diagnose=False" + ', nan_policy="omit"' * has_gaps
        )
        return Part(getattr(result, name), [f"x = {call}.{name}"], self.statistic, name)


def check(method: Method, request: Request, steps: int) -> None:
    paths.require_able(method)
    paths.require_room(steps, request.n_resamples)
    if request.interval not in (None, "percentile"):
        raise InputError(
            f"A prediction interval lies between quantiles of the futures, so it cannot be "
            f"{quoted(request.interval)}. Leave the kind of interval out."
        )
