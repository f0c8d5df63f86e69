"""Where the joins of blocks break a function, the default draws whole series, or refuses."""

import numpy as np
import pytest

import tsrs

SUNSPOTS = tsrs.load_sample("sunspots_yearly")
PERSISTENT = tsrs.ARMA([0.97])


def dominant_period(x, longest=np.inf):
    power, frequencies = np.abs(np.fft.rfft(x - x.mean()))[1:], np.fft.rfftfreq(x.size)[1:]
    return 1 / frequencies[np.argmax(power * (frequencies > 1 / longest))]


def roughness(x):
    return np.diff(x).std()


def test_a_period_that_jumps_between_two_peaks_is_refused_and_its_remedy_works():
    with pytest.raises(tsrs.InputError, match=r"jumps.*search only the range"):
        tsrs.estimate(SUNSPOTS, dominant_period, rng=1)
    low, high = tsrs.estimate(SUNSPOTS, lambda x: dominant_period(x, 30), rng=1).confidence_interval
    assert 9 < low < 11 < high < 13


def test_the_error_of_a_persistent_series_roughness_is_that_of_its_shocks():
    # The changes are nearly white noise, whose standard deviation errs by σ/√(2n).
    series = (tsrs.simulate(PERSISTENT, 400, rng=seed) for seed in range(5))
    errors = [tsrs.estimate(x, roughness, n_resamples=400, rng=1).standard_error for x in series]
    assert errors == pytest.approx([1 / np.sqrt(800)] * 5, rel=0.3)


def test_the_choice_repeats_as_a_named_method_and_serves_a_table():
    table = np.column_stack([tsrs.simulate(PERSISTENT, 400, rng=seed) for seed in (1, 2)])
    table[:, 1] = table[:, 0] + table[:, 1] / 10

    def both(t):
        return np.diff(t, axis=0).std(axis=0)

    result = tsrs.estimate(table, both, n_resamples=300, rng=1)
    assert result.method == tsrs.CalibratedSieve()
    assert np.corrcoef(result.replicates.T)[0, 1] > 0.9
    again = tsrs.estimate(table, both, result.method, n_resamples=300, rng=1)
    np.testing.assert_array_equal(again.replicates, result.replicates)


def test_a_function_of_counts_sees_only_counts():
    counts = np.round(tsrs.simulate(PERSISTENT, 400, rng=1))
    seen = set()
    tsrs.estimate(counts, lambda x: seen.update(x) or roughness(x), tsrs.CalibratedSieve(), rng=1)
    assert seen == set(counts)


def test_what_neither_blocks_nor_the_model_reproduce_is_refused():
    leader, own = np.random.default_rng(1).standard_normal((2, 400))
    table = np.column_stack([leader, np.roll(leader, 9) + own / 3])
    with pytest.raises(tsrs.InputError, match="joins of blocks break it"):
        tsrs.estimate(table, lambda t: np.corrcoef(t[:-9, 0], t[9:, 1])[0, 1])


def test_blocks_stay_where_they_keep_what_a_model_would_lose():
    returns = tsrs.simulate(tsrs.GARCH(0.15, 0.8), 3000, rng=1)
    result = tsrs.estimate(returns, lambda x: np.corrcoef(x[1:] ** 2, x[:-1] ** 2)[0, 1], rng=1)
    assert isinstance(result.method, tsrs.CalibratedBootstrap)
