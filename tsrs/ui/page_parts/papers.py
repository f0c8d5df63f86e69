"""The controls of the papers page, and the rerun that its button starts."""

import re
from contextlib import nullcontext
from dataclasses import dataclass
from typing import Any

import pandas as pd
import streamlit as st

from tsrs import progress
from tsrs.data.table import read_series
from tsrs.errors import InputError
from tsrs.formatting import capitalized, quoted
from tsrs.plots.papers import against_block_length, beside_published
from tsrs.plots.style import Figure
from tsrs.studies.papers import EXPERIMENTS, running, summary
from tsrs.studies.papers.experiment import Experiment
from tsrs.studies.papers.saving_rate import WHERE_TO_GET_IT, monthly_changes
from tsrs.ui.elements import text, widgets
from tsrs.ui.runtime import pacing
from tsrs.ui.runtime.cache import cached
from tsrs.ui.state import parameters as p

_USUAL_SECONDS, _MOST_SECONDS = 6, 120
_ROUND_COUNTS = (20, 50, 100, 200, 300, 500, 800, 1000, 2000, 5000, 10_000)


@dataclass(frozen=True)
class Choice:
    """What the visitor has asked for. ``upload`` is the name and the content of a file."""

    table: str
    replications: int | None
    seed: int
    upload: tuple[str, bytes] | None

    @property
    def experiment(self) -> Experiment:
        return EXPERIMENTS[self.table]


def controls() -> tuple[Choice, str, bool]:
    """The choice, the quantity to draw, and whether the button was pressed."""
    experiment = EXPERIMENTS[p.TABLE.get()]
    columns = st.columns([2.3, 3.9, 2.1, 1.5, 1.1], vertical_alignment="bottom")
    with columns[0]:
        _paper_and_table(experiment, columns[1])
    with columns[2]:
        quantity = _quantity(experiment)
    with columns[3]:
        replications = _replications(experiment)
    with st.sidebar:
        seed = widgets.number("Seed", p.SEED, 1)
    # Always present, so that the chart below keeps its place.
    with st.container():
        upload = _upload() if experiment.needs_file else None
        if replications and (p.REPLICATIONS.get() or 0) > replications:
            st.caption(
                f"To finish within minutes, the page stops at {replications:,} replications of "
                "this table. `tsrs reproduce` goes further."
            )
    lacks_file = experiment.needs_file and upload is None
    pressed = columns[4].button("Rerun", type="primary", width="stretch", disabled=lacks_file)
    return Choice(experiment.name, replications, seed, upload), quantity, pressed


def cells(chosen: Choice, pressed: bool) -> pd.DataFrame:
    """The visitor's latest rerun of this table if it fits the choice, or else the paper's half."""
    finished: dict[str, tuple[Choice, pd.DataFrame]] = st.session_state.setdefault("reruns", {})
    state = st.session_state
    if pressed:
        state["rerun"] = chosen, []
    # Any click ends a run of the page. The rerun then goes on, unless its settings have changed.
    if "rerun" in state:
        asked, parts = state["rerun"]
        if asked == chosen:
            finished[chosen.table] = chosen, _rerun(chosen, parts)
        del state["rerun"]
    if chosen.table in finished and finished[chosen.table][0] == chosen:
        return finished[chosen.table][1]
    return _published(chosen.table)


def _rerun(chosen: Choice, parts: list[pd.DataFrame]) -> pd.DataFrame:
    """``parts`` has the cells of each case that is done, and gets those of the others."""
    pacing.in_the_background(capped_elsewhere=True)
    experiment = chosen.experiment
    series = None if chosen.upload is None else read_series(chosen.upload[1])
    cases, count = running.cases_of(experiment, series), chosen.replications or 1
    with (
        pacing.doing(f"Rerunning {experiment.name}", count * len(cases)) as advance,
        progress.shown_by(lambda title, total: nullcontext(advance)),
    ):
        advance(count * len(parts))
        for case in cases[len(parts) :]:
            parts.append(running.rerun_cases(experiment, [case], count, chosen.seed))
    return pd.concat(parts, ignore_index=True)


def shown(chosen: Choice, found: pd.DataFrame, quantity: str) -> tuple[Figure, pd.DataFrame]:
    """One quantity, as a figure and as text."""
    if "ours" in found:
        return _shown(chosen.experiment, found, quantity)
    return _shown_as_published(chosen.table, quantity)


