"""The tuned constants of the default, each with its reason."""

# A longer influence series is averaged into this many values. They have the same mean, and an
# autoregression of them reaches that much further back.
LONGEST_SIEVE = 2000
# Of several values, each needs a sieve of its own, so those are averaged into fewer.
LONGEST_OF_SEVERAL = 500
# A model's own value of a statistic is read off a series this many times as long as the data.
LONG_RUN = 100
# A resample that misses an outlier, or the few ones among many zeros, has next to no spread, and
# dividing by that would make the interval endless. So it gets at least this share of the data's.
LEAST_SPREAD = 0.25

# The interval widens for a slow memory from the first of these odds on it, in full from the second.
WIDENING_ODDS = (0.8, 3.2)
# Real series with memory and a moving spread mostly have a slow memory too. Over these odds on a
# moving spread, a slow memory counts as so many times likelier, for a factor of at most the last.
MOVING_ODDS, BESIDE_MOVING_SPREAD, MOST_FOR_HIDDEN = (2.0, 10.0), 8.0, 1.5
# A statistic is a level as the data's normal scores explain from the first share of its influence
# series to the second: that is 0.22 for a 5% quantile, and 0.64 for a median.
LEVEL_LIKE = (0.3, 0.55)
# The others widen over these odds on a drifting spread. They start low, since for a spread or a
# relation of real series such drift is the rule.
DRIFT_ODDS = (0.15, 0.8)
# Their margin then lies so far past that of a slow memory, whose mixture holds drifts too faint to
# have shown, but at most so many times past the sieve's.
DRIFT_OVER_SLOW, MOST_FOR_DRIFT = 1.3, 2.7
# From these odds and this factor on, the widening also enters the standard error.
CLEAR_ODDS, CLEAR_FACTOR = 2.0, 1.2
# The factor rests on a high quantile of the draws. With fewer than the first number of resamples,
# it is measured on the second.
TOO_FEW_DRAWS, ENOUGH_DRAWS = 400, 1000

# For a plain function's influence series, a longer table has its rows deleted in this many groups.
MOST_DELETIONS = 1000
# More values than this share their sieve bootstraps with those of a like memory.
MOST_SIEVES = 32

# The test of whether joins break a function draws this many series, and this many shuffles.
TRIALS, SHUFFLES = 150, 9
# Joins break it if blocks spread it this many times as widely as it really varies.
TOO_WIDE = 2
# In standard deviations: resamples that lie further from the estimate do not reproduce it.
FAR = 4
# A function jumps if its farthest 3% of draws reach this many times as far as its nearest 80%.
JUMP = 10
