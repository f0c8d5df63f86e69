"""Several tuning curves, side by side."""

from typing import NamedTuple

import numpy as np
import pandas as pd

from tsrs.methods import Method

_LEAST_EXACT_FIRST = ("resampled", "influence", "exact")


class Curves(NamedTuple):
    """Standard error against block length, for each of several methods. There may be none."""

    by_method: dict[Method, pd.DataFrame]

    @property
    def basis(self) -> str | None:
        bases = {curve.attrs["basis"] for curve in self.by_method.values()}
        return next((basis for basis in _LEAST_EXACT_FIRST if basis in bases), None)

    @property
    def iid_error(self) -> float | None:
        """Any block bootstrap with blocks of 1 is the iid bootstrap."""
        errors = (float(curve["standard_error"].iloc[0]) for curve in self.by_method.values())
        return next(errors, None)

    @property
    def widest_error(self) -> float | None:
        errors = [float(curve["standard_error"].max()) for curve in self.by_method.values()]
        return max(errors, default=None)

    @property
    def usual_error(self) -> float | None:
        errors = [curve["standard_error"].to_numpy() for curve in self.by_method.values()]
        return float(np.median(np.concatenate(errors))) if errors else None

    def level_at_length_one(self) -> pd.DataFrame:
        """The iid bootstrap as a flat curve beside the others."""
        return next(iter(self.by_method.values())).assign(standard_error=self.iid_error)

    @property
    def titles(self) -> dict[Method, str]:
        """Each method's short name, with its gap if it has one."""
        gaps = {method: method.settings.get("gap") for method in self.by_method}
        return {m: m.name if gap is None else f"{m.name} gap {gap}" for m, gap in gaps.items()}

    def table(self) -> pd.DataFrame:
        errors = {
            title: self.by_method[method].set_index("block_length")["standard_error"]
            for method, title in self.titles.items()
        }
        return pd.DataFrame(errors).rename_axis("block_length").reset_index()
