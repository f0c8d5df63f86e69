"""Every process that the four papers simulate, by a short name. Links depend on the names."""

import math
from dataclasses import dataclass

from tsrs.processes.arma import ARMA
from tsrs.processes.base import Process
from tsrs.processes.nonlinear import AbsoluteAR

POLITIS_WHITE = "Politis & White"
ALONSO_PENA_ROMO = "Alonso, Peña & Romo"
MCMURRY_POLITIS = "McMurry & Politis"
ZHOU_LAHIRI = "Zhou & Lahiri"


@dataclass(frozen=True)
class Preset:
    """A process, its name for a reader, and the authors who simulate it."""

    process: Process
    title: str
    paper: str


def _signed(*coefficients: float) -> str:
    return ", ".join(f"{each:g}".replace("-", "−") for each in coefficients)


def _ar1(phi: float, paper: str) -> Preset:
    return Preset(ARMA([phi]), f"AR({_signed(phi)})", paper)


def _alonso(number: int, process: ARMA) -> Preset:
    kind = "AR" if process.ar else "MA"
    title = f"M{number}: {kind}({_signed(*process.ar, *process.ma)})"
    return Preset(process, title, ALONSO_PENA_ROMO)


_ALONSO_MODELS = (
    ARMA([0.8]),
    ARMA([1.372, -0.677], sigma=math.sqrt(0.4982)),
    ARMA([0.9, -0.4, 0.3, -0.5, 0.3]),
    ARMA([-0.8]),
    ARMA(ma=[-0.8]),
    ARMA(ma=[-1.372, 0.677], sigma=math.sqrt(0.4909)),
    ARMA(ma=[-0.9, 0.4, -0.3, 0.5, -0.3]),
    ARMA(ma=[0.8]),
)
_MCMURRY_COEFFICIENTS = (0.1, 0.5, 0.9)

PRESETS: dict[str, Preset] = {
    **{f"pw-ar{phi}": _ar1(phi, POLITIS_WHITE) for phi in (0.7, 0.1, -0.4)},
    **{f"apr-m{i}": _alonso(i, model) for i, model in enumerate(_ALONSO_MODELS, start=1)},
    **{
        f"mp-ma{theta}": Preset(ARMA(ma=[theta]), f"MA({theta})", MCMURRY_POLITIS)
        for theta in _MCMURRY_COEFFICIENTS
    },
    **{
        f"mp-ar{phi}": Preset(
            ARMA([phi], sigma=math.sqrt(1 - phi**2)), f"AR({phi}), variance 1", MCMURRY_POLITIS
        )
        for phi in _MCMURRY_COEFFICIENTS
    },
    **{
        f"mp-abs{phi}": Preset(AbsoluteAR(phi), f"Absolute-value AR({phi})", MCMURRY_POLITIS)
        for phi in _MCMURRY_COEFFICIENTS
    },
    "zl-ma3": Preset(ARMA(ma=[1, 1, 1]), "MA(1, 1, 1)", ZHOU_LAHIRI),
    "zl-ma4": Preset(ARMA(ma=[-1, 1, -1, 1]), "MA(−1, 1, −1, 1)", ZHOU_LAHIRI),
    **{f"zl-ar{phi}": _ar1(phi, ZHOU_LAHIRI) for phi in (-0.3, 0.2, 0.5, 0.8)},
    "zl-arma": Preset(ARMA([0.6, -0.05], [0.2]), "ARMA(0.6, −0.05; 0.2)", ZHOU_LAHIRI),
}
