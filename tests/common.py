"""What several test files share."""

import numpy as np
import pytest
from hypothesis import strategies as st
from scipy import signal

import tsrs

METHODS = ["iid", "nbb", "mbb", "cb", "sb"]
JACKKNIVES = ["mbj", "m2bj", "sj"]
ALL_METHODS = [*METHODS, "tbb", "m2bb", *JACKKNIVES, "subsampling", "lpb", "sieve"]
BLOCK_METHODS = [
    tsrs.NonOverlappingBootstrap,
    tsrs.MovingBlockBootstrap,
    tsrs.CircularBootstrap,
    tsrs.StationaryBootstrap,
]
# Each statistic, with the power of the unit that it is measured in.
UNIT_POWERS = {
    "mean": 1,
    "median": 1,
    tsrs.Quantile(0.9): 1,
    "trimmed_mean": 1,
    "variance": 2,
    "std": 1,
    "autocovariance": 2,
    "autocorrelation": 0,
    tsrs.Autocorrelation(3, tuples=False): 0,
    "ar1": 0,
    "sharpe": 0,
}
SAMPLES = {
    "nile_flow": ("nile_flow", None),
    "sunspots_yearly": ("sunspots_yearly", None),
    "gdp_growth": ("us_macro_quarterly", "gdp_growth"),
    "inflation": ("us_macro_quarterly", "inflation"),
}

NOISE = np.random.default_rng(1).standard_normal(40)
AWKWARD = {
    "ten values": NOISE[:10],
    "zeros and ones": (NOISE > 1).astype(float),
    "an outlier": np.where(np.arange(40) == 7, 1e12, NOISE),
    "near 1e12": NOISE + 1e12,
    "tiny": NOISE * 1e-50,
    "huge": NOISE * 1e50,
    "a line": np.arange(40) / 10,
    "alternating": np.tile([1.0, -1.0], 20),
    "a sine": np.sin(np.arange(600) / 3),
}
# For tests of numbers, on series and settings that may well deserve a warning.
unwarned = pytest.mark.filterwarnings("ignore::tsrs.TsrsWarning")


def sample(name):
    return tsrs.load_sample(*SAMPLES[name]).to_numpy()


@st.composite
def series(draw, longest=120):
    """An AR(1) series of any persistence, up to a random walk."""
    n = draw(st.integers(10, longest))
    phi = draw(st.floats(-0.99, 1))
    noise = np.random.default_rng(draw(st.integers(0, 10**6))).standard_normal(n)
    return signal.lfilter([1], [1, -phi], noise)


def exact_error(x, method, length):
    return tsrs.tuning_curve(x, "mean", method, [length])["standard_error"].item()
