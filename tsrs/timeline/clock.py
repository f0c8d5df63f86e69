"""From an index of times to plain ticks that can be subtracted, and back."""

from datetime import tzinfo
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from tsrs.timeline.calendar import HOUR, Calendar, Ticks
from tsrs.timeline.times import Times


class Clock(NamedTuple):
    """Times that never run back, on the clock on which their steps are even.

    Hours are even in UTC, and days on the local clock.
    """

    ticks: Ticks
    # Where the ticks are in UTC, the zone that the times are in.
    zone: tzinfo | None = None

    @classmethod
    def of(cls, times: Times) -> "Clock":
        """Of times that are in order."""
        if isinstance(times, pd.TimedeltaIndex):
            return cls(np.datetime64(0, "s") + _roomy(times.to_numpy()))
        if not isinstance(times, pd.DatetimeIndex):
            return cls(times.to_numpy(np.int64 if times.dtype.kind in "iu" else float))
        if times.tz is not None and not times.tz_localize(None).is_normalized:
            in_utc = _roomy(times.tz_convert(None).to_numpy())
            steps = np.diff(np.unique(in_utc))
            if not steps.size or np.median(steps) <= HOUR or not (steps % steps.min()).any():
                return cls(in_utc, times.tz)
        return cls(np.maximum.accumulate(_roomy(times.tz_localize(None).to_numpy())))

    @property
    def distinct(self) -> Ticks:
        is_new = self.ticks[1:] > self.ticks[:-1]
        return self.ticks if is_new.all() else self.ticks[np.append(True, is_new)]

    def calendar(self) -> Calendar:
        return Calendar.of(self.distinct, self.zone)

    def like(self, times: Times, ticks: Ticks) -> Times:
        """The way back, for any ticks."""
        index: Any = pd.Index(ticks, name=times.name)
        if isinstance(times, pd.TimedeltaIndex):
            return pd.TimedeltaIndex(ticks - np.datetime64(0, "s")).rename(times.name)
        if self.zone is not None:
            index = index.tz_localize("UTC").tz_convert(self.zone)
        return index  # type: ignore[no-any-return]


def _roomy(values: Ticks) -> Ticks:
    """In microseconds, unless finer digits matter: nanoseconds cannot span over 292 years."""
    ticks = values.view(np.int64)
    is_fine = np.datetime_data(values.dtype)[0] == "ns" and (ticks % 1000).any()
    if is_fine and int(ticks[-1]) - int(ticks[0]) < 2**63:
        return values
    return values.astype(f"{values.dtype.kind}8[us]", copy=False)
