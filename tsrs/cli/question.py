"""The flags that ask a question, and the columns that it takes."""

import argparse
from typing import Any

import pandas as pd

from tsrs import checks
from tsrs.errors import InputError
from tsrs.formatting import listed
from tsrs.preparation.recipe import Tabular
from tsrs.questions import QUESTIONS
from tsrs.questions.base import Question, Value
from tsrs.questions.benchmark import Against
from tsrs.questions.change import Change
from tsrs.questions.regression import Regress
from tsrs.questions.trend import FITS, UNITS, trend_statistic
from tsrs.statistics import Statistic

# The question that each flag belongs to, and so implies.
_OWNERS = {
    **dict.fromkeys(("fit", "per", "smoothing"), "trend"),
    "at": "change",
    **dict.fromkeys(("benchmark", "separate"), "compare"),
    **dict.fromkeys(("on", "no_intercept"), "regression"),
}


def add_flags(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument_group("the question").add_argument
    add(
        "--question",
        choices=QUESTIONS,
        help="default: the one that the flags below imply, or value",
    )
    add("--fit", choices=FITS, help="trend: default: line")
    add("--per", choices=UNITS, help="trend: the unit of time (default: one that suits the span)")
    add("--smoothing", type=float, metavar="STEPS", help="trend: the bandwidth of a smooth one")
    add("--at", metavar="TIME", help="change: the first time after it (default: where a step fits)")
    add("--benchmark", metavar="COLUMN", help="compare: default: the first --column")
    add(
        "--separate", action="store_true", default=None, help="compare: rows do not belong together"
    )
    add(
        "--on",
        action="append",
        metavar="COLUMN",
        help="regression: give it once for each regressor",
    )
    add("--no-intercept", action="store_true", default=None, help="regression: through the origin")


def asked(options: argparse.Namespace) -> str:
    typed = {flag: owner for flag, owner in _OWNERS.items() if getattr(options, flag) is not None}
    name: str = options.question or next(iter(typed.values()), "value")
    for flag, owner in typed.items():
        if owner != name:
            raise InputError(
                f"--{flag.replace('_', '-')} belongs to the question {owner}, not {name}. "
                "Leave it out."
            )
    if name in ("trend", "regression") and options.statistic != "mean":
        raise InputError(f"The question {name} has a statistic of its own. Leave --statistic out.")
    return name


def columns(options: argparse.Namespace, origin: Tabular, statistic: Statistic) -> list[str]:
    """The first is the one explained, or the benchmark."""
    name, everything = asked(options), [str(each) for each in origin.table.frame.columns]
    named, regressors = (
        [checks.as_spelled(each, everything) for each in typed or ()]
        for typed in (options.column, options.on)
    )
    if name == "compare":
        first = checks.as_spelled(options.benchmark, everything)
        first = first or (named or [origin.table.default_column])[0]
        return [
            first,
            *([each for each in named if each != first] or [e for e in everything if e != first]),
        ]
    first, *others = named or [origin.table.default_column]
    if name == "regression":
        return [
            first,
            *(others + regressors or [each for each in everything if each != first]),
        ]
    if statistic.n_columns == 2 and not others:
        others = list(filter(None, [origin.partner_of(first)]))
    if statistic.n_columns not in (None, 1, 1 + len(others)):
        raise InputError(
            f"The {statistic.label} takes {statistic.n_columns} columns, got {1 + len(others)}. "
            f"The file has {listed(everything)}."
        )
    return [first, *others]


def question(
    options: argparse.Namespace, statistic: Statistic, first: "pd.Series[Any]"
) -> Question:
    match asked(options):
        case "trend":
            fit = options.fit or ("line" if options.smoothing is None else "smooth")
            return Value(
                trend_statistic(fit, options.per or "auto", options.smoothing, first.index)
            )
        case "change":
            return Change(statistic, options.at)
        case "compare":
            return Against(statistic, first.name, not options.separate)
        case "regression":
            return Regress(not options.no_intercept)
    return Value(statistic)
