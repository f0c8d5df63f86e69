"""From the settings to the origin of a series: a sample, a file, pasted text or a process."""

import os
import re
from functools import cache
from pathlib import Path
from typing import Any

import pandas as pd
import streamlit as st

from tsrs import checks
from tsrs.data.samples import sample_table
from tsrs.data.table import read_table
from tsrs.dependence.missing import observed
from tsrs.errors import InputError
from tsrs.paths import SERVED_FILE_VARIABLE
from tsrs.processes.arma import ARMA
from tsrs.processes.base import Process
from tsrs.processes.nonlinear import GARCH, AbsoluteAR
from tsrs.reports.recipe import Origin, Simulated, Tabular
from tsrs.ui import parameters as p
from tsrs.ui.setting import Setting

# Sources whose data stay in one visitor's session, and out of the URL.
PRIVATE = ("upload", "paste")

PROCESS_SETTINGS: dict[str, tuple[Setting[Any], ...]] = {
    "ar1": (p.PHI, p.INNOVATION_LAW),
    "arma": (p.AR, p.MA, p.INNOVATION_LAW),
    "absolute-ar": (p.PHI,),
    "garch": (p.ALPHA, p.BETA),
}


def served_file() -> str | None:
    """The path that was given to `tsrs app FILE`."""
    return os.environ.get(SERVED_FILE_VARIABLE)


def chosen() -> Origin | None:
    """The origin that the settings name; None while a private source has been given nothing."""
    source = p.SOURCE.get()
    if source == "simulate":
        return Simulated(_process(), p.N.get(), p.DRAW.get())
    if source == "sample":
        return _sample(p.SAMPLE.get())
    if source == "file":
        if path := served_file():
            return _served(path)
        raise InputError("This link names a shared file, but tsrs was started without one.")
    origin: Origin | None = st.session_state.get(f"{source} origin")
    return origin


def receive(source: str, origin: Tabular) -> None:
    """Keep a newly read upload or paste, unless none of its columns can be used."""
    table = origin.table
    if not any(_is_usable(table.frame[name]) for name in table.frame.columns):
        observed(table.series(), "omit")  # raises the reason
    st.session_state[f"{source} origin"] = origin
    for each in p.SHAPING:
        each.reset()


def _is_usable(column: "pd.Series[float]") -> bool:
    try:
        observed(column, "omit")
    except InputError:
        return False
    return True


def link_parameters() -> dict[str, str]:
    """The part of the URL that names the series, in full, so that no default can change it."""
    source = p.SOURCE.get()
    named: list[Setting[Any]] = [p.SOURCE]
    if source == "simulate":
        named += [p.PROCESS, *PROCESS_SETTINGS[p.PROCESS.get()], p.N, p.DRAW]
    elif source == "sample":
        named.append(p.SAMPLE)
    if source not in PRIVATE:
        named += [each for each in p.SHAPING if not each.is_default]
    return {each.name: each.text for each in named}


def _process() -> Process:
    match p.PROCESS.get():
        case "ar1":
            return ARMA([p.PHI.get()], innovations=p.INNOVATION_LAW.get())
        case "arma":
            return ARMA(_numbers(p.AR), _numbers(p.MA), innovations=p.INNOVATION_LAW.get())
        case "absolute-ar":
            return AbsoluteAR(p.PHI.get())
    return GARCH(p.ALPHA.get(), p.BETA.get())


def _numbers(coefficients: Setting[str]) -> list[float]:
    parts = re.findall(r"[^\s,;\[\]]+", coefficients.get())
    return [checks.parsed(part, f"Each coefficient in {coefficients.name}") for part in parts]


@cache
def _sample(name: str) -> Tabular:
    return Tabular.sample(name, sample_table(name))


@cache
def _served(path: str) -> Tabular:
    return Tabular.file(Path(path).name, read_table(path))
