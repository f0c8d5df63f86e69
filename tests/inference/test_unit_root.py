import numpy as np
import pytest
from hypothesis import given
from scipy import signal
from statsmodels.tsa.stattools import adfuller

from tests.common import series
from tsrs.inference.diagnostics.unit_root import dickey_fuller


@pytest.mark.filterwarnings("ignore::FutureWarning")
@given(series(300).filter(lambda x: x.size >= 20))
def test_the_ratio_is_statsmodels(x):
    for y in (x, signal.lfilter([1, 0.8], [1, -0.6], x)):
        lags = round(y.size ** (1 / 3))
        assert dickey_fuller(y, lags) == pytest.approx(adfuller(y, lags, autolag="BIC")[0])


def test_of_exact_patterns_only_a_wave_returns_to_its_mean():
    t = np.arange(200) / 50
    assert dickey_fuller(np.sin(5 * t), 6) < -10
    assert not any(dickey_fuller(y, 6) < -1 for y in (t, t**2, np.exp(t), np.maximum(t, t[-2])))
