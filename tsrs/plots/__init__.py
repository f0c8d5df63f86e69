"""Figures from results, as plain Plotly dictionaries: quick to build, and free of Plotly itself."""

from tsrs.plots.correlogram import (
    correlogram,
    flat_top_window,
    m_against_c,
    partial_correlogram,
    with_intervals,
)
from tsrs.plots.curves import Choice, error_curves, points_of
from tsrs.plots.distributions import distributions
from tsrs.plots.draws import data_and_resample, growing_histogram, inclusion_counts
from tsrs.plots.forest import forest
from tsrs.plots.jackknife import edited_block, leave_out_values
from tsrs.plots.linear_process import (
    covariance_corner,
    eigenvalues,
    rebuilt_series,
    spectra,
    tapered_autocovariances,
)
from tsrs.plots.memory import scenarios
from tsrs.plots.missing_blocks import error_map, joins
from tsrs.plots.placeholders import blank, covered
from tsrs.plots.resamples import kept_memory, resample_origins
from tsrs.plots.series import series
from tsrs.plots.studies import (
    coverage,
    hits_and_misses,
    relative_efficiency,
    tradeoff,
    tradeoff_top,
)
from tsrs.plots.style import Figure
