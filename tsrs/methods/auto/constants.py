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
WIDENING_ODDS = (0.8, 3.0)
# From these odds and this factor on, the widening also enters the standard error, and warns.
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
