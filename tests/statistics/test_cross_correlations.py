import numpy as np
import pytest
from statsmodels.tsa.stattools import ccf

import tsrs
from tsrs.methods import METHODS

X, NOISE = tsrs.ARMA([0.5]).draw(2, 303, np.random.default_rng(1))
# The second leads by three steps.
BOTH = np.column_stack([X[:-3] + NOISE[3:] / 2, X[3:]])


def test_the_values_and_their_signs_are_statsmodels():
    result = tsrs.estimate(BOTH, tsrs.CrossCorrelations(5), n_resamples=500, rng=1)
    later, earlier = (ccf(*pair, adjusted=False)[:6] for pair in (BOTH.T, BOTH.T[::-1]))
    assert list(result) == list(range(-5, 6))
    np.testing.assert_allclose(result.value, np.append(earlier[:0:-1], later))
    low, high = result.simultaneous_interval
    assert result.value.idxmax() == 3
    assert low[3] > 0.5
    assert (low <= result.confidence_interval.low).all()
    assert (high < 1).all()


def test_a_replicate_moves_as_the_correlation_of_its_pairs_does():
    method, rows = tsrs.CircularBootstrap(10), np.arange(296)
    result = tsrs.estimate(BOTH, tsrs.CrossCorrelations(4), method, n_resamples=5, rng=1)
    drawn = tsrs.resample_indices(BOTH[rows, 0], method, 5, rng=1)
    for lag in (-4, 0, 3):
        pairs = np.array([BOTH[rows + max(lag, 0), 0], BOTH[rows + max(-lag, 0), 1]])
        moves = [np.corrcoef(pairs[:, each])[0, 1] - np.corrcoef(pairs)[0, 1] for each in drawn]
        np.testing.assert_allclose(result[lag].replicates - result.value[lag], moves, atol=1e-12)


@pytest.mark.parametrize("method", [name for name, kind in METHODS.items() if kind().takes_tables])
def test_every_method_of_tables_gives_a_like_error(method):
    own, usual = (
        tsrs.estimate(BOTH, tsrs.CrossCorrelations(2), each, n_resamples=300, rng=1).standard_error
        for each in (method, "auto")
    )
    assert (own / usual).between(0.5, 1.6).all()


def test_it_keeps_the_contract():
    tsrs.testing.check_statistic(tsrs.CrossCorrelations(3))


@pytest.mark.parametrize(
    ("x", "words"),
    [
        (BOTH[:30], "a third of the series"),
        (X, "needs two columns"),
        (np.column_stack([X, np.arange(X.size) < 3]), "constant but for its first or last 12"),
    ],
)
def test_refusals(x, words):
    with pytest.raises(tsrs.InputError, match=words):
        tsrs.estimate(x, tsrs.CrossCorrelations())
