"""The works that a report cites."""

from typing import NamedTuple


class Source(NamedTuple):
    """How the text names a work, and the rest of its entry in the list of references."""

    authors: str
    year: int
    title: str
    place: str

    @property
    def citation(self) -> str:
        return f"{self.authors} {self.year}"

    def __str__(self) -> str:
        return f"{self.authors} ({self.year}). {self.title}. {self.place}."


_ANNALS = "The Annals of Statistics"
_JASA = "Journal of the American Statistical Association"
_JTSA = "Journal of Time Series Analysis"

SOURCES = {
    "alonso": Source(
        "Alonso, Peña and Romo",
        2003,
        "Resampling time series using missing values techniques",
        "Annals of the Institute of Statistical Mathematics 55, 765–796",
    ),
    "bca": Source("Efron", 1987, "Better bootstrap confidence intervals", f"{_JASA} 82, 171–185"),
    "buhlmann": Source("Bühlmann", 1997, "Sieve bootstrap for time series", "Bernoulli 3, 123–148"),
    "burg": Source(
        "Burg", 1975, "Maximum entropy spectral analysis", "PhD thesis, Stanford University"
    ),
    "carlstein": Source(
        "Carlstein",
        1986,
        "The use of subseries values for estimating the variance of a general statistic from a "
        "stationary sequence",
        f"{_ANNALS} 14, 1171–1179",
    ),
    "circular": Source(
        "Politis and Romano",
        1992,
        "A circular block-resampling procedure for stationary data",
        "In Exploring the Limits of Bootstrap, 263–270. Wiley",
    ),
    "dudek": Source(
        "Dudek, Leśkow, Paparoditis and Politis",
        2014,
        "A generalized block bootstrap for seasonal time series",
        f"{_JTSA} 35, 89–114",
    ),
    "efron": Source(
        "Efron", 1979, "Bootstrap methods: another look at the jackknife", f"{_ANNALS} 7, 1–26"
    ),
    "kunsch": Source(
        "Künsch",
        1989,
        "The jackknife and the bootstrap for general stationary observations",
        f"{_ANNALS} 17, 1217–1241",
    ),
    "mcmurry": Source(
        "McMurry and Politis",
        2010,
        "Banded and tapered estimates for autocovariance matrices and the linear process bootstrap",
        f"{_JTSA} 31, 471–482",
    ),
    "romano": Source(
        "Romano and Wolf",
        2005,
        "Stepwise multiple testing as formalized data snooping",
        "Econometrica 73, 1237–1282",
    ),
    "shao": Source("Shao", 2010, "The dependent wild bootstrap", f"{_JASA} 105, 218–235"),
    "stationary": Source(
        "Politis and Romano", 1994, "The stationary bootstrap", f"{_JASA} 89, 1303–1313"
    ),
    "subsampling": Source(
        "Politis and Romano",
        1994,
        "Large sample confidence regions based on subsamples under minimal assumptions",
        f"{_ANNALS} 22, 2031–2050",
    ),
    "tapered": Source(
        "Paparoditis and Politis", 2001, "Tapered block bootstrap", "Biometrika 88, 1105–1119"
    ),
    "woodruff": Source(
        "Woodruff",
        1952,
        "Confidence intervals for medians and other position measures",
        f"{_JASA} 47, 635–646",
    ),
    "zhou": Source("Zhou and Lahiri", 2024, "Stationary jackknife", f"{_JTSA} 45, 333–360"),
}
