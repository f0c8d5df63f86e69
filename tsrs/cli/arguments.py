"""The commands and their arguments."""

import argparse
from typing import Any, NoReturn

from tsrs.cli import commands, question, reproduce, study
from tsrs.cli.names import add_method_flags
from tsrs.data.option_words import DECIMAL_WORDS, SEPARATOR_WORDS
from tsrs.errors import InputError
from tsrs.inference.estimator import DEFAULT_RESAMPLES
from tsrs.inference.intervals import ALTERNATIVES, INTERVALS
from tsrs.methods import METHOD_NAMES
from tsrs.plugins import load_plugin
from tsrs.preparation.steps import OWN_STEPS
from tsrs.statistics import STATISTICS
from tsrs.timeline.periods import PERIODS
from tsrs.transforms.aggregation import SUMMARIES
from tsrs.transforms.logs import TRANSFORMS
from tsrs.version import __version__


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        raise InputError(f"{message}. See '{self.prog} --help'.")


def without_plugins(words: list[str]) -> list[str]:
    """Load the plugins that the words name. They come first, since they add flags and choices."""
    parser = _Parser(prog="tsrs", add_help=False, allow_abbrev=False)
    _add_plugin(parser)
    options, rest = parser.parse_known_args(words)
    for path in options.plugin or ():
        load_plugin(path)
    return rest


def _add_plugin(parser: argparse.ArgumentParser) -> None:
    hint = "a Python file to run first, for what it registers"
    parser.add_argument("--plugin", action="append", metavar="FILE", help=hint)


def build_parser() -> argparse.ArgumentParser:
    parser = _Parser(
        prog="tsrs",
        description="How sure can you be about a statistic of a time series? "
        "Without a command, opens the dashboard.",
        allow_abbrev=False,
    )
    parser.add_argument("--version", action="version", version=f"tsrs {__version__}")
    choices = parser.add_subparsers(title="commands", required=True)

    app = choices.add_parser("app", help="open the dashboard", allow_abbrev=False)
    app.set_defaults(run=commands.app)
    app.add_argument("file", nargs="?", metavar="FILE", help="a file to offer to every visitor")
    app.add_argument("--port", type=int, help="default: the first free one from 8501")
    app.add_argument(
        "--host",
        default=commands.Default("127.0.0.1"),
        help="default: 127.0.0.1, this machine only",
    )
    app.add_argument("--no-browser", action="store_true", help="do not open a browser")
    _add_lessons(app)
    _add_reading(app)

    short: dict[str, Any] = {"usage": "%(prog)s FILE [options]", "allow_abbrev": False}
    estimate = choices.add_parser(
        "estimate", help="answer a question about a series or a table", **short
    )
    estimate.set_defaults(run=commands.estimate)
    estimate.add_argument("--json", action="store_true", help="print JSON")

    report = choices.add_parser("report", help="write a report in HTML", **short)
    report.set_defaults(run=commands.report)
    report.add_argument("-o", "--output", default="report.html", help="default: %(default)s")

    handout = choices.add_parser(
        "handout", help="write a page as one HTML file that works offline", allow_abbrev=False
    )
    handout.set_defaults(run=commands.handout)
    handout.add_argument("link", metavar="LINK", help="a page's address, or its path and query")
    handout.add_argument("file", nargs="?", metavar="FILE", help="data in place of the link's")
    handout.add_argument("-o", "--output", default="handout.html", help="default: %(default)s")
    _add_lessons(handout)
    _add_reading(handout)

    course = choices.add_parser(
        "course", help="write lessons as a site that needs no server", allow_abbrev=False
    )
    course.set_defaults(run=commands.course)
    course.add_argument(
        "lessons", nargs="?", metavar="LESSONS", help="a TOML file (default: the built-in lessons)"
    )
    course.add_argument(
        "-o", "--output", default="course", metavar="FOLDER", help="default: course"
    )
    course.add_argument("--data", metavar="FILE", help="what the lessons mean by source=file")
    _add_reading(course)

    study.add_parser(choices)
    reproduce.add_parser(choices)
    for command in choices.choices.values():
        _add_plugin(command)
    for command in (estimate, report):
        _add_analysis(command)
    return parser


