"""The papers' formulas as they are written: n-by-n matrices, and a loop over every position."""

import numpy as np
from scipy import linalg
from statsmodels.tsa.arima_process import arma_acovf


def autocovariances(x):
    d = x - x.mean()
    return np.correlate(d, d, "full")[len(x) - 1 :] / len(x)


def ar_fit(x, order):
    """The coefficients and the innovation variance."""
    if order == 0:
        return np.zeros(0), x.var()
    gamma = autocovariances(x)
    phi = np.linalg.solve(linalg.toeplitz(gamma[:order]), gamma[1 : order + 1])
    return phi, gamma[0] - phi @ gamma[1 : order + 1]


def ar_order(x, penalty):
    n = len(x)
    orders = range(min(int(10 * np.log10(n)), (n - 1) // 2) + 1)
    return min(orders, key=lambda p: n * np.log(ar_fit(x, p)[1]) + p * penalty)


def ar_covariance(phi, n):
    return linalg.toeplitz(arma_acovf(np.append(1, -phi), [1], n))


def interpolated(x, missing, phi, mean):
    """The conditional mean of a normal vector, by its covariance matrix."""
    sigma, known = ar_covariance(phi, len(x)), np.delete(np.arange(len(x)), missing)
    filled = x.copy()
    scores = np.linalg.solve(sigma[np.ix_(known, known)], x[known] - mean)
    filled[missing] = mean + sigma[np.ix_(missing, known)] @ scores
    return filled


def block_weights(length, weights):
    places = [(i - 0.5) / length for i in range(1, length + 1)]
    return np.array([1 if weights == "flat" else min(1, t / 0.43, (1 - t) / 0.43) for t in places])


def mean_over_ranks(values, weights, low, high):
    order = np.argsort(values)
    ends = np.cumsum(weights[order])
    overlap = np.clip(ends, low, high) - np.clip(ends - weights[order], low, high)
    return overlap @ values[order] / (high - low)


def weighted_quantile(q):
    def statistic(values, w):
        position = (w.sum() - 1) * q
        return mean_over_ranks(values, w, position, position + 1)

    return statistic


def weighted_trimmed_mean(values, w):
    cut = int(0.2 * round(w.sum(), 9))
    return mean_over_ranks(values, w, cut, w.sum() - cut)


def weighted_variance(values, w):
    return w @ (values - np.average(values, weights=w)) ** 2 / (w.sum() - 1)


def block_jackknife(size, length, weights, of_weights):
    """Equations 1 and 2 of Alonso, Peña & Romo: the leave-out values, and the standard error."""
    w, values = block_weights(length, weights), []
    for j in range(size - length + 1):
        kept = np.ones(size)
        kept[j : j + length] -= w
        values.append(of_weights(kept))
    return values, np.sqrt((size - w.sum()) ** 2 / (size * (w @ w)) * np.var(values))


def missing_block_jackknife(x, length, weights, order, of_mixture):
    """Equations 3 and 4. ``of_mixture`` gets the interpolated series and its weights."""
    n, w, phi, values = len(x), block_weights(length, weights), ar_fit(x, order)[0], []
    for j in range(n - length + 1):
        filled = interpolated(x, np.arange(j, j + length), phi, x.mean())
        values.append(of_mixture(filled, np.pad(w, (j, n - length - j))))
    return values, np.sqrt(n / (w @ w) * np.var(values))


def stationary_jackknife_of_mean(x, length):
    """Zhou and Lahiri's equation 2, averaged over independent lengths."""
    n, p = len(x), 1 / length
    longest = int(2 * length * np.log(n))
    lengths, m = range(1, longest + 1), n - longest + 1
    chances = np.array([(1 - p) ** (k - 1) * (p if k < longest else 1) for k in lengths])
    means = np.array([[np.delete(x, slice(j, j + k)).mean() for k in lengths] for j in range(m)])
    expected = means @ chances
    within = (means - expected[:, None]) ** 2 @ chances
    return np.sqrt(
        (n - length) ** 2 / (n * length) * (expected.var() + within.mean() * (1 - 1 / m))
    )


def missing_block_resample(x, starts, length, gap, order):
    kept = np.concatenate([np.roll(x, -start)[:length] for start in starts])
    is_gap = np.tile(np.arange(length + gap) >= length, len(starts))
    series = np.zeros(is_gap.size)
    series[~is_gap] = kept
    return interpolated(series, np.flatnonzero(is_gap), ar_fit(x, order)[0], kept.mean())


def kappa(t, taper):
    if t <= 1 or t >= 2 or taper == "rectangular":
        return float(t <= 1)
    if taper == "trapezoid":
        return 2 - t
    return np.exp(-1 / (2 - t)) / (np.exp(-1 / (2 - t)) + np.exp(-1 / (t - 1)))


def tapered_covariance(x, bandwidth, taper):
    n, gamma = len(x), autocovariances(x)
    weights = [kappa(h / bandwidth, taper) if bandwidth else h == 0 for h in range(n)]
    eigenvalues, vectors = np.linalg.eigh(linalg.toeplitz(gamma * weights))
    return vectors * np.maximum(eigenvalues, gamma[0] / n) @ vectors.T


def linear_process_resamples(x, bandwidth, taper, picks):
    root = np.linalg.cholesky(tapered_covariance(x, bandwidth, taper))
    white = linalg.solve_triangular(root, x - x.mean(), lower=True)
    return x.mean() + ((white - white.mean()) / white.std())[picks] @ root.T


# Whole methods, for benchmarks/dense.py to time. Whatever is the same for every position or
# resample is computed once, and ``statistic`` takes an axis.


def missing_block_jackknife_error(x, statistic, length, order):
    """Equations 4 and 15, with one inverse of the covariance matrix."""
    n = len(x)
    precision = np.linalg.inv(ar_covariance(ar_fit(x, order)[0], n))
    scores, values = precision @ (x - x.mean()), []
    for j in range(n - length + 1):
        block, filled = slice(j, j + length), x.copy()
        filled[block] -= np.linalg.solve(precision[block, block], scores[block])
        values.append(statistic(filled))
    return np.sqrt(n / length * np.var(values))


def missing_block_bootstrap_error(x, statistic, length, gap, order, count, rng):
    """With one matrix that interpolates every resample."""
    n, blocks = len(x), -(-len(x) // (length + gap))
    is_gap = np.tile(np.arange(length + gap) >= length, blocks)
    sigma = ar_covariance(ar_fit(x, order)[0], is_gap.size)
    weights = np.linalg.solve(sigma[np.ix_(~is_gap, ~is_gap)], sigma[np.ix_(~is_gap, is_gap)])
    kept = x[(rng.integers(n, size=(count, blocks, 1)) + np.arange(length)) % n].reshape(count, -1)
    mean, series = kept.mean(axis=1, keepdims=True), np.empty((count, is_gap.size))
    series[:, ~is_gap], series[:, is_gap] = kept, mean + (kept - mean) @ weights
    return statistic(series, axis=1).std(ddof=1)


def stationary_jackknife_error(x, statistic, length, rng):
    """Zhou and Lahiri's equation 2, with one random length at each position."""
    n = len(x)
    longest = int(2 * length * np.log(n))
    lengths = np.minimum(rng.geometric(1 / length, n - longest + 1), longest)
    values = [statistic(np.delete(x, slice(j, j + k))) for j, k in enumerate(lengths)]
    return np.sqrt((n - length) ** 2 / (n * length) * np.var(values))


def linear_process_error(x, statistic, bandwidth, count, rng):
    picks = rng.integers(len(x), size=(count, len(x)))
    return statistic(linear_process_resamples(x, bandwidth, "trapezoid", picks), axis=1).std(ddof=1)
