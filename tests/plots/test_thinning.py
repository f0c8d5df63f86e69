import numpy as np
from hypothesis import given
from hypothesis import strategies as st

from tsrs.plots.thinning import peaks


@given(st.integers(10, 3000), st.integers(4, 200), st.integers(0, 1000))
def test_thinning_keeps_the_extremes_and_the_ends(n, most, seed):
    x = np.random.default_rng(seed).standard_normal(n)
    x[n // 3 : n // 2] = np.nan
    kept = peaks(x, most)
    assert {0, n - 1, np.nanargmin(x), np.nanargmax(x)} <= set(kept) <= set(range(n))
    assert kept.size <= most + 3
    assert (np.diff(kept) > 0).all()
