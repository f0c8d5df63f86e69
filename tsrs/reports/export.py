"""Results as JSON and CSV."""

import json
import re
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
import pandas as pd

from tsrs.dependence.correlogram import Correlogram
from tsrs.dependence.spectrum import Spectrum
from tsrs.formatting import percent, rounded
from tsrs.inference.estimate import Estimate
from tsrs.inference.result import has_several
from tsrs.methods import METHOD_NAMES, Method


def as_json(result: Any, tested: float | None = None, alternative: str = "two-sided") -> str:
    test: dict[str, object] = {}
    if tested is not None:
        p = np.asarray(result.p_value(tested, alternative)).tolist()
        test = {"tested": tested, "p_value": p}
        if alternative != "two-sided":
            test["alternative"] = alternative
        if has_several(result):
            test["adjusted_p_value"] = result.adjusted_p_values(tested, alternative).tolist()
    return json.dumps(result.to_dict() | test, indent=2, allow_nan=False)


def as_csv(frame: pd.DataFrame) -> str:
    """The frame as CSV. Its column names and labels are users' text, and none becomes a formula."""
    if list(frame.columns[:1]) == ["label"] and frame.iloc[:, 0].dtype.kind == "O":
        frame = frame.assign(label=frame.iloc[:, 0].map(_as_text))
    return frame.to_csv(index=False, header=[_as_text(str(name)) for name in frame])


def _as_text(name: str) -> str:
    """A spreadsheet that splits at semicolons or tabs finds a new cell after each of those."""
    return re.sub(r"(^|[;\t\r\n])(?=[\s\"]*[=+@-])", r"\1'", name)


def results_as_text(results: Sequence[Estimate]) -> pd.DataFrame:
    """For reading: rounded alike, with each method's name spelled out."""
    error = min(result.standard_error for result in results)
    return pd.DataFrame(
        {
            "Method": result.method.abbreviation,
            "Name and settings": result.method.label,
            "Standard error": rounded(result.standard_error, error),
            f"{percent(result.confidence_level)} interval": " to ".join(
                rounded(end, error) for end in result.confidence_interval
            ),
            "Kind of interval": result.interval,
        }
        for result in results
    )


def study_as_text(table: pd.DataFrame) -> pd.DataFrame:
    """For reading: each figure ± its Monte Carlo error, and variances as shares of the true one."""

    def shares(name: str, power: int = 0) -> list[str]:
        unit = table["true_variance"] ** power
        pairs = zip(table[name] / unit, table[f"{name}_se"] / unit, strict=True)
        return [f"{value:z.1%} ± {error:.1%}" for value, error in pairs]

    def named(name: str, settings: Mapping[str, object]) -> str:
        given = (f"{value}" for value in settings.values() if value is not None)
        return " ".join([METHOD_NAMES[name].abbreviation, *given])

    lengths = zip(table["mean_length"], table["mean_length_se"], strict=True)
    return pd.DataFrame(
        {
            "Method": list(map(named, table["method"], table["settings"])),
            "Coverage": shares("coverage"),
            "Mean length": [f"{rounded(value)} ± {error:.2g}" for value, error in lengths],
            "Relative bias": shares("bias", 1),
            "Relative variance": shares("variance", 2),
            "Relative MSE": shares("mse", 2),
        }
    )


def series_table(columns: "Sequence[pd.Series[float]]", names: Sequence[str]) -> pd.DataFrame:
    index = columns[0].index
    table = pd.DataFrame({place: each.array for place, each in enumerate(columns)}, index)
    table.columns = pd.Index(list(names))
    return table.rename_axis(str(index.name or "position")).reset_index(allow_duplicates=True)


def correlogram_table(reading: Correlogram, lags: int) -> pd.DataFrame:
    acf = reading.acf[: lags + 1]
    return pd.DataFrame({"lag": range(acf.size), "autocorrelation": acf, "band": reading.band})


def replicates_table(results: Sequence[Estimate]) -> pd.DataFrame:
    return pd.DataFrame({result.method.name: pd.Series(result.replicates) for result in results})


def leave_out_table(results: Sequence[Estimate]) -> pd.DataFrame:
    table = pd.DataFrame({r.method.name: pd.Series(r.leave_out_values) for r in results})
    return table.set_axis(table.index + 1).rename_axis("position").reset_index()


def spectra_table(spectra: Mapping[Method, Spectrum]) -> pd.DataFrame:
    return pd.concat(
        pd.DataFrame({"method": method.name, "frequency": frequencies, "power": power})
        for method, (frequencies, power) in spectra.items()
    )
