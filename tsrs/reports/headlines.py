"""The answer to each question, in a sentence with its unit. Plain text, with users' names in it."""

from typing import NamedTuple

import numpy as np

from tsrs.formatting import (
    capitalized,
    counted,
    label_text,
    listed,
    p_value,
    percent,
    quoted,
    supported,
)
from tsrs.inference.joint import JointEstimate
from tsrs.inference.result import Estimate
from tsrs.questions.base import Question, Result
from tsrs.questions.benchmark import Against
from tsrs.questions.change import Change, start_of
from tsrs.questions.groups import Difference
from tsrs.questions.regression import RegressionEstimate
from tsrs.statistics.smooth_trend import SmoothTrend
from tsrs.statistics.trend import Trend
from tsrs.timeline.labels import time_labels
from tsrs.timeline.times import for_an_axis
from tsrs.timeline.words import lasting

_MOST_NAMED = 4


class Headline(NamedTuple):
    """A sentence in two parts, of which the second is shown large; and what follows from it."""

    lead: str
    main: str
    verdict: str = ""

    def __str__(self) -> str:
        return f"{self.lead} {self.main}. {self.verdict}".strip()


class Test(NamedTuple):
    """The value to test, if one was asked for, and on which side the truth might lie instead."""

    value: float | None = None
    alternative: str = "two-sided"


def headline(
    question: Question, result: Result, focus: Estimate, test: Test, name: str
) -> Headline:
    """``focus`` is the one of several values that the reader has picked; ``name``, the series'."""
    if isinstance(result, RegressionEstimate):
        return _of_regression(result, focus, test)
    if isinstance(result, JointEstimate):
        if isinstance(result.statistic, SmoothTrend) and not isinstance(focus.label, tuple):
            return _of_smooth_trend(result, name)
        if len(result) > 1:
            return _of_several(question, result, test)
    subject, (value, _) = focus.statistic.label, written(focus)
    size, unit = value.lstrip("-"), f" {focus.unit}".rstrip()
    # A statistic of several columns, or a function of one's own, is of no one series.
    is_of_one = focus.statistic.n_columns == 1 and focus.label is None
    of_name = f" of {name}" if is_of_one else ""
    if isinstance(question, Change) and isinstance(focus, Difference):
        after, before = (supported(part.value, _margin(focus)) for part in focus.parts)
        start = start_of([[part.problem] for part in focus.parts])
        lead = (
            f"From {start} on, the {subject}{of_name} is {size}{unit} "
            f"{'higher' if focus.value > 0 else 'lower'}: {after} against {before}. The change has"
        )
        found = _with_interval(lead, focus, test, "change")
        if question.at is not None:
            return found
        p = p_value(focus.p_value(test.value or 0, test.alternative))
        return found._replace(verdict=f"Had the time been chosen beforehand, that would give {p}.")
    if isinstance(question, Against) or isinstance(focus, Difference):
        names = ["the first series", "the second"]
        if isinstance(question, Against):
            names = [quoted(label_text(each)) for each in (focus.label, question.benchmark)]
        side = "above" if focus.value > 0 else "below"
        lead = f"The {subject} of {names[0]} is {size}{unit} {side} that of {names[1]}, with"
        return _with_interval(lead, focus, test, "difference")
    if isinstance(focus.statistic, Trend):
        moves = "rises" if focus.value > 0 else "falls"
        lead = f"By {focus.statistic.definition}, {name} {moves} by {size}{unit}, with"
        return _with_interval(lead, focus, test, "trend")
    return _with_interval(f"{heading(focus, of_name)}: {value}{unit}, with", focus, test)


def heading(result: Estimate, of_name: str = "") -> str:
    title = capitalized(result.title) + of_name
    return ", ".join(filter(None, [title, result.statistic.definition]))


def written(result: Estimate) -> tuple[str, str]:
    """The value and the interval, in the digits that the interval supports."""
    margin = _margin(result)
    ends = " to ".join(supported(end, margin) for end in result.confidence_interval)
    return supported(result.value, margin), ends


def _margin(result: Estimate) -> float:
    """The shorter of the two."""
    margins = (abs(end - result.value) for end in result.confidence_interval)
    return min(filter(None, margins), default=2 * result.standard_error)


