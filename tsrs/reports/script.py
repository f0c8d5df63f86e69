"""Python snippets that give the same numbers as a page."""

import math
from collections.abc import Sequence
from dataclasses import fields
from typing import Any

import pandas as pd

from tsrs.dependence.correlogram import MRule
from tsrs.dependence.politis_white import DEFAULT_WINDOW_RULE
from tsrs.inference.estimation import Request
from tsrs.inference.result import Estimate
from tsrs.methods import Method
from tsrs.statistics import Statistic, settings_of
from tsrs.tuning.family import Curves
from tsrs.tuning.rules import TRIAL_RULES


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
    return "\n\n".join([imports, "\n".join(setup), *filter(None, paragraphs)]) + "\n"


def summary_code() -> str:
    return 'print("n:", len(x))\nprint("mean:", x.mean())\nprint("std:", x.std(ddof=1))'


def statistic_code(statistic: Statistic) -> str:
    return f"statistic = {_statistic(statistic)}"


def lengths_code(statistic: Statistic, m_rule: MRule, window_rule: str) -> str:
    window = "" if window_rule == DEFAULT_WINDOW_RULE else f", window_rule={window_rule!r}"
    return (
        f"{statistic_code(statistic)}\n"
        f"lengths = tsrs.block_length(x, statistic{_m_rule(m_rule)}{window})\n"
        "print(lengths)"
    )


def correlogram_code(m_rule: MRule, lags: int, of_influence: bool) -> str:
    call = "lengths.correlogram" if of_influence else f"tsrs.correlogram(x{_m_rule(m_rule)})"
    return f"correlogram = {call}\nprint(correlogram)\nprint(correlogram.acf[:{lags + 1}])"


def trial_rules_code() -> str:
    return "\n".join(f"print(tsrs.block_length(x, statistic, {rule!r}))" for rule in TRIAL_RULES)


def compare_code(results: Sequence[Estimate], request: Request) -> str:
    methods = "".join(f"    {constructor(result.method)},\n" for result in results)
    interval = f"interval={request.interval!r}, " if request.interval else ""
    return (
        f"methods = [\n{methods}]\n"
        "table = tsrs.compare(\n"
        f"    x, statistic, methods, n_resamples={request.n_resamples},\n"
        f"    confidence_level={request.confidence_level}, {interval}rng={request.seed},\n"
        ")\n"
        'print(table[["method", "value", "standard_error", "low", "high"]])'
    )


def leave_out_code(seed: int) -> str:
    return (
        "leave_out_values = [\n"
        f"    tsrs.estimate(x, statistic, method, rng={seed}).leave_out_values\n"
        "    for method in methods\n"
        "]"
    )


def curves_code(curves: Curves) -> str:
    """One call for each method that has a length to move."""
    calls = "".join(
        f"    {title!r}: {_curve_call(method, curves.by_method[method])},\n"
        for method, title in curves.titles.items()
        if method.settings
    )
    return f"curves = {{\n{calls}}}\nprint(curves)" if calls else ""


def _curve_call(method: Method, curve: pd.DataFrame) -> str:
    named = repr(method.name) if method == type(method)() else constructor(method)
    lengths = curve["block_length"].tolist()
    every_one = lengths == list(range(1, len(lengths) + 1))
    values = f"range(1, {len(lengths) + 1})" if every_one else str(lengths)
    resampled = ""
    if curve.attrs["basis"] == "resampled":
        resampled = f", n_resamples={curve.attrs['n_resamples']}, rng={curve.attrs['seed']}"
    return f"tsrs.tuning_curve(x, statistic, {named}, {values}{resampled})"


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
