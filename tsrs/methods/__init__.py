"""How a series is resampled."""

from collections.abc import Iterable
from pkgutil import resolve_name
from typing import TypeAlias

from tsrs import checks
from tsrs.errors import InputError
from tsrs.methods.auto.calibrated import CalibratedBootstrap
from tsrs.methods.auto.recommended import Cautious, Recommended
from tsrs.methods.base import Method

MethodLike: TypeAlias = str | Method

# A method that is listed here appears in the library, the command line and the pages.
_BUILT_IN = (
    "fixed_length:IIDBootstrap",
    "fixed_length:NonOverlappingBootstrap",
    "fixed_length:MovingBlockBootstrap",
    "fixed_length:CircularBootstrap",
    "stationary:StationaryBootstrap",
    "tapered:TaperedBlockBootstrap",
    "missing_blocks:MissingBlockBootstrap",
    "jackknife:BlockJackknife",
    "missing_jackknife:MissingBlockJackknife",
    "jackknife:StationaryJackknife",
    "subsampling:Subsampling",
    "linear_process:LinearProcessBootstrap",
    "linear_process:SieveBootstrap",
    "dependent_wild:DependentWildBootstrap",
    "seasonal_blocks:SeasonalBlockBootstrap",
)
METHODS: dict[str, type[Method]] = {
    kind.name: kind for kind in (resolve_name(f"{__name__}.{each}") for each in _BUILT_IN)
}
# "auto" is whatever tsrs recommends, so what it stands for may improve between releases.
METHOD_NAMES: dict[str, type[Method]] = {
    "auto": Recommended,
    **METHODS,
    "cautious": Cautious,
    "calibrated": CalibratedBootstrap,
}


def as_method(method: MethodLike) -> Method:
    """The method that a short name, a class or an instance stands for."""
    if isinstance(method, Method):
        return method
    if isinstance(method, type) and issubclass(method, Method):
        return method()
    return METHOD_NAMES[checks.one_of(method, "method", METHOD_NAMES)]()


def as_methods(methods: MethodLike | Iterable[MethodLike]) -> list[Method]:
    several = (
        methods if isinstance(methods, Iterable) and not isinstance(methods, str) else [methods]
    )
    if not (chosen := [as_method(method) for method in several]):
        raise InputError('methods is empty. Name at least one, such as ["sb", "cb"].')
    return chosen
