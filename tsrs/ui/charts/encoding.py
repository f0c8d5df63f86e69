"""Figures as JSON."""

import numpy as np
import orjson
import pandas as pd


def as_json(value: object) -> bytes:
    """Ten times as quick as Plotly's own encoder. NaN becomes null, which lifts the pen."""
    return orjson.dumps(value, _plain, orjson.OPT_SERIALIZE_NUMPY)


def _plain(value: object) -> object:
    """What orjson does not take: pandas' objects, and arrays with strides or of objects."""
    if isinstance(value, pd.Timestamp):
        return value.isoformat()
    array = np.asarray(value)
    return array.astype(str).tolist() if array.dtype.kind in "Mm" else array.tolist()
