"""Programs and links rely on each line of public_surface.txt. Add lines, but take none away."""

import argparse
import contextlib
import inspect
import io
import json
import re
import subprocess
import sys
from pathlib import Path

import pytest

import tsrs
from tsrs.cli import main
from tsrs.cli.arguments import build_parser
from tsrs.methods import METHOD_NAMES
from tsrs.paths import APP_ROOT
from tsrs.statistics import STATISTICS
from tsrs.ui.state.navigation import PAGES
from tsrs.ui.state.parameters import OF_ANALYSIS, OF_SERIES
from tsrs.ui.state.setting import Bounded

PINNED = Path(__file__).with_name("public_surface.txt")
NILE = tsrs.load_sample("nile_flow")
DOCUMENTED = {
    "estimate": "value standard_error confidence_interval p_value replicates leave_out_values "
    "method seed warnings n n_resamples statistic confidence_level interval to_frame to_dict label "
    "effective_n unit plot pseudo_values model widening route scenarios",
    "joint estimate": "value standard_error confidence_interval simultaneous_interval covariance "
    "replicates leave_out_values labels p_value to_frame to_dict method seed warnings n "
    "n_resamples statistic confidence_level interval effective_n unit plot adjusted_p_values "
    "model widening route scenarios",
    "regress": "classical residuals fitted test combine by_column cross_correlations",
    "before_after": "parts at at_interval expected net relative total",
    "forecast": "value prediction_interval simultaneous_interval replicates total probability "
    "track_record model method seed n n_resamples steps labels confidence_level warnings to_frame "
    "to_dict plot net residuals",
    "correlogram": "acf band m run_length fragile",
    "block_length": "stationary circular tapered capped",
    "tapered_covariance": "matrix bandwidth floor raised",
}


def signature(function):
    bare = [
        each.replace(annotation=each.empty)
        for each in inspect.signature(function).parameters.values()
    ]
    return inspect.Signature(bare)


def of_the_library():
    for name in tsrs.__all__:
        thing = getattr(tsrs, name)
        if isinstance(thing, type) and issubclass(thing, Exception):
            yield f"tsrs.{name}: {thing.__base__.__name__}"
        else:
            yield f"tsrs.{name}{signature(thing)}"
    yield from (
        f"tsrs.testing.{n}{signature(getattr(tsrs.testing, n))}" for n in tsrs.testing.__all__
    )
    yield from (f"method {name}" for name in METHOD_NAMES)
    yield from (f"statistic {name}" for name in STATISTICS)


def of_results():
    results = {
        "estimate": tsrs.estimate(NILE, method="cb", n_resamples=100),
        "joint estimate": tsrs.estimate([NILE, NILE**2], method="cb", n_resamples=100),
        "regress": tsrs.regress(NILE, NILE**2, n_resamples=100),
        "before_after": tsrs.before_after(NILE, 1899, n_resamples=100),
        "forecast": tsrs.forecast(NILE, n_resamples=100),
        "correlogram": tsrs.correlogram(NILE),
        "block_length": tsrs.block_length(NILE),
        "tapered_covariance": tsrs.tapered_covariance(NILE),
    }
    for function, result in results.items():
        yield from (
            f"{function}().{name}" for name in DOCUMENTED[function].split() if hasattr(result, name)
        )
    tables = {
        "compare": tsrs.compare(NILE, "mean", ["cb"], n_resamples=100),
        "backtest": tsrs.backtest(NILE, 1, origins=1, n_resamples=100),
        "tuning_curve": tsrs.tuning_curve(NILE),
        "study": tsrs.study(tsrs.ARMA([0.5]), 50, "mean", ["cb"], n_series=10),
        "reproduce": tsrs.reproduce("pw-1"),
    }
    for function, table in tables.items():
        yield from (f"{function}()[{column!r}]" for column in table.columns)


def of_a_command(parser, command):
    for action in parser._actions:
        if isinstance(action, argparse._SubParsersAction):
            for name, each in action.choices.items():
                yield from of_a_command(each, f"{command} {name}")
        else:
            default = "" if action.default in (None, argparse.SUPPRESS) else f" = {action.default}"
            for flag in action.option_strings or [action.dest.upper()]:
                yield f"{command} {flag}{default}"


def of_the_json():
    file = str(APP_ROOT / "sample_data" / "nile_flow.csv")
    with contextlib.redirect_stdout(io.StringIO()) as printed:
        main(["estimate", file, "--method=cb", "--test=0", "--json"])
    result = json.loads(printed.getvalue())
    yield from (f"json {key}" for key in result)
    yield from (f"json warnings.{key}" for key in result["warnings"][0])


def of_the_links():
    yield from (f"page /{path}" for path in PAGES)
    for each in (*OF_SERIES, *OF_ANALYSIS):
        default = "" if each.default is None else each.spell(each.default)
        bounds = f" from {each.low} to {each.high}" if isinstance(each, Bounded) else ""
        yield f"link {each.name}={default}{bounds}"
        yield from (f"link {each.name} takes {option}" for option in each.options if option)


def surface():
    commands = of_a_command(build_parser(), "tsrs")
    return [*of_the_library(), *of_results(), *commands, *of_the_json(), *of_the_links()]


def has_only_gained_keywords(line):
    """Whether the line is a signature that is the same but for new keywords with defaults."""
    name = line.removeprefix("tsrs.").partition("(")[0]
    if name not in tsrs.__all__:
        return False
    released = [
        each
        for each in signature(getattr(tsrs, name)).parameters.values()
        if each.kind != each.KEYWORD_ONLY or each.default is each.empty or f" {each.name}=" in line
    ]
    return line == f"tsrs.{name}{inspect.Signature(released)}"


def test_the_public_surface_is_as_pinned():
    pinned, now = set(PINNED.read_text(encoding="utf-8").splitlines()), set(surface())
    kept = now | {line for line in pinned - now if has_only_gained_keywords(line)}
    assert sorted(pinned - kept) == [], "These are gone or changed, which breaks users' programs."
    assert sorted(now - pinned) == [], f"If these are to be public, add them to {PINNED.name}."


def test_a_result_shows_only_what_the_manual_lists():
    manual = "".join(each.read_text(encoding="utf-8") for each in APP_ROOT.glob("docs/*.md"))
    for result in (tsrs.estimate(NILE, method="cb"), tsrs.regress(NILE, NILE**2, method="cb")):
        shown = [name for name in dir(result) if not name.startswith("_")]
        assert [name for name in shown if not re.search(rf"[`.]{name}[`(]", manual)] == []


@pytest.mark.parametrize("name", [n for n in tsrs.__all__ if inspect.isfunction(getattr(tsrs, n))])
def test_help_opens_with_a_short_signature(name):
    assert len(str(inspect.signature(getattr(tsrs, name)))) < 700


@pytest.mark.slow
def test_the_library_loads_neither_streamlit_nor_plotly():
    code = "import sys, tsrs.cli; print(sorted({'streamlit', 'plotly'} & set(sys.modules)))"
    assert subprocess.check_output([sys.executable, "-c", code], text=True).strip() == "[]"
