"""A question in one file. Its answer is no statistic: a range for the next value."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

import tsrs
from tsrs.asking.presentation import Headline, Picture
from tsrs.asking.question import Question
from tsrs.inference.result import BaseResult
from tsrs.plots import style


@dataclass(frozen=True, eq=False, repr=False)
class Range(BaseResult):
    low: float
    high: float
    model = "the last values alone"

    def to_frame(self):
        return pd.DataFrame({"low": [self.low], "high": [self.high]}, index=["next"])


@tsrs.register
class NextValue(Question):
    name, title, wording = "next", "Next", "Where will the next value lie?"

    # A built-in question has a flag --per, and the reader has --sheet.
    window: int = tsrs.setting(30, low=10, high=500, title="Window")
    per: str = tsrs.setting("value", options=("value", "change"), title="Of")
    sheet: bool = tsrs.setting(False, title="On a sheet")

    def posed(self, data, nan_policy):
        return (data.diff() if self.per == "change" else data).dropna().tail(self.window)

    def result(self, posed, method, request):
        tail = (1 - request.confidence_level) / 2
        return Range(*np.quantile(posed, [tail, 1 - tail]).tolist())

    def headline(self, view):
        ends = f"{view.result.low:.0f} to {view.result.high:.0f}"
        return Headline(f"The next {self.per} of {view.subject} should lie from", ends)

    def pictures(self, view):
        ends = style.line([0, 1], [view.result.low, view.result.high], "Range", {"color": "gray"})
        return [Picture("range", style.figure("The range", [ends], style.axis(), style.axis()))]

    def described(self, view):
        return f"We took quantiles of the last {self.window} values."
