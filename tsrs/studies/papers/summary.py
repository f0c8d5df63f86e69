"""A rerun for reading: as a sentence, as a table, and as counts of the cells that agree."""

from typing import Any

import pandas as pd

from tsrs.methods import METHODS
from tsrs.studies.papers.experiment import Experiment
from tsrs.studies.papers.verdicts import AGREES, DIFFERS, NOT_PRINTED

_CLOSE = 0.1


def sentence(experiment: Experiment, cells: pd.DataFrame) -> str:
    if experiment.is_graph:
        return _about_graph(cells)
    agreeing, count = int(cells["verdict"].eq(AGREES).sum()), int(cells["replications"].iloc[0])
    within = "Monte Carlo error" if experiment.replications else "rounding"
    verb = "agrees" if agreeing == 1 else "agree"
    said = [f"In the whole table, {agreeing} of {len(cells)} figures {verb} within {within}."]
    if agreeing < len(cells):
        misses = cells[cells["verdict"] == DIFFERS]
        distance = (misses["ours"] - misses["published"]).abs() / misses["allowance"]
        worst = misses.to_dict("records")[int(distance.argmax())]
        said.append(
            f"The clearest miss is {worst['method']}, {worst['quantity']}, for {worst['model']} at "
            f"n = {worst['n']}: {_printed(worst)} in the paper, {_ours(worst)} here."
        )
    if 5 * count <= experiment.replications:
        said.append(
            f"With {count:,} replications to the paper's {experiment.replications:,}, a small "
            "difference would not show."
        )
    return " ".join(said)


def _about_graph(cells: pd.DataFrame) -> str:
    is_close = (cells["ours"] / cells["truth"] - 1).abs() <= _CLOSE
    tallies = [
        f"{own.sum()} of {own.size} for {method}"
        for method, own in is_close.groupby(cells["method"], sort=False)
    ]
    return (
        f"Averaged over {cells['replications'].iloc[0]:,} series, the points within {_CLOSE:.0%} "
        f"of the truth are {', '.join(tallies)}. Of all {len(cells)} points, "
        f"{(cells['ours'] < cells['truth']).sum()} lie below it."
    )


def abbreviations(cells: pd.DataFrame) -> str:
    """The table's methods, spelled out."""
    titles = {kind.abbreviation: kind.title for kind in METHODS.values()}
    used = [name for name in dict.fromkeys(cells["method"]) if name in titles and name.isupper()]
    return " ".join(f"{name}: {titles[name]}." for name in used)


def shares(cells: pd.DataFrame) -> pd.DataFrame:
    """For each method and quantity, how many of the printed figures agree."""
    printed = cells[cells["verdict"] != NOT_PRINTED]
    agrees = printed["verdict"].eq(AGREES).groupby([printed["method"], printed["quantity"]])
    counts = agrees.agg(["sum", "size"]).reset_index()
    counts.columns = pd.Index(["Method", "Quantity", "Agree", "Of"])
    return counts


def as_text(cells: pd.DataFrame) -> pd.DataFrame:
    """Rounded, and without the columns that this table has no use for."""
    rows = []
    for cell in cells.to_dict("records"):
        row = {"Model": cell["model"], "n": str(cell["n"]), "Method": cell["method"]}
        row["Block"] = "" if pd.isna(cell["block_length"]) else str(cell["block_length"])
        row["Quantity"] = cell["quantity"]
        is_printed = pd.notna(cell["published"])
        row |= {"Published": _printed(cell)} if is_printed else {"Truth": f"{cell['truth']:.3f}"}
        if "ours" in cell:
            row["Ours"] = _ours(cell)
            row["Monte Carlo error"] = f"{cell['error']:.{cell['decimals'] + 1}f}"
            row["Verdict"] = cell["verdict"] if is_printed else ""
        rows.append(row)
    table = pd.DataFrame(rows)
    return table.loc[:, table.ne("").any()]


def _printed(cell: dict[Any, Any]) -> str:
    return f"{cell['published']:.{cell['decimals']}f}"


def _ours(cell: dict[Any, Any]) -> str:
    return f"{cell['ours']:z.{cell['decimals'] + 1}f}"
