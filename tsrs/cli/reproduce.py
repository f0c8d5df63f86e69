"""`tsrs reproduce`: rerun the papers' tables, and print each beside what was published."""

import argparse
from typing import Any

import pandas as pd

from tsrs import checks
from tsrs.data.table import read_series
from tsrs.errors import InputError
from tsrs.formatting import quoted
from tsrs.reports.export import as_csv
from tsrs.reports.output import refuse_data_file, require_writable, write
from tsrs.studies.papers import EXPERIMENTS, running, summary
from tsrs.studies.papers.experiment import Experiment
from tsrs.studies.papers.running import cases_of, checked_replications
from tsrs.studies.papers.saving_rate import WHERE_TO_GET_IT


def add_parser(choices: "argparse._SubParsersAction[Any]") -> None:
    parser = choices.add_parser(
        "reproduce", help="rerun a table of one of the four papers", allow_abbrev=False
    )
    parser.set_defaults(run=reproduce)
    add = parser.add_argument
    add(
        "tables",
        nargs="*",
        metavar="TABLE",
        help="a table such as pw-4, a paper (pw, apr, mp, zl), or all; without one, lists them",
    )
    add("--replications", type=int, metavar="N", help="default: as many as the paper's")
    add("--seed", type=int, default=1, help="default: %(default)s")
    add("--jobs", type=int, default=1, help="processes; the result is the same (default: 1)")
    add("--file", help="for zl-2: FRED's file of the US saving rate, PSAVERT")
    add("-o", "--output", metavar="CSV", help="also write every cell to this file")


def reproduce(options: argparse.Namespace) -> None:
    if not options.tables:
        print(_listing())
        return
    # All is checked first, so that a slip does not surface after an hour's work.
    series = None if options.file is None else read_series(options.file)
    experiments = _chosen(options.tables, has_file=series is not None)
    counts = [checked_replications(each, options.replications) for each in experiments]
    checks.whole(options.seed, "--seed", 0)
    checks.whole(options.jobs, "--jobs", 1)
    for each in experiments:
        if each.needs_file:
            cases_of(each, series)
    if options.output:
        refuse_data_file(options.output, options.file)
        require_writable(options.output)

    results = []
    for experiment, count in zip(experiments, counts, strict=True):
        cells = running.rerun(experiment, options.replications, series, options.seed, options.jobs)
        results.append(cells)
        if options.output:  # After each table, so that an interruption keeps those before it.
            write(options.output, as_csv(pd.concat(results)))
        replications = f", {count:,} replications" if experiment.is_simulated else ""
        print(f"{experiment.name}  {experiment.paper}, {experiment.title}{replications}\n")
        print(summary.as_text(cells).to_string(index=False), end="\n\n")
        print(summary.sentence(experiment, cells), experiment.note, sep="\n", end="\n\n")
    if len(shares := summary.shares(pd.concat(results, ignore_index=True))):
        print(shares.to_string(index=False))


def _listing() -> str:
    lines, paper = [], ""
    for each in EXPERIMENTS.values():
        if each.paper != paper:
            lines.append(paper := each.paper)
        seconds = each.seconds * max(each.replications, 1)
        needs = ", needs --file" if each.needs_file else ""
        lines.append(f"  {each.name:<9}{each.title} (about {max(seconds, 1):.0f} s{needs})")
    return "\n".join([*lines, "", "Rerun one with, for example: tsrs reproduce pw-4"])


def _chosen(names: list[str], has_file: bool) -> list[Experiment]:
    """A group leaves out the table that needs a file, unless there is one."""
    chosen: dict[str, Experiment] = {}
    for name in names:
        group = [
            each
            for each in EXPERIMENTS.values()
            if name in ("all", each.name.partition("-")[0]) and (has_file or not each.needs_file)
        ]
        if not group and name not in EXPERIMENTS:
            raise InputError(f"Unknown table {quoted(name)}. Run 'tsrs reproduce' for the list.")
        if not group and EXPERIMENTS[name].needs_file and not has_file:
            raise InputError(
                f"{name} runs on the US saving rate. {WHERE_TO_GET_IT} Then name it with --file."
            )
        chosen |= {each.name: each for each in group or [EXPERIMENTS[name]]}
    return list(chosen.values())
