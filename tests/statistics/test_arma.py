import contextlib

import numpy as np
import pytest
from statsmodels.tsa.arima.model import ARIMA

import tsrs
from tsrs import progress

X = tsrs.simulate(tsrs.ARMA([0.7], [0.4], mean=10), n=300, rng=1)


def value(x, statistic):
    return tsrs.estimate(x, statistic, "cb", n_resamples=2, rng=1).value


@pytest.mark.parametrize(
    ("order", "term", "place"),
    [((1, 1), None, 1), ((1, 1), "ma", 2), ((2, 1), "ar2", 2), ((0, 0, 2), "ma.L2", 2)],
)
@pytest.mark.filterwarnings("ignore::UserWarning")
@pytest.mark.slow
def test_the_value_is_statsmodels_fit_in_any_unit(order, term, place):
    expected = ARIMA(X, order=(order[0], 0, order[-1])).fit().params[place]
    statistic = tsrs.ArmaCoefficient(order, term)
    assert value(X, statistic) == pytest.approx(expected, abs=2e-3)
    assert value(1e-7 * X, statistic) == pytest.approx(value(X, statistic), abs=1e-6)


@pytest.mark.slow
def test_the_sieves_error_is_the_asymptotic_one():
    result = tsrs.estimate(X, tsrs.ArmaCoefficient((1, 0)), "sieve", n_resamples=100, rng=1)
    # 100 resamples leave a noise of 7%.
    assert result.standard_error == pytest.approx(np.sqrt((1 - result.value**2) / 300), rel=0.3)


@pytest.mark.parametrize(("method", "fits"), [("sb", 7), (tsrs.BlockJackknife(20), 21)])
def test_each_fit_is_a_step_of_progress(method, fits):
    totals, steps = [], []

    @contextlib.contextmanager
    def bar(title, total):
        totals.append(total)
        yield steps.append

    with progress.shown_by(bar):
        tsrs.estimate(X[:40], tsrs.ArmaCoefficient((1, 0)), method, n_resamples=7, rng=1)
    assert totals == [fits]
    assert steps == [1] * fits


def failing(monkeypatch, fails):
    fit = ARIMA.fit

    def fit_or_fail(model, *arguments, **settings):
        if fails(model.endog[:, 0]):
            raise np.linalg.LinAlgError
        return fit(model, *arguments, **settings)

    monkeypatch.setattr(ARIMA, "fit", fit_or_fail)


def test_failed_fits_are_left_out_and_counted(monkeypatch):
    x, method = X - X.mean(), tsrs.CircularBootstrap(10)
    resamples = tsrs.resample(x, method, 20, rng=1)
    highest_early = resamples.argmax(axis=1) < 30
    assert x.argmax() >= 30
    failing(monkeypatch, lambda values: values.argmax() < 30)
    with pytest.warns(tsrs.TsrsWarning, match=f"failed to converge on {highest_early.sum()} of 20"):
        result = tsrs.estimate(x, "arma", method, n_resamples=20, diagnose=False, rng=1)
    assert [warning.code for warning in result.warnings] == ["failed_fits"]
    assert result.replicates.size == 20 - highest_early.sum()


def test_a_fit_that_fails_on_the_series_is_an_error(monkeypatch):
    failing(monkeypatch, lambda values: True)
    with pytest.raises(tsrs.InputError, match="failed to converge on the series itself"):
        tsrs.estimate(X, "arma")
