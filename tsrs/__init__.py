"""How sure can one be about a statistic of a time series?

>>> import tsrs
>>> nile = tsrs.load_sample("nile_flow")
>>> tsrs.estimate(nile, "median", "cb", rng=1).value
893.5

The names in ``__all__`` are the public API. The modules below are not.
"""

from importlib import import_module
from importlib.util import find_spec
from typing import TYPE_CHECKING

from tsrs.version import __version__ as __version__

if TYPE_CHECKING:
    from tsrs.api import *  # noqa: F403
else:
    # Loaded at first use, so that the command is ready for Ctrl+C before NumPy and pandas load.
    def __getattr__(name: str) -> object:
        if name.isidentifier() and find_spec(f"tsrs.{name}"):
            return import_module(f"tsrs.{name}")
        if name == "__all__" or not name.startswith("_"):
            api = import_module("tsrs.api")
            globals().update({each: getattr(api, each) for each in ["__all__", *api.__all__]})
        if name not in globals():
            raise AttributeError(f"module 'tsrs' has no attribute {name!r}")
        return globals()[name]

    def __dir__() -> list[str]:
        return [*__getattr__("__all__"), "__version__"]
