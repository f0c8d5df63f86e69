"""A change in a sentence, and in a table."""

import math
from collections.abc import Callable

import numpy as np
import pandas as pd

from tsrs.asking import sentences
from tsrs.asking.presentation import Headline, View
from tsrs.formatting import percent, supported
from tsrs.questions.change.result import ChangeResult

_NO_PROOF = "That is no proof of a cause."


def headline(view: View, of_several: Callable[[View], Headline]) -> Headline:
    result: ChangeResult = view.result
    start = result._in_words(result._posed.start)
    if len(result) > 1:
        lead, main, verdict = of_several(view)
        said = [verdict, f"The change is from {start} on.", _NO_PROOF, _of_search(result, True)]
        return Headline(lead, main, " ".join(filter(None, said)))
    change = view.focus
    (low, high), rises = change.confidence_interval, change.value > 0
    is_clear = not low <= 0 <= high
    # The two sides need enough digits to show a change that is smaller than its margin.
    finest = min(sentences.margin(change), abs(change.value))
    after, before = (supported(part.value, finest) for part in change.parts.values())
    than, share = " than was to be expected" * ("expected" in change.parts), ""
    if is_clear and (numbers := _shares(view).get("relative")):
        share = f", a {'rise' if rises else 'fall'} of {_written(numbers, 100)[0].lstrip('-')}%"
    lead = (
        f"From {start} on, the {change.statistic.label}{sentences.of_name(change, view.subject)} "
        f"is {sentences.size(change)} {'higher' if rises else 'lower'}{than}: {after} against "
        f"{before}{share}. The change has"
    )
    found = sentences.with_interval(lead, change, view.test, "change")
    said = [found.verdict, _NO_PROOF * is_clear, _of_search(result, is_clear)]
    return found._replace(verdict=" ".join(filter(None, said)))


def table(view: View) -> pd.DataFrame:
    change, rows = view.focus, [("The change", *sentences.written(view.focus))]
    for name, numbers in _shares(view).items():
        if name == "relative":
            value, low, high = (f"{each}%" for each in _written(numbers, 100))
            rows.append(("As a percentage", value, f"{low} to {high}"))
        elif (count := change.parts["after"].n) > 1:
            value, low, high = _written(numbers, 1)
            rows.append((f"Summed over {count:,} values", value, f"{low} to {high}"))
    return pd.DataFrame(rows, columns=["", "value", f"{percent(change.confidence_level)} interval"])


def _of_search(result: ChangeResult, is_clear: bool) -> str:
    """The date of a change that could be chance has no interval worth giving."""
    if (steps := result._plausible_steps) is None:
        return ""
    if not is_clear:
        return "tsrs searched for the date, and allows for that."
    first, last = map(result._in_words, steps)
    fits = "no other fits" if first == last else f"any from {first} to {last} would fit"
    return f"tsrs searched for the date: {fits}."


def _shares(view: View) -> dict[str, list[float]]:
    """The effect as a share and in total, each with its ends. Logarithms have only the share."""
    if view.is_in_logs:
        logs = np.clip([view.focus.value, *view.focus.confidence_interval], None, 100)
        return (
            {"relative": np.expm1(logs).tolist()} if view.result._posed.subject.is_of_mean else {}
        )
    found = {n: [r.value, *r.confidence_interval] for n, r in view.result._shares().items()}
    # A percentage says nothing where what was expected could be near 0.
    return {name: numbers for name, numbers in found.items() if all(map(math.isfinite, numbers))}


def _written(numbers: list[float], factor: float) -> list[str]:
    value, low, high = (factor * each for each in numbers)
    margin = min(abs(value - low), abs(high - value)) or high - low
    return [supported(each, margin) for each in (value, low, high)]
