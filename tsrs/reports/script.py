"""Python snippets that give the same numbers as a page."""

import inspect
import math
import re
from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import dataclass, fields
from textwrap import dedent, indent

import pandas as pd

import tsrs
from tsrs.asking.estimation import OfStatistic
from tsrs.asking.presentation import Test
from tsrs.asking.question import Question
from tsrs.dependence.correlogram import MRule
from tsrs.dependence.politis_white import DEFAULT_WINDOW_RULE
from tsrs.formatting import literal
from tsrs.illustrations.draws import Draws
from tsrs.inference.estimate import Estimate
from tsrs.inference.estimator import Request
from tsrs.inference.result import Result
from tsrs.methods import Method
from tsrs.plugins import LOADED_BY
from tsrs.preparation.prepared import Prepared
from tsrs.settings import Configurable, settings_of
from tsrs.statistics import STATISTICS, Statistic
from tsrs.statistics.function import PlainFunction
from tsrs.statistics.level_and_spread import Mean
from tsrs.studies.design import Design
from tsrs.tuning.family import Curves
from tsrs.tuning.rules import TRIAL_RULES


def constructor(settings: Configurable) -> str:
    """The call that builds a statistic, a method or a process, leaving its defaults out."""
    is_ours = settings.name not in LOADED_BY
    given = [
        f"{each.name}={_setting(value, is_ours)}"
        for each in settings_of(type(settings))
        if (value := getattr(settings, each.name)) != each.default
    ]
    kind = type(settings)
    is_exported = getattr(tsrs, kind.__name__, None) is kind
    maker = kind.__name__ if is_exported else f"registered({kind.name!r})"
    return f"tsrs.{maker}({', '.join(given)})"


def _setting(value: object, is_ours: bool) -> str:
    if callable(value):
        return literal(value)
    return repr(list(value) if isinstance(value, tuple) and is_ours else value)


def script(setup: Sequence[str], *paragraphs: str) -> str:
    """A whole program: imports, the series in ``x``, and what to do with it."""
    body = "\n\n".join(filter(None, ["\n".join(setup), *paragraphs]))
    libraries = {"np.": "import numpy as np\n", "pd.": "import pandas as pd\n"}
    imports = "".join(line for prefix, line in libraries.items() if prefix in body)
    plugins = dict.fromkeys(f"{line}\n" for name, line in LOADED_BY.items() if repr(name) in body)
    return "\n".join(filter(None, [f"{imports}import tsrs\n", "".join(plugins), f"{body}\n"]))


