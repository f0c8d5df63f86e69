"""Estimates as text."""

from collections.abc import Hashable, Iterable, Iterator, Mapping, Sequence
from typing import Any

import numpy as np
import pandas as pd

from tsrs.errors import Caveat
from tsrs.formatting import listed, percent, quoted, rounded, span_of
from tsrs.inference.estimate import Estimate

MOST_ROWS, _MOST_ALIKE_WARNINGS = 30, 5


def opening(estimates: Sequence[Estimate], is_one: bool) -> Iterator[tuple[str, str]]:
    """The first lines of a printed result: the numbers of one value, or what several are."""
    first = estimates[0]
    error, sizes = first.standard_error, f"n = {span_of(each.n for each in estimates)}"
    if not is_one:
        yield f"{first.title} {first.unit}".strip(), f"{sizes}, {first.interval} intervals"
        return
    value = f"{rounded(first.value, error)} {first.unit}".strip()
    yield first.title + f" {quoted(first.label)}" * (first.label is not None), f"{value}  ({sizes})"
    yield "standard error", rounded(error)
    ends = span(first.confidence_interval, error)
    yield f"{percent(first.confidence_level)} interval", f"{ends}  ({first.interval})"
    for name, part in first.parts.items():
        yield name, f"{rounded(part.value, error)}  (n = {part.n:,})"


def table(estimates: Sequence[Estimate], more_intervals: Mapping[str, Any]) -> pd.DataFrame:
    """One row an estimate, rounded by its own standard error."""
    errors, level = [each.standard_error for each in estimates], estimates[0].confidence_level
    columns = {
        "value": [rounded(each.value, each.standard_error) for each in estimates],
        "standard error": list(map(rounded, errors)),
    }
    own = np.transpose([each.confidence_interval for each in estimates])
    for name, bounds in {f"{percent(level)} interval": own, **more_intervals}.items():
        columns[name] = list(map(span, np.transpose(bounds), errors))
    if len({each.n for each in estimates}) > 1:
        columns["n"] = [f"{each.n:,}" for each in estimates]
    return pd.DataFrame(columns)


def span(ends: Iterable[float], error: float) -> str:
    return " to ".join(rounded(end, error) for end in ends)


def factors(widening: Any) -> str:
    """By how much one interval was widened, or several; empty if none was."""
    least, most = (f"{each:.2f}" for each in (np.min(widening), np.max(widening)))
    return "" if most == "1.00" else " to ".join(dict.fromkeys([least, most]))


def merged(estimates: Sequence[Estimate]) -> tuple[Caveat, ...]:
    """The warnings of several values. One that concerns only some of them names those."""
    concerned: dict[Caveat, list[Hashable]] = {}
    for each in estimates:
        for caveat in dict.fromkeys(each.warnings):
            concerned.setdefault(caveat, []).append(each.label)
    shown: list[Caveat] = []
    for code in dict.fromkeys(caveat.code for caveat in concerned):
        alike = [caveat for caveat in concerned if caveat.code == code]
        for caveat in alike[:_MOST_ALIKE_WARNINGS]:
            is_general = len(concerned[caveat]) == len(estimates)
            shown.append(caveat if is_general else caveat.at(f"For {listed(concerned[caveat], 5)}"))
        if more := len(alike[_MOST_ALIKE_WARNINGS:]):
            message = f"There are {more:,} more warnings of the kind {quoted(code)}."
            shown.append(Caveat(code, message, "See result[label].warnings."))
    return tuple(shown)


def plain(label: object) -> object:
    """A label as JSON can hold it."""
    if isinstance(label, tuple):
        return [plain(part) for part in label]
    is_number = isinstance(label, int | float) and np.isfinite(float(label))
    return label if is_number else str(label)