def _shown(
    experiment: Experiment, found: pd.DataFrame, quantity: str
) -> tuple[Figure, pd.DataFrame]:
    own = found[found["quantity"] == quantity]
    picture = against_block_length if experiment.is_graph else beside_published
    return picture(own), summary.as_text(own)


@cached("Reading the table")
def _shown_as_published(table: str, quantity: str) -> tuple[Figure, pd.DataFrame]:
    return _shown(EXPERIMENTS[table], _published(table), quantity)


def invitation(chosen: Choice) -> str:
    if chosen.experiment.needs_file and chosen.upload is None:
        return "To rerun this table, upload the data."
    seconds = max(round(chosen.experiment.seconds * (chosen.replications or 1)), 1)
    return f"Press **Rerun** to add our figures. It takes about {seconds} s."


@cached("Reading the table")
def _published(table: str) -> pd.DataFrame:
    return running.before_rerun(EXPERIMENTS[table])


def _paper_and_table(experiment: Experiment, beside: Any) -> None:
    """The table's name tells the paper, so only it is a setting."""
    first_tables: dict[str, str] = {}
    for each in EXPERIMENTS.values():
        first_tables.setdefault(each.paper, each.name)
    papers = {table: paper for paper, table in first_tables.items()}
    widgets.select_among("Paper", p.TABLE, papers, first_tables[experiment.paper])
    titles = {
        name: each.title for name, each in EXPERIMENTS.items() if each.paper == experiment.paper
    }
    with beside:
        widgets.select_among("Table", p.TABLE, titles, experiment.name)


def _quantity(experiment: Experiment) -> str:
    names = {
        re.sub("[^a-z0-9]+", "-", name.lower().replace("∞", "max")).strip("-"): name
        for name in _published(experiment.name)["quantity"]
    }
    shown = p.QUANTITY.get() if p.QUANTITY.get() in names else next(iter(names))
    titles = {key: capitalized(name) for key, name in names.items()}
    widgets.select_among("Quantity", p.QUANTITY, titles, shown)
    return str(names[shown])


def _replications(experiment: Experiment) -> int | None:
    if not experiment.is_simulated:
        st.text_input("Replications", "not simulated", disabled=True)
        return None

    def done_within(seconds: float) -> int:
        fitting = [count for count in _ROUND_COUNTS if count * experiment.seconds <= seconds]
        return max(fitting, default=running.FEWEST_REPLICATIONS)

    most = done_within(_MOST_SECONDS)
    usual = min(done_within(_USUAL_SECONDS), experiment.replications)
    count = min(p.REPLICATIONS.get() or usual, most)
    hint = f"Series for each model and length. The paper has {experiment.replications:,}."
    widgets.automatic_number("Replications", p.REPLICATIONS, count, most, step=10, help=hint)
    return count


def _upload() -> tuple[str, bytes] | None:
    def keep(file: tuple[str, bytes] | None) -> None:
        st.session_state["saving rate"] = file

    file: tuple[str, bytes] | None = st.session_state.get("saving rate")
    widgets.upload(WHERE_TO_GET_IT, "saving rate", file[0] if file else None, keep)
    if file is None:
        return None
    name, content = file
    try:
        monthly_changes(read_series(content))
    except InputError as error:
        text.error(f"Could not use {quoted(name)}. {error}")
        return None
    return file


def code(chosen: Choice) -> str:
    lines, arguments = [], [quoted(chosen.table)]
    if chosen.replications:
        arguments.append(f"replications={chosen.replications}")
    arguments.append(f"rng={chosen.seed}")
    if chosen.experiment.needs_file:
        name = chosen.upload[0] if chosen.upload else "PSAVERT.csv"
        lines.append(f"rate = tsrs.read_series({name!r})")
        arguments.append("series=rate")
    lines += [f"cells = tsrs.reproduce({', '.join(arguments)})", "print(cells.to_string())"]
    return "\n".join(lines)


def caption(chosen: Choice, is_rerun: bool) -> str:
    experiment = chosen.experiment
    said = f"{experiment.paper}: {experiment.title}."
    if is_rerun and chosen.replications:
        said += f" Rerun by tsrs with {chosen.replications:,} replications, seed {chosen.seed}."
    return said
