"""`tsrs study`."""

import argparse
import sys
from pathlib import Path
from typing import Any

import tsrs
from tsrs import checks
from tsrs.cli.names import named
from tsrs.errors import InputError
from tsrs.formatting import quoted
from tsrs.methods import METHOD_NAMES
from tsrs.processes.arma import INNOVATIONS
from tsrs.processes.base import Process
from tsrs.processes.presets import PRESETS
from tsrs.processes.simulation import PROCESSES
from tsrs.processes.slow import ARFIMA, FastPlusSlow
from tsrs.reports.export import as_csv, study_as_text
from tsrs.reports.output import require_writable, write
from tsrs.statistics import STATISTICS
from tsrs.studies.checkpoint import Checkpoint

_MOST_SWEPT = 1000


def add_parser(choices: Any) -> None:
    parser = choices.add_parser(
        "study", help="measure methods on many simulated series", allow_abbrev=False
    )
    parser.set_defaults(run=run)
    add = parser.add_argument_group("the process (one kind; default: --ar 0.8)").add_argument
    add("--ar", type=float, nargs="*", metavar="PHI", help="an ARMA process' AR coefficients")
    add("--ma", type=float, nargs="*", metavar="THETA", help="and its MA coefficients")
    add("--innovations", choices=INNOVATIONS, help="and its innovations (default: normal)")
    add("--garch", type=float, nargs=2, metavar=("ALPHA", "BETA"), help="a GARCH(1, 1) process")
    add("--preset", help=f"one of the papers': {', '.join(PRESETS)}")
    add(
        "--process",
        metavar="NAME",
        help="arfima:D, fast-plus-slow or a plugin's; settings follow colons",
    )

    add = parser.add_argument_group("the study").add_argument
    add("--n", type=int, default=200, help="the length of each series (default: %(default)s)")
    add("--statistic", default="mean", help="as for tsrs estimate (default: %(default)s)")
    add("--methods", default="sb,cb", help="such as auto,cb:8 (default: %(default)s)")
    add("--sweep", metavar="SETTING=VALUES", help="such as block_length=2,4,8 or block_length=1:20")
    add("--exact", action="store_true", help="take variances from formulas, without resampling")
    add("--series", type=int, default=500, help="how many to simulate (default: %(default)s)")
    add("--resamples", type=int, default=499, help="default: %(default)s")
    add("--confidence-level", type=float, default=0.95, help="default: %(default)s")
    add("--interval", help="default: each method's own")
    add("--seed", type=int, help="default: a fresh one, which is in the output")

    add = parser.add_argument_group("running it").add_argument
    add("--jobs", type=int, default=1, help="processes; -1 for one a core (default: %(default)s)")
    add("--scheduler", metavar="ADDRESS", help="run on this Dask scheduler")
    add("-o", "--output", default="study.csv", help="default: %(default)s")


def run(options: argparse.Namespace) -> None:
    output = Path(options.output).expanduser()
    partial = Path(f"{output}.partial")
    if output.is_dir():
        raise InputError(f"{quoted(options.output)} is a folder. Give -o the name of a file.")
    require_writable(options.output)
    if partial.exists():
        print(f"Going on from {partial}", file=sys.stderr)
    if options.seed is not None:
        checks.whole(options.seed, "--seed", 0)
    try:
        table = tsrs.study(
            _process(options),
            options.n,
            named(options.statistic, "statistic", STATISTICS),
            [named(each, "method", METHOD_NAMES) for each in options.methods.split(",")],
            n_series=options.series,
            n_resamples=options.resamples,
            confidence_level=options.confidence_level,
            interval=options.interval,
            exact=options.exact,
            n_jobs=options.jobs,
            scheduler=options.scheduler,
            checkpoint=partial,
            rng=options.seed,
            **_sweep(options.sweep),
        )
    except KeyboardInterrupt:
        print(f"Stopped. The same command goes on from {partial}", file=sys.stderr)
        raise
    write(options.output, as_csv(table))
    if (kept := Checkpoint(partial).series_held()) > options.series:
        print(f"Kept {partial}, which holds {kept:,} series of a larger run.", file=sys.stderr)
    else:
        partial.unlink()
    print(study_as_text(table).to_string(index=False), f"Wrote {output}", sep="\n")


def _process(options: argparse.Namespace) -> Process:
    has_terms = options.ar is not None or options.ma is not None
    is_arma = has_terms or options.innovations is not None
    if is_arma + bool(options.garch) + bool(options.preset) + bool(options.process) > 1:
        raise InputError("Give one kind of process: --ar and --ma, --garch, --preset or --process.")
    if options.process:
        slow: dict[str, type[Process]] = {each.name: each for each in (ARFIMA, FastPlusSlow)}
        return named(options.process, "process", slow | PROCESSES)
    if options.preset:
        return PRESETS[checks.one_of(options.preset, "preset", PRESETS)].process
    if options.garch:
        return tsrs.GARCH(*options.garch)
    ar = (options.ar or []) if has_terms else [0.8]
    return tsrs.ARMA(ar, options.ma or [], innovations=options.innovations or "normal")


def _sweep(text: str | None) -> dict[str, Any]:
    if text is None:
        return {}
    setting, equals, listed = text.partition("=")
    if not equals:
        raise InputError(f"--sweep must be like block_length=2,4,8, got {quoted(text)}.")
    values: list[float | str] = []
    for word in listed.split(","):
        if word.isalpha():
            values.append(word)
        elif ":" in word:
            first, last = (checks.parsed(end, "Each end of a sweep") for end in word.split(":", 1))
            if not first <= last <= first + _MOST_SWEPT:
                raise InputError(
                    f"A range must run upward, by at most {_MOST_SWEPT:,}, got {quoted(word)}."
                )
            values += range(round(first), round(last) + 1)
        else:
            values.append(checks.parsed(word, "Each value of a sweep"))
    return {"setting": setting.replace("-", "_"), "values": values}
