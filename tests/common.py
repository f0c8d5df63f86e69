"""What several test files share."""

import base64
import contextlib
import io
from html.parser import HTMLParser

import numpy as np
import pandas as pd
from hypothesis import strategies as st
from scipy import signal

import tsrs
from tsrs.statistics import STATISTICS

METHODS = ["iid", "nbb", "mbb", "cb", "sb"]
JACKKNIVES = ["mbj", "m2bj", "sj"]
ALL_METHODS = [*METHODS, "tbb", "m2bb", *JACKKNIVES, "subsampling", "lpb", "sieve", "dwb", "gsbb"]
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
OF_ONE_COLUMN = [
    name for name, kind in STATISTICS.items() if not kind.is_slow and kind.n_columns == 1
]
PAIRED = ["correlation", "mean_difference", "slope"]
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


def codes(result):
    return [warning.code for warning in result.warnings]


def pair(process, n, rng, correlation=0.5):
    x, y = process.draw(2, n, np.random.default_rng(rng))
    return np.c_[x, correlation * x + np.sqrt(1 - correlation**2) * y]


HOSTILE_NAMES = ["<script>", "**a**", "$x$", "=1+1", '"); import os #']


def csv_named(name):
    """A file whose time column and only series both have that in their names."""
    days = pd.date_range("2020-01-01", periods=40, name=f"{name} day")
    return pd.DataFrame({name: NOISE.round(3)}, days).to_csv()


class Report(HTMLParser):
    """A report's tags, its text, and the files that it carries."""

    def __init__(self, content):
        super().__init__()
        self.tags, self.text, self.files, self.addresses = set(), "", {}, []
        self.feed(content)

    def handle_starttag(self, tag, attributes):
        self.tags.add(tag)
        found = dict(attributes)
        self.addresses += [found[name] for name in ("href", "src") if name in found]
        if "download" in found:
            self.files[found["download"]] = base64.b64decode(found["href"].split(",")[1]).decode()

    def handle_data(self, data):
        self.text += data

    def run_script(self):
        assert self.files["repeat.py"] in self.text
        variables = {}
        with contextlib.redirect_stdout(io.StringIO()):
            exec(self.files["repeat.py"], variables)
        return variables
