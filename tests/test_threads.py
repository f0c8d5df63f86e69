import numpy as np
import pytest
from threadpoolctl import threadpool_info, threadpool_limits

import tsrs
from tsrs.questions.forecast.mixture import Mixture
from tsrs.threads import one_thread


def blas_threads():
    return {each["num_threads"] for each in threadpool_info() if each["user_api"] == "blas"}


@pytest.fixture(autouse=True)
def two_threads():
    with threadpool_limits(2):
        yield


@pytest.mark.parametrize("ask", [tsrs.forecast, lambda x: tsrs.backtest(x, origins=2)])
def test_a_forecast_fits_on_one_thread_and_gives_the_others_back(ask, monkeypatch):
    before, seen, fit = blas_threads(), [], Mixture.of
    monkeypatch.setattr(Mixture, "of", lambda *given: seen.append(blas_threads()) or fit(*given))
    ask(np.random.default_rng(1).normal(size=80))
    assert seen
    assert all(each <= {1} for each in seen)
    assert blas_threads() == before


def test_the_last_of_two_overlapping_callers_lifts_the_limit():
    before, first, second = blas_threads(), one_thread(), one_thread()
    first.__enter__()
    second.__enter__()
    first.__exit__(None, None, None)
    assert blas_threads() <= {1}
    second.__exit__(None, None, None)
    assert blas_threads() == before


def test_a_refusal_gives_the_threads_back():
    before = blas_threads()
    with pytest.raises(tsrs.InputError):
        tsrs.estimate([1.0, np.nan])
    assert blas_threads() == before
