"""Standard errors at l = 8 on four samples, from an independent dense implementation."""

import math

import pytest

import tsrs
from tests.common import SAMPLES, exact_error, sample


def error(method, statistic="mean", **settings):
    return lambda x: tsrs.estimate(x, statistic, method, rng=1, **settings).standard_error


ROWS = {
    "m, natural logarithm": (lambda x: tsrs.tapered_covariance(x).bandwidth, [1, 38, 0, 9]),
    "order by BIC": (lambda x: tsrs.estimate(x, method="m2bj").method.order, [1, 9, 2, 3]),
    "MBJ": (error(tsrs.BlockJackknife(8)), [30.8172, 3.512, 0.338285, 0.509442]),
    "MBJ, median": (error(tsrs.BlockJackknife(8), "median"), [53.8538, 2.91438, 0.199492, 0.45889]),
    "M²BJ": (error(tsrs.MissingBlockJackknife(8)), [26.1757, 2.05962, 0.338802, 0.274591]),
    "M²BJ, median": (
        error(tsrs.MissingBlockJackknife(8), "median"),
        [32.9737, 1.6417, 0.272988, 0.394468],
    ),
    "SJ": (error(tsrs.StationaryJackknife(8)), [37.5248, 3.3104, 0.346313, 0.729319]),
    "LPB, trapezoid": (lambda x: exact_error(x, "lpb", 8), [43.6077, 4.85046, 0.333204, 0.745822]),
    "LPB, rectangular": (
        lambda x: exact_error(x, tsrs.LinearProcessBootstrap(taper="rectangular"), 8),
        [40.0664, 2.80552, 0.34584, 0.677033],
    ),
}


@pytest.mark.parametrize("row", ROWS)
@pytest.mark.slow
def test_the_exact_rows(row):
    compute, expected = ROWS[row]
    assert [compute(sample(name)) for name in SAMPLES] == pytest.approx(expected, rel=1e-5)


def test_m2bb_within_the_monte_carlo_error_of_the_reference():
    method = tsrs.MissingBlockBootstrap(gap=2)
    errors = [exact_error(sample(name), method, 8) for name in SAMPLES]
    assert errors == pytest.approx([33.8, 3.57, 0.369, 0.563], rel=3 / math.sqrt(2 * 20_000))
