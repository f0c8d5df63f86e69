"""Figures from results, as plain Plotly dictionaries: quick to build, and free of Plotly itself."""

from tsrs.plots.correlogram import correlogram, flat_top_window, m_against_c, partial_correlogram
from tsrs.plots.curves import error_curves
from tsrs.plots.distributions import distributions
from tsrs.plots.resamples import kept_memory, resample_origins
from tsrs.plots.series import series

__all__ = [
    "correlogram",
    "distributions",
    "error_curves",
    "flat_top_window",
    "kept_memory",
    "m_against_c",
    "partial_correlogram",
    "resample_origins",
    "series",
]
