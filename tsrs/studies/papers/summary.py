"""A rerun for reading: as a sentence, as a table, and as counts of the cells that agree."""

from typing import Any

import pandas as pd

from tsrs.formatting import counted
from tsrs.methods import METHODS
from tsrs.studies.papers.experiment import Experiment
from tsrs.studies.papers.verdicts import AGREES, DIFFERS, NOT_PRINTED


def sentence(experiment: Experiment, cells: pd.DataFrame) -> str:
    if experiment.is_graph:
        return _about_graph(cells)
    agreeing, count = int(cells["verdict"].eq(AGREES).sum()), int(cells["replications"].iloc[0])
    within = "Monte Carlo error" if experiment.replications else "rounding"
    verb = "agrees" if agreeing == 1 else "agree"
    said = [f"{agreeing} of the table's {len(cells)} figures {verb} with ours, within {within}."]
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
    cells = cells.assign(off=cells["ours"] / cells["truth"] - 1)
    worst = cells.to_dict("records")[int(cells["off"].abs().argmax())]
    low, replications = int((cells["off"] < 0).sum()), int(cells["replications"].iloc[0])
    return (
        f"Averaged over {replications:,} series, {low} of the {counted(len(cells), 'estimate')} "
        f"fall short of the truth. The furthest from it is {worst['method']} with blocks of "
        f"{worst['block_length']} on {worst['model']}, {abs(worst['off']):.0%} too "
        f"{'low' if worst['off'] < 0 else 'high'}."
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
            row |= {"Ours": _ours(cell), "Error": f"{cell['error']:.{cell['decimals'] + 1}f}"}
            row["Verdict"] = cell["verdict"] if is_printed else ""
        rows.append(row)
    table = pd.DataFrame(rows)
    return table.loc[:, table.ne("").any()]


def _printed(cell: dict[Any, Any]) -> str:
    return f"{cell['published']:.{cell['decimals']}f}"


def _ours(cell: dict[Any, Any]) -> str:
    return f"{cell['ours']:z.{cell['decimals'] + 1}f}"