def _add_lessons(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--lessons", metavar="FILE", help="a TOML file with lessons of your own")


def _add_analysis(parser: argparse.ArgumentParser) -> None:
    _add_series(parser)
    asking = parser.add_argument_group("the question")
    _add_reading(parser)
    tuning = parser.add_argument_group("tuning the resampling (the defaults suit most series)")

    add = asking.add_argument
    add(
        "--statistic",
        default="mean",
        help=f"{', '.join(STATISTICS)}; settings follow colons, as in quantile:0.9 or "
        "arma:1,1:ma1 (default: mean)",
    )
    add("--confidence-level", type=float, default=0.95, help="default: %(default)s")
    add("--test", type=float, metavar="VALUE", help="give a p-value for this value")
    add("--alternative", choices=ALTERNATIVES, default="two-sided", help="default: %(default)s")

    add = tuning.add_argument
    add("--method", help=f"{', '.join(METHOD_NAMES)} (default: auto; sb with --block-length)")
    add("--resamples", type=int, default=DEFAULT_RESAMPLES, help="default: %(default)s")
    add("--interval", help=f"{', '.join(INTERVALS)} (default: the method's own)")
    add("--seed", type=int, help="default: a fresh one, which is printed")

    # These come last, since a plugin's setting must give way to the flags above.
    question.add_flags(asking)
    add_method_flags(tuning)


def _add_series(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument_group("the series").add_argument
    add("file", metavar="FILE", help="a file that holds the series")
    add(
        "--column",
        action="append",
        help="default: the first column of measurements; give it once for each column",
    )
    add("--from", dest="start", default="", metavar="TIME", help="the first time to use")
    add("--to", dest="end", default="", metavar="TIME", help="the last time to use")
    add(
        "--derive",
        action="append",
        nargs=3,
        metavar=("KIND", "FIRST", "SECOND"),
        help='makes a column for --column: "difference a b" gives "a - b", "ratio a b" gives '
        '"a / b", and "lag a 2" gives "a, lag 2"',
    )
    add("--aggregate", choices=PERIODS, help="one value for each such period")
    add("--aggregate-by", choices=SUMMARIES, default="mean", help="default: %(default)s")
    add("--gaps", choices=("omit", "interpolate"), default="omit", help="default: %(default)s")
    add("--transform", choices=TRANSFORMS, default="none", help="default: %(default)s")
    add(
        "--remove-season",
        type=float,
        action="append",
        metavar="PERIOD",
        help="the steps in one cycle, such as 12; give it once for each season",
    )
    add("--remove-trend", action="store_true", help="subtract a straight line")
    add(
        "--step",
        action="append",
        nargs=2,
        metavar=("COLUMN", "STEP"),
        help=f"for one column, in place of the choice for all: {', '.join(OWN_STEPS)}",
    )


def _add_reading(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument_group("reading the file (each is inferred if left out)").add_argument
    add("--sheet", help="the name of a sheet, of a file in an archive, or of a list in JSON")
    add("--separator", help=f"{', '.join(SEPARATOR_WORDS)}, any other mark, or none")
    add("--decimal", help=" or ".join(DECIMAL_WORDS))
    add("--header-row", metavar="LINE", help="counted from 1, or none")
    add("--time-column", metavar="NAME", help="a column's name, or none")
    add("--day-first", nargs="?", const="yes", choices=("yes", "no"), help="alone, it means yes")
    add("--missing-codes", metavar="CODES", help="as in --missing-codes='-99 -999', or none")
    add("--encoding", help="of text, such as windows-1251 or shift-jis")
    add("--time-format", metavar="FORM", help="such as spreadsheet, YYMMDD, seconds or numbers")