@dataclass(frozen=True)
class Snippets:
    """Paragraphs of code about the data in ``x``."""

    has_gaps: bool
    is_table: bool
    nan_policy: str = "omit"

    @classmethod
    def of(cls, prepared: Prepared, nan_policy: str = "omit") -> "Snippets":
        return cls(prepared.has_gaps, len(prepared.columns) > 1, nan_policy)

    def summary(self) -> str:
        first = self._first_column
        return (
            f'print("n:", len({first}))\nprint("mean:", {first}.mean())\n'
            f'print("std:", {first}.std())'
        )

    def statistic(self, statistic: Statistic) -> str:
        sources = [_source(each) for each in statistic.settings.values() if callable(each)]
        return "".join(sources) + f"statistic = {_statistic(statistic)}"

    def lengths(self, statistic: Statistic, m_rule: MRule, window_rule: str) -> str:
        window = "" if window_rule == DEFAULT_WINDOW_RULE else f", window_rule={window_rule!r}"
        return (
            f"{self.statistic(statistic)}\n"
            f"lengths = tsrs.block_length(x, statistic{_m_rule(m_rule)}{window}{self._omit})\n"
            "print(lengths)"
        )

    def correlogram(self, m_rule: MRule, lags: int, of_influence: bool) -> str:
        call = f"tsrs.correlogram({self._first_column}{_m_rule(m_rule)})"
        return (
            f"correlogram = {'lengths.correlogram' if of_influence else call}\n"
            f"print(correlogram)\nprint(correlogram.acf[:{lags + 1}])"
        )

    def autocorrelations(self, result: Result, request: Request, of_influence: bool) -> str:
        series = "tsrs.estimate(x, statistic, 'iid'" + f"{self._omit}).pseudo_values()"
        call = f"{series if of_influence else self._first_column}, {constructor(result.statistic)}"
        return (
            f"lags = tsrs.estimate(\n    {call},\n    {self.keywords(request)},\n)\n"
            "print(lags.simultaneous_interval)"
        )

    def trial_rules(self) -> str:
        calls = (f"tsrs.block_length(x, statistic, {rule!r}{self._omit})" for rule in TRIAL_RULES)
        return "\n".join(f"print({call})" for call in calls)

    def statistic_for(self, question: Question) -> str:
        is_used = re.search(r"\bstatistic\b", question.call("method").arguments)
        return self.statistic(question.statistic) if is_used else ""

    def result(
        self, question: Question, method: Method, request: Request, test: Test, adjusts: bool
    ) -> str:
        call = question.call(constructor(method))
        lines = [f"result = {call.written(self.keywords(request))}", "print(result)", *call.then]
        if test.value is not None:
            side = "" if test.alternative == "two-sided" else f", {test.alternative!r}"
            lines.append(f'print("p-value:", result.p_value({test.value!r}{side}))')
            lines += [f"print(result.adjusted_p_values({test.value!r}{side}))"] * adjusts
        return "\n".join(lines)

    def by_period(
        self, question: Question, method: Method, request: Request, place: int | None
    ) -> str:
        """The method as it was asked for, so that each stretch tunes its own."""
        call = question.call(constructor(method)).written(self.keywords(request))
        one = "" if place is None else f"[whole.labels[{place}]]"
        return f"whole = {call}\nprint(whole{one}.by_period())"

    def by_each(self, question: Question, methods: Sequence[Method], request: Request) -> str:
        listing = "".join(f"    {constructor(method)},\n" for method in methods)
        call, keywords = question.call("methods"), self.keywords(request)
        if call.for_several:
            each = call._replace(function=call.for_several).written(keywords)
            shown = '["method", "value", "standard_error", "low", "high"]'
            asking = f"table = {each}\nprint(table[{shown}])"
        else:
            each = question.call("method").written(keywords).replace("\n", "\n    ")
            asking = f"others = {{}}\nfor method in methods:\n    others[method.name] = {each}"
        return f"methods = [\n{listing}]\n{asking}" if methods else ""

    def estimate(self, estimate: Estimate, request: Request) -> str:
        return self.result(OfStatistic(estimate.statistic), estimate.method, request, Test(), False)

    def compare(self, estimates: Sequence[Estimate], request: Request) -> str:
        return self.by_each(OfStatistic(Mean()), [each.method for each in estimates], request)

    def draws(self, draws: Draws) -> str:
        count, result = draws.order.size, draws.result
        if result.method.is_bootstrap:
            return f"draws = result.replicates[:{count}]"
        order = f"np.random.default_rng({result.seed}).permutation(result.replicates.size)"
        return f"order = {order}\ndraws = result.replicates[order[:{count}]]"

    def leave_out(self, seed: int) -> str:
        return (
            "leave_out_values = [\n"
            f"    tsrs.estimate(x, statistic, method, rng={seed}{self._omit}).leave_out_values\n"
            "    for method in methods\n"
            "]"
        )

    def curves(self, curves: Curves) -> str:
        """One call for each method that has a length to move."""
        calls = "".join(
            f"    {title!r}: {self._curve(method, curves.by_method[method])},\n"
            for method, title in curves.titles.items()
            if method.settings
        )
        return f"curves = {{\n{calls}}}\nprint(curves)" if calls else ""

    def _curve(self, method: Method, curve: pd.DataFrame) -> str:
        named = _named(method)
        lengths = curve["block_length"].tolist()
        every_one = lengths == list(range(1, len(lengths) + 1))
        values = f"range(1, {len(lengths) + 1})" if every_one else str(lengths)
        resampled = ""
        if curve.attrs["basis"] == "resampled":
            resampled = f", n_resamples={curve.attrs['n_resamples']}, rng={curve.attrs['seed']}"
        return f"tsrs.tuning_curve(x, statistic, {named}, {values}{resampled}{self._omit})"

    def keywords(self, request: Request) -> str:
        interval = f"interval={request.interval!r}, " if request.interval else ""
        return (
            f"n_resamples={request.n_resamples}, confidence_level={request.confidence_level}, "
            f"{interval}rng={request.seed}{self._omit}"
        )

    @property
    def _omit(self) -> str:
        is_needed = self.has_gaps or self.nan_policy == "interpolate"
        return f', nan_policy="{self.nan_policy}"' if is_needed else ""

    @property
    def _first_column(self) -> str:
        """With all its values, also in the rows where another column has none."""
        return "x" + ".iloc[:, 0]" * self.is_table + ".dropna()" * self.has_gaps


def study(design: Design, n_series: int) -> str:
    names = list(dict.fromkeys(_named(method, design.exact) for method in design.methods))
    lengths = dict.fromkeys(method.settings.get("block_length") for method in design.methods)
    sweep = f"    values={list(filter(None, lengths))},\n    exact=True,\n" if design.exact else ""
    request = design.request
    return (
        f"table = tsrs.study(\n    {constructor(design.process)}, n={design.n},\n"
        f"    statistic={_statistic(design.statistic)}, methods=[{', '.join(names)}],\n{sweep}"
        f"    n_series={n_series}, n_resamples={request.n_resamples}, "
        f"confidence_level={request.confidence_level}, rng={request.seed},\n)\nprint(table)"
    )


def _named(method: Method, is_swept: bool = False) -> str:
    return repr(method.name) if is_swept or method == type(method)() else constructor(method)


def _source(function: Callable[..., object]) -> str:
    """Of a user's function, where Python can tell it."""
    name, own = literal(function), getattr(function, "__name__", "")
    module = getattr(function, "__module__", None) or ""
    if module.split(".")[0] in ("numpy", "scipy", "statistics") and name != "your_function":
        return f"from {module} import {own}{f' as {name}' * (name != own)}\n"
    with suppress(OSError, TypeError):
        if name != "your_function":
            source = dedent(inspect.getsource(function))
            if name != own:
                inner = indent(f"{source}return {own}\n", "    ")
                source = f"def define():\n{inner}\n{name} = define()\n"
            return f"# It may need names from your program.\n{source}\n"
    return f"# First define {name}, as your program does.\n"


def _statistic(statistic: Statistic) -> str:
    if type(statistic) is PlainFunction:
        return literal(statistic.function)
    settings = settings_of(type(statistic))
    if statistic.name in STATISTICS and all(
        getattr(statistic, field.name) == field.default for field in settings
    ):
        return repr(statistic.name)
    return constructor(statistic)


def _m_rule(m_rule: MRule) -> str:
    return "".join(
        f", {field.name}={'np.e' if value == math.e else repr(value)}"
        for field in fields(m_rule)
        if (value := getattr(m_rule, field.name)) != field.default
    )
