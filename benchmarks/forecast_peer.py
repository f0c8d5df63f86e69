"""statsforecast's AutoETS, for `forecasts.py`. It needs pandas 2, so it runs in another Python.

It reads a list of [values, period, steps] as JSON, and writes [value, low, high, seconds] of each.
"""

import json
import sys
import time
import warnings

import numpy as np
from statsforecast.models import AutoETS

if __name__ == "__main__":
    warnings.simplefilter("ignore")
    found = []
    for values, period, steps in json.load(sys.stdin):
        start = time.process_time()
        fan = AutoETS(season_length=period).forecast(np.array(values), steps, level=[95])
        rows = [np.asarray(fan[name]).tolist() for name in ("mean", "lo-95", "hi-95")]
        found.append([*rows, time.process_time() - start])
    json.dump(found, sys.stdout)
