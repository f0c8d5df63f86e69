"""Python snippets that give the same numbers as a page."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import fields
from typing import Any

import pandas as pd

from tsrs.dependence.correlogram import MRule
from tsrs.dependence.politis_white import DEFAULT_WINDOW_RULE
from tsrs.inference.result import Estimate
from tsrs.methods import Method
from tsrs.statistics import Statistic, settings_of


def constructor(settings: Any) -> str:
    """The call that builds one of tsrs's frozen dataclasses, leaving its defaults out."""
    given = [
        f"{field.name}={list(value) if isinstance(value, tuple) else value!r}"
        for field in fields(settings)
        if field.init and (value := getattr(settings, field.name)) != field.default
    ]
    return f"tsrs.{type(settings).__name__}({', '.join(given)})"


def script(setup: Sequence[str], *paragraphs: str) -> str:
    """A whole program: imports, the series in ``x``, and what to do with it."""
    needs_numpy = any(
        "=np." in code or code.startswith("x = np.") for code in (*setup, *paragraphs)
    )
    imports = "import numpy as np\nimport tsrs" if needs_numpy else "import tsrs"
    return "\n\n".join([imports, "\n".join(setup), *paragraphs]) + "\n"


def summary_code() -> str:
    return 'print("n:", len(x))\nprint("mean:", x.mean())\nprint("std:", x.std(ddof=1))'


def lengths_code(statistic: Statistic, m_rule: MRule, window_rule: str) -> str:
    window = "" if window_rule == DEFAULT_WINDOW_RULE else f", window_rule={window_rule!r}"
    return (
        f"statistic = {_statistic(statistic)}\n"
        f"lengths = tsrs.block_length(x, statistic{_m_rule(m_rule)}{window})\n"
        "print(lengths)"
    )


def correlogram_code(m_rule: MRule, lags: int, of_influence: bool) -> str:
    call = "lengths.correlogram" if of_influence else f"tsrs.correlogram(x{_m_rule(m_rule)})"
    return f"correlogram = {call}\nprint(correlogram)\nprint(correlogram.acf[:{lags + 1}])"


def compare_code(results: Sequence[Estimate]) -> str:
    first = results[0]
    methods = "".join(f"    {constructor(result.method)},\n" for result in results)
    return (
        f"methods = [\n{methods}]\n"
        "table = tsrs.compare(\n"
        f"    x, statistic, methods, n_resamples={first.n_resamples},\n"
        f"    confidence_level={first.confidence_level}, interval={first.interval!r}, "
        f"rng={first.seed},\n"
        ")\n"
        'print(table[["method", "value", "standard_error", "low", "high"]])'
    )


def curves_code(curves: Mapping[Method, pd.DataFrame]) -> str:
    """One call for each method that has a length to move."""
    calls = "".join(
        f"    {method.name!r}: {_curve_call(method, curve)},\n"
        for method, curve in curves.items()
        if method.settings
    )
    return f"curves = {{\n{calls}}}\nprint(curves)"


def _curve_call(method: Method, curve: pd.DataFrame) -> str:
    lengths = curve["block_length"].tolist()
    every_one = lengths == list(range(1, len(lengths) + 1))
    values = f"range(1, {len(lengths) + 1})" if every_one else str(lengths)
    resampled = ""
    if curve.attrs["basis"] == "resampled":
        resampled = f", n_resamples={curve.attrs['n_resamples']}, rng={curve.attrs['seed']}"
    return f"tsrs.tuning_curve(x, statistic, {method.name!r}, {values}{resampled})"


def _statistic(statistic: Statistic) -> str:
    settings = settings_of(type(statistic))
    if all(getattr(statistic, field.name) == field.default for field in settings):
        return repr(statistic.name)
    return constructor(statistic)


def _m_rule(m_rule: MRule) -> str:
    return "".join(
        f", {field.name}={'np.e' if value == math.e else repr(value)}"
        for field in fields(m_rule)
        if (value := getattr(m_rule, field.name)) != field.default
    )