def _with_interval(lead: str, result: Estimate, test: Test, noun: str = "") -> Headline:
    """A ``noun`` says that the question is whether there is any, so 0 is tested unasked."""
    level = percent(result.confidence_level)
    return Headline(
        f"{lead} a {level} interval of", written(result)[1], _verdict(result, test, noun)
    )


def _verdict(result: Estimate, test: Test, noun: str) -> str:
    if test.value is None and not noun:
        return ""
    size = round(1 - result.confidence_level, 10)
    p = result.p_value(test.value or 0, test.alternative)
    low, high = result.confidence_interval
    rejects = p < size if test.alternative != "two-sided" else not low <= (test.value or 0) <= high
    side = {"greater": ", against a higher one", "less": ", against a lower one"}.get(
        test.alternative, ""
    )
    if test.value is None and not side:
        fate = "is more than chance would give" if rejects else "could be chance"
        return f"The {noun} {fate} ({p_value(p)})."
    return (
        f"A {noun or result.statistic.label} of {test.value or 0:.12g} is "
        f"{'rejected' if rejects else 'not rejected'} at the {percent(size)} level{side} "
        f"({p_value(p)})."
    )


def _of_regression(result: RegressionEstimate, focus: Estimate, test: Test) -> Headline:
    y, (value, _) = quoted(str(result.response_name)), written(focus)
    if focus.label == "intercept" and result.fit.intercept:
        return _with_interval(
            f"Where every other column is 0, {y} is {value}, with", focus, test, "intercept"
        )
    held = ", other things equal" if len(result) > 1 + result.fit.intercept else ""
    lead = (
        f"For each unit of {quoted(label_text(focus.label))}, {y} is {value.lstrip('-')} "
        f"{'higher' if focus.value > 0 else 'lower'}{held}. That slope has"
    )
    return _with_interval(lead, focus, test, "slope")


def _of_smooth_trend(result: JointEstimate, name: str) -> Headline:
    first, last = result.estimates[0], result.estimates[-1]
    low, high = result.simultaneous_interval
    start, end = (written(each)[0] for each in (first, last))
    data, level = first.problem.data, percent(result.confidence_level)
    index = for_an_axis(data.timeline.times)
    ends = data.positions[[0, -1]]
    since, until = ends.tolist() if index is None else time_labels(index, index[ends])
    verdict = f"No flat line fits inside its simultaneous {level} band, so the level has moved."
    if low.max() <= high.min():
        verdict = (
            f"A flat line fits inside its simultaneous {level} band, so the band alone shows no "
            "move. A straight line, or a change at a date, may."
        )
    reach = lasting(result.statistic.settings["bandwidth"], data.timeline)
    lead = (
        f"From {since} to {until}, the trend of {name}, smoothed over {reach} each way, goes from"
    )
    return Headline(lead, f"{start} to {end}", verdict)


def _of_several(question: Question, result: JointEstimate, test: Test) -> Headline:
    subject, count = f"{result.statistic.label} {result.unit}".strip(), len(result)
    if test.value is None and not isinstance(question, Against):
        ends = (
            written(each)[0]
            for each in (result[result.value.idxmin()], result[result.value.idxmax()])
        )
        return Headline(
            f"The {counted(count, 'value')} of the {subject} run from", " to ".join(ends)
        )
    tested, size = test.value or 0.0, 1 - result.confidence_level
    mark = f"{tested:.12g}"
    if isinstance(question, Against):
        mark = f"that of {quoted(label_text(question.benchmark))}" + (
            f" plus {mark}" if tested else ""
        )
    clear = result.value[result.adjusted_p_values(tested, test.alternative) < size]
    alone = int(np.sum(result.p_value(tested, test.alternative) < size))
    relation = {"greater": "above", "less": "below"}.get(test.alternative, "different from")
    sides = {
        "Above": clear[clear > tested].sort_values(ascending=False),
        "Below": clear[clear < tested].sort_values(),
    }
    verdict = [
        f"{side}: {listed(map(label_text, each.index), _MOST_NAMED)}."
        for side, each in sides.items()
        if each.size
    ]
    if alone > clear.size:
        verdict.append(f"Tested one at a time, {alone:,} would seem so.")
    return Headline(
        f"Allowing for {count:,} comparisons, the {subject} is clearly {relation} {mark} for",
        f"{clear.size or 'none'} of the {count:,}",
        " ".join(verdict),
    )
