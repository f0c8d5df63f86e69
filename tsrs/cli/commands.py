"""What each command does."""

import argparse
import sys
from dataclasses import MISSING, replace
from pathlib import Path

from tsrs import checks
from tsrs.cli.output import refuse_data_file, write
from tsrs.data.option_words import OPTION_NAMES, keywords, renaming_options
from tsrs.data.transforms import TRANSFORMS
from tsrs.errors import InputError
from tsrs.formatting import counted, listed, p_value, quoted
from tsrs.inference.problem import Problem
from tsrs.inference.result import Estimate
from tsrs.inference.solving import Request, solve
from tsrs.methods import Method, as_method
from tsrs.reports.answer import Answer
from tsrs.reports.export import as_json
from tsrs.reports.preparation import Preparation
from tsrs.reports.prepared import Prepared
from tsrs.reports.recipe import Recipe, Tabular
from tsrs.reports.report import as_html
from tsrs.statistics import STATISTICS, Statistic, settings_of

_METHOD_SETTINGS = ("block_length", "gap", "order", "bandwidth", "taper", "weights")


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
    result = solve(Problem.checked(prepared.data, statistic, "omit"), method, request)
    result = replace(result, warnings=prepared.caveats(statistic) + result.warnings)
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


def _print(result: Estimate, tested: float | None) -> None:
    print(result)
    if tested is not None:
        print(f"{p_value(result.p_value(tested))} for a value of {tested:.12g}")


def _analysis(options: argparse.Namespace) -> tuple[Prepared, Statistic, Method, Request]:
    statistic = statistic_named(options.statistic)
    method = as_method(options.method or ("auto" if options.block_length is None else "sb"))
    for setting in _METHOD_SETTINGS:
        if (value := getattr(options, setting)) is not None:
            method = method.with_setting(setting, value)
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
    if statistic.is_paired and not others:
        others = list(filter(None, [origin.partner_of(first)]))
    if len(others) != statistic.is_paired:
        raise InputError(
            f"The {statistic.label} takes {counted(1 + statistic.is_paired, 'column')}, got "
            f"{1 + len(others)}. The file has {listed(origin.table.frame.columns)}."
        )
    if statistic.weighs_time and options.remove_trend:
        raise InputError("--remove-trend leaves no trend to estimate. Leave it out.")
    steps = Preparation(
        TRANSFORMS[options.transform],
        interpolate=options.gaps == "interpolate",
        periods=tuple(options.remove_season or ()),
        detrend=options.remove_trend,
    )
    return Recipe(origin, first, options.start, options.end, steps, *others)


def _reading(options: argparse.Namespace) -> dict[str, str]:
    return {name: word for name in OPTION_NAMES if (word := getattr(options, name))}


def naming_flags(message: str) -> str:
    return renaming_options(message, lambda name: f"--{name.replace('_', '-')}")


def _say_what_was_read(prepared: Prepared) -> None:
    origin, columns = prepared.recipe.origin, [column.name for column in prepared.columns]
    assert isinstance(origin, Tabular)
    filled = [
        f"Interpolated {counted(prepared.filled, 'missing value')} between the first value and "
        "the last."
    ] * prepared.recipe.preparation.interpolate
    read = f"Read column{'s' * (len(columns) > 1)} {listed(columns)}."
    print(read, *map(naming_flags, origin.table.notes), *filled, file=sys.stderr)


def statistic_named(text: str) -> Statistic:
    """A statistic from its name, and then any of its settings in order, each after a colon."""
    name, *values = text.split(":")
    kind = STATISTICS[checks.one_of(name, "statistic", STATISTICS)]
    settings = settings_of(kind)
    if not values and settings and settings[0].default is MISSING:
        raise InputError(f"The {kind.title} needs its {settings[0].name}, as in {name}:0.9.")
    if len(values) > len(settings):
        usage = ":".join([name, *(setting.name.upper() for setting in settings)])
        takes = f"at most {counted(len(settings), 'setting')}" if settings else "no setting"
        raise InputError(f"The {kind.title} takes {takes}, got {quoted(text)}. Write {usage}.")
    return kind(*map(_setting, values))


def _setting(text: str) -> object:
    """A number, a pair of numbers, or else the word itself, for the statistic to check."""
    try:
        numbers = tuple(float(part) for part in text.split(","))
    except ValueError:
        return {"true": True, "false": False}.get(text.lower(), text)
    return numbers if len(numbers) > 1 else numbers[0]
