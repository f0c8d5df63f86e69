"""Results as JSON and CSV."""

import json
from collections.abc import Mapping, Sequence
from dataclasses import asdict

import pandas as pd

from tsrs.dependence.correlogram import Correlogram
from tsrs.dependence.spectrum import Spectrum
from tsrs.inference.result import Estimate
from tsrs.methods import Method

_FORMULA_STARTS = ("=", "+", "-", "@", "\t", "\r")


def as_json(result: Estimate) -> str:
    return json.dumps(
        {
            "n": result.n,
            "statistic": result.statistic.label,
            "value": result.value,
            "standard_error": result.standard_error,
            "confidence_interval": list(result.confidence_interval),
            "confidence_level": result.confidence_level,
            "interval": result.interval,
            "method": result.method.name,
            "settings": result.method.settings,
            "n_resamples": result.n_resamples,
            "seed": result.seed,
            "warnings": [asdict(caveat) for caveat in result.warnings],
        },
        indent=2,
        allow_nan=False,
    )


def as_csv(frame: pd.DataFrame) -> str:
    """The frame as CSV. Only its column names can be users' text, and none becomes a formula."""
    names = [f"'{name}" if str(name).startswith(_FORMULA_STARTS) else name for name in frame]
    return frame.to_csv(index=False, header=[str(name) for name in names])


def series_table(x: "pd.Series[float]", quantity: str) -> pd.DataFrame:
    time = str(x.index.name or "position")
    return x.rename(quantity).rename_axis(time).reset_index(allow_duplicates=True)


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
