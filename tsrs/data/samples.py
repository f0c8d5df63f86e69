"""The real series that ship with tsrs. sample_data/SOURCES.md credits them."""

from typing import NamedTuple

import pandas as pd

from tsrs import checks
from tsrs.data.result import Table
from tsrs.data.table import read_table
from tsrs.paths import APP_ROOT


class Sample(NamedTuple):
    """How the pages introduce a sample."""

    title: str
    description: str


SAMPLES = {
    "nile_flow": Sample(
        "Nile flow, yearly",
        "Flow at Aswan in 10⁸ m³ a year. The level drops near 1898.",
    ),
    "sunspots_yearly": Sample(
        "Sunspots, yearly",
        "An uneven cycle of about 11 years. Source: NOAA.",
    ),
    "us_macro_quarterly": Sample(
        "US economy, quarterly",
        "Growth forgets quickly; inflation and unemployment persist. Source: FRED.",
    ),
    "mauna_loa_co2_weekly": Sample(
        "CO₂ at Mauna Loa, weekly",
        "Parts per million, with a trend, a season and gaps. Source: Scripps.",
    ),
    "nino12_sst_monthly": Sample(
        "Niño 1+2 sea temperature, monthly",
        "In °C: a strong season, with El Niño spikes. Source: NOAA.",
    ),
    "wti_oil_daily": Sample(
        "WTI oil price, daily",
        "Dollars a barrel. The price wanders, so try its log returns. Source: US EIA.",
    ),
}


def sample_table(name: str) -> Table:
    return read_table(APP_ROOT / "sample_data" / f"{checks.one_of(name, 'sample', SAMPLES)}.csv")


def load_sample(name: str, column: str | None = None) -> "pd.Series[float]":
    """Load one of the real series that ship with tsrs.

    Parameters
    ----------
    name : str
        "nile_flow", "sunspots_yearly", "us_macro_quarterly", "nino12_sst_monthly",
        "mauna_loa_co2_weekly" or "wti_oil_daily". The last two have gaps.
    column : str, optional
        For "us_macro_quarterly": "gdp_growth" (the default), "inflation", "unemployment_rate" or
        "unemployment_change".

    Returns
    -------
    pandas.Series
        Floats indexed by date, oldest first, with gaps as NaN.

    Examples
    --------
    >>> import tsrs
    >>> nile = tsrs.load_sample("nile_flow")
    >>> nile.size, nile.index[0].year
    (100, 1871)
    """
    return sample_table(name).series(column)
