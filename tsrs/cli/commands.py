"""What each command does."""

import argparse
import sys
from dataclasses import replace
from pathlib import Path

from tsrs import checks
from tsrs.cli.names import method_from_flags, named
from tsrs.cli.output import refuse_data_file, write
from tsrs.data.option_words import OPTION_NAMES, keywords, renaming_options
from tsrs.data.transforms import TRANSFORMS
from tsrs.errors import InputError
from tsrs.formatting import counted, listed, p_value, plural
from tsrs.inference.estimator import Request, result_of
from tsrs.inference.joint import JointEstimate
from tsrs.inference.problem import Problem
from tsrs.inference.result import Estimate
from tsrs.methods import Method
from tsrs.preparation.prepared import Prepared
from tsrs.preparation.recipe import Recipe, Tabular
from tsrs.preparation.steps import Preparation
from tsrs.reports.answer import Answer
from tsrs.reports.export import as_json
from tsrs.reports.report import as_html
from tsrs.statistics import STATISTICS, Statistic


class Default(str):
    """A flag's value that the user did not type, and that a setting elsewhere may so replace."""


def app(options: argparse.Namespace) -> None:
    # Imported here so that the other commands do not wait for Streamlit.
    from tsrs.launcher import launch

    launch(
        options.file,
        _reading(options),
        None if isinstance(options.host, Default) else options.host,
        options.port,
        open_browser=not options.no_browser,
    )


def estimate(options: argparse.Namespace) -> None:
    prepared, statistic, method, request = _analysis(options)
    result = result_of(Problem.each(prepared.data, statistic, "omit"), method, request)
    result = result.with_warnings(prepared.caveats(statistic))
    _say_what_was_read(prepared)
    if options.json:
        print(as_json(result, options.test))
    else:
        _print(result, options.test)


def report(options: argparse.Namespace) -> None:
    prepared, statistic, method, request = _analysis(options)
    refuse_data_file(options.output, options.file)
    answer = Answer.by_every_method(prepared, statistic, method, request, options.test)
    write(options.output, as_html(answer))
    _say_what_was_read(prepared)
    _print(replace(answer.best, warnings=tuple(answer.warnings)), options.test)
    print(f"Wrote {Path(options.output).expanduser()}")


def _print(result: Estimate | JointEstimate, tested: float | None) -> None:
    print(result)
    if tested is not None:
        for each in result.estimates:
            label = "" if each.label is None else f"{each.label}: "
            print(f"{label}{p_value(each.p_value(tested))} for a value of {tested:.12g}")


def _analysis(options: argparse.Namespace) -> tuple[Prepared, Statistic, Method, Request]:
    statistic, method = (
        named(options.statistic, "statistic", STATISTICS),
        method_from_flags(options),
    )
    if options.seed is not None:
        checks.whole(options.seed, "--seed", 0)
    if options.test is not None:
        checks.number(options.test, "--test")
    request = Request.checked(
        options.resamples, options.confidence_level, options.interval, options.seed
    )
    return Prepared.by(_recipe(options, statistic)), statistic, method, request


def _recipe(options: argparse.Namespace, statistic: Statistic) -> Recipe:
    origin = Tabular.file(options.file, keywords(_reading(options)))
    first, *others = options.column or [None]
    if statistic.n_columns == 2 and not others:
        others = list(filter(None, [origin.partner_of(first)]))
    if statistic.n_columns not in (None, 1, 1 + len(others)):
        raise InputError(
            f"The {statistic.label} takes {statistic.n_columns} columns, got {1 + len(others)}. "
            f"The file has {listed(origin.table.frame.columns)}."
        )
    if statistic.weighs_time and options.remove_trend:
        raise InputError("--remove-trend leaves no trend to estimate. Leave it out.")
    steps = Preparation(
        TRANSFORMS[options.transform],
        interpolate=options.gaps == "interpolate",
        periods=tuple(options.remove_season or ()),
        detrend=options.remove_trend,
    )
    return Recipe(origin, first, options.start, options.end, steps, tuple(others))


def _reading(options: argparse.Namespace) -> dict[str, str]:
    return {name: word for name in OPTION_NAMES if (word := getattr(options, name))}


def naming_flags(message: str) -> str:
    return renaming_options(message, lambda name: f"--{name.replace('_', '-')}")


def _say_what_was_read(prepared: Prepared) -> None:
    origin, columns = prepared.recipe.origin, [column.name for column in prepared.columns]
    assert isinstance(origin, Tabular)
    said = [f"Read {plural(len(columns), 'column')} {listed(columns)}."]
    said += map(naming_flags, origin.table.notes)
    if prepared.recipe.preparation.interpolate:
        filled = counted(prepared.filled, "missing value")
        said.append(f"Interpolated {filled} between the first value and the last.")
    print(*said, file=sys.stderr)
