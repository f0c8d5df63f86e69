"""The `tsrs` command."""

import argparse
import sys
import warnings
from collections.abc import Sequence
from dataclasses import MISSING
from typing import NoReturn

import tsrs
from tsrs import checks
from tsrs.dependence.tapers import BLOCK_WEIGHTS, TAPERS
from tsrs.errors import InputError, TsrsWarning
from tsrs.formatting import counted, quoted
from tsrs.inference.estimation import DEFAULT_RESAMPLES
from tsrs.inference.intervals import INTERVALS
from tsrs.methods import METHOD_NAMES, as_method
from tsrs.reports.export import as_json
from tsrs.statistics import STATISTICS, Statistic, settings_of

BAD_INPUT = 2
_METHOD_SETTINGS = ("block_length", "gap", "order", "bandwidth", "taper", "weights")


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        raise InputError(f"{message}. See '{self.prog} --help'.")


def build_parser() -> argparse.ArgumentParser:
    parser = _Parser(
        prog="tsrs",
        description="How sure can you be about a statistic of a time series? "
        "Without a command, opens the dashboard.",
        allow_abbrev=False,
    )
    parser.add_argument("--version", action="version", version=f"tsrs {tsrs.__version__}")
    commands = parser.add_subparsers(title="commands", required=True)

    app = commands.add_parser("app", help="open the dashboard", allow_abbrev=False)
    app.set_defaults(run=_app)
    app.add_argument("file", nargs="?", metavar="FILE", help="a CSV file to offer to every visitor")
    app.add_argument("--port", type=int, help="default: the first free one from 8501")
    app.add_argument("--host", default="127.0.0.1", help="default: 127.0.0.1, this machine only")
    app.add_argument("--no-browser", action="store_true", help="do not open a browser")

    estimate = commands.add_parser(
        "estimate", help="print a statistic and its error", allow_abbrev=False
    )
    estimate.set_defaults(run=_estimate)
    add = estimate.add_argument
    add("file", metavar="FILE", help="a CSV file; missing values are omitted, with a warning")
    add("--column", help="default: the first column of measurements")
    add(
        "--statistic",
        default="mean",
        help=f"{', '.join(STATISTICS)}; settings follow colons, as in quantile:0.9 or "
        "arma:1,1:ma1 (default: mean)",
    )
    add("--method", default="auto", help=f"{', '.join(METHOD_NAMES)} (default: auto)")
    add("--block-length", type=float, help="default: chosen from the data")
    add("--gap", type=int, help="for m2bb; default: chosen from the data")
    add("--order", type=int, help="for m2bj, m2bb and sieve; default: chosen from the data")
    add("--bandwidth", type=float, help="for lpb; default: chosen from the data")
    add("--taper", help=f"for lpb: {', '.join(TAPERS)} (default: trapezoid)")
    add("--weights", help=f"for mbj and m2bj: {', '.join(BLOCK_WEIGHTS)} (default: flat)")
    add("--resamples", type=int, default=DEFAULT_RESAMPLES, help="default: %(default)s")
    add("--confidence-level", type=float, default=0.95, help="default: %(default)s")
    add("--interval", help=f"{', '.join(INTERVALS)} (default: the method's own)")
    add("--seed", type=int, help="default: a fresh one, which is printed")
    add("--json", action="store_true", help="print JSON")
    return parser


def main(arguments: Sequence[str] | None = None) -> int:
    """Run the command, and return its exit status."""
    words = list(sys.argv[1:] if arguments is None else arguments)
    if not words or (words[0].startswith("-") and words[0] not in {"-h", "--help", "--version"}):
        words.insert(0, "app")
    try:
        options = build_parser().parse_args(words)
        options.run(options)
    except InputError as error:
        print(f"tsrs: {error}", file=sys.stderr)
        return BAD_INPUT
    except KeyboardInterrupt:
        return 130
    return 0


def _app(options: argparse.Namespace) -> None:
    # Imported here so that the other commands do not wait for Streamlit.
    from tsrs.launcher import launch

    launch(options.file, options.host, options.port, open_browser=not options.no_browser)


def _estimate(options: argparse.Namespace) -> None:
    table = tsrs.read_table(options.file)
    series = table.series(options.column)
    method = as_method(options.method)
    for setting in _METHOD_SETTINGS:
        if (value := getattr(options, setting)) is not None:
            method = method.with_setting(setting, value)
    if options.seed is not None:
        checks.whole(options.seed, "--seed", 0)
    # The result prints its own warnings.
    with warnings.catch_warnings(action="ignore", category=TsrsWarning):
        result = tsrs.estimate(
            series,
            _statistic(options.statistic),
            method,
            n_resamples=options.resamples,
            confidence_level=options.confidence_level,
            interval=options.interval,
            nan_policy="omit",
            rng=options.seed,
        )
    print(f"Read column {quoted(series.name)}.", *table.notes, file=sys.stderr)
    print(as_json(result) if options.json else result)


def _statistic(text: str) -> Statistic:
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
