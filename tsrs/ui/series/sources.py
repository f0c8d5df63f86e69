"""From the settings to the origin of a series: a sample, a file, pasted text or a process."""

import re
from functools import cache
from typing import Any

from tsrs import checks
from tsrs.data.samples import sample_table
from tsrs.errors import InputError
from tsrs.formatting import quoted
from tsrs.preparation.recipe import Origin, Simulated, Tabular
from tsrs.processes.arma import ARMA
from tsrs.processes.base import Process
from tsrs.processes.nonlinear import GARCH, AbsoluteAR
from tsrs.processes.presets import PRESETS
from tsrs.processes.simulation import PROCESSES, checked_process
from tsrs.processes.slow import ARFIMA, FastPlusSlow
from tsrs.ui.series import files
from tsrs.ui.state import declared
from tsrs.ui.state import parameters as p
from tsrs.ui.state.setting import Setting

# Sources whose data stay in one visitor's session, and out of the URL.
PRIVATE = ("upload", "paste")

PROCESS_SETTINGS: dict[str, tuple[Setting[Any], ...]] = {
    "ar1": (p.PHI, p.INNOVATION_LAW),
    "arma": (p.AR, p.MA, p.INNOVATION_LAW),
    "absolute-ar": (p.PHI,),
    "garch": (p.ALPHA, p.BETA),
    "arfima": (p.D,),
    "fast-plus-slow": (p.FAST, p.SLOW, p.WEIGHT),
    "preset": (p.PRESET,),
}


def chosen() -> Origin | None:
    """The origin that the settings name; None while a private source has been given nothing."""
    source = p.SOURCE.get()
    if source == "simulate":
        return Simulated(process(), p.N.get(), p.DRAW.get())
    if source == "sample":
        return _sample(p.SAMPLE.get())
    if source == "file":
        if (reading := files.reading(source)) is None:
            raise InputError("This link names a shared file, but tsrs was started without one.")
        if reading.origin is None:
            raise InputError(reading.refusal)
        return reading.origin
    return files.last_readable(source)


def link_parameters() -> dict[str, str]:
    """The part of the URL that names the series, in full, so that no default can change it."""
    source = p.SOURCE.get()
    named: list[Setting[Any]] = [p.SOURCE]
    if source == "simulate":
        named += [*_process_settings(), p.DRAW]
    elif source == "sample":
        named.append(p.SAMPLE)
    if source not in PRIVATE:
        named += [each for each in (*p.READING, *p.SHAPING) if not each.is_default]
    return {each.name: each.text for each in named}


def process_parameters() -> dict[str, str]:
    """As `link_parameters`, for a page that simulates whatever the series on show is."""
    return {each.name: each.text for each in _process_settings()}


def _process_settings() -> list[Setting[Any]]:
    return [p.PROCESS, *PROCESS_SETTINGS.get(p.PROCESS.get(), ()), p.N]


def process() -> Process:
    match p.PROCESS.get():
        case "ar1":
            return ARMA([p.PHI.get()], innovations=p.INNOVATION_LAW.get())
        case "arma":
            return ARMA(_numbers(p.AR), _numbers(p.MA), innovations=p.INNOVATION_LAW.get())
        case "absolute-ar":
            return AbsoluteAR(p.PHI.get())
        case "preset":
            return PRESETS[p.PRESET.get()].process
        case "arfima":
            return ARFIMA(p.D.get())
        case "fast-plus-slow":
            return FastPlusSlow(p.FAST.get(), p.SLOW.get(), p.WEIGHT.get())
        case "garch":
            return GARCH(p.ALPHA.get(), p.BETA.get())
    return checked_process(declared.as_set(PROCESSES[p.PROCESS.get()]))


def _numbers(coefficients: Setting[str]) -> list[float]:
    typed, part = coefficients.get(), f"the {coefficients.name.upper()} part"
    if has_decimal_comma(typed):
        raise InputError(
            f"In {part}, {quoted(typed)}, a comma could be a decimal mark or could separate two "
            "coefficients. Write decimals with a point, as in 0.4, and a list with a space after "
            "each comma, as in 0, 4."
        )
    words = re.findall(r"[^\s,;\[\]]+", typed)
    return [checks.parsed(word, f"Each coefficient in {part}") for word in words]


def has_decimal_comma(typed: str) -> bool:
    """Whether a list of numbers may have been written with one."""
    return "." not in typed and bool(re.search(r"\d,\d", typed))


def seasons() -> tuple[float, ...]:
    """The periods of the seasons to remove."""
    more = [checks.parsed(word, "Each of more seasons") for word in p.MORE_SEASONS.get().split()]
    return tuple(filter(None, [p.SEASON.get(), *more]))


@cache
def _sample(name: str) -> Tabular:
    return Tabular.sample(name, sample_table(name))
