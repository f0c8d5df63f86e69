"""LPB against the sieve: from the taper to the spectrum to the distributions."""

from dataclasses import dataclass
from typing import Self

from tsrs import plots
from tsrs.dependence.covariance import widest_automatic_bandwidth
from tsrs.dependence.tapers import TAPERS
from tsrs.illustrations.intermediate_results import ModelSpectra
from tsrs.lazy import lazy
from tsrs.methods import Method
from tsrs.methods.linear_process import LinearProcessBootstrap, SieveBootstrap
from tsrs.reports import comparisons
from tsrs.statistics import Statistic
from tsrs.ui.analysis import results, truth
from tsrs.ui.elements.sidebar import request_as_set
from tsrs.ui.scenes.base import Column, Control, Scene, whole_numbers
from tsrs.ui.series.current import CurrentSeries
from tsrs.ui.state import parameters as p


@dataclass(frozen=True, eq=False, kw_only=True)
class LinearProcessScene(Scene):
    """The bandwidth and the taper are LPB's, and the order is the sieve's."""

    question = "Rebuild the series instead of cutting it?"
    lead = (
        "The linear process bootstrap (LPB) rebuilds it from tapered autocovariances; the sieve, "
        "from an autoregression (AR)."
    )
    answer = (
        "**Both work where the series is close to linear, and neither has joins.** A narrow "
        "bandwidth cuts LPB's memory short, and a wide one lets noise into its spectrum. The sieve "
        "suits a memory that fades out slowly, and LPB one that ends after a few lags."
    )
    figure_names = ("autocovariances", "spectra", "distributions")
    control_names = ("bandwidth", "taper", "order")

    bandwidth: int | None
    taper: str
    order: int | None

    @classmethod
    def as_set(cls, series: CurrentSeries, statistic: Statistic) -> Self:
        return cls(
            series=series,
            statistic=statistic,
            request=request_as_set(series),
            bandwidth=p.BANDWIDTH.get(),
            taper=p.TAPER.get(),
            order=p.ORDER.get(),
        )

    @property
    def controls(self) -> dict[str, Control]:
        automatic = self.automatic(LinearProcessBootstrap()).settings["bandwidth"]
        widest = widest_automatic_bandwidth(self.series.n)
        return {
            "bandwidth": whole_numbers("Bandwidth", self.bandwidth, automatic, widest),
            "taper": Control("Taper", tuple(TAPERS), self.taper),
            "order": self.order_control(SieveBootstrap(), self.order),
        }

    @property
    def methods(self) -> list[Method]:
        return [LinearProcessBootstrap(self.bandwidth, self.taper), SieveBootstrap(self.order)]

    @lazy
    def models(self) -> ModelSpectra:
        return results.spectra(self.series, self.results)

    @property
    def columns(self) -> list[Column]:
        return [
            Column(9, {"autocovariances": 380}),
            Column(10, {"spectra": 380}),
            Column(10, {"distributions": 380}),
        ]

    def figures(self) -> dict[str, plots.Figure]:
        # The sieve sets the axis, which so holds still as the taper and the bandwidth move.
        axis_error = self.results[-1].standard_error
        figures = {
            "spectra": plots.spectra(self.models, truth.spectrum(self.series)),
            "distributions": plots.distributions(self.results, axis_error, self.truth, "Resamples"),
        }
        if tapering := self.models.tapering:
            true_gamma = truth.autocovariances(self.series, tapering.raw.size - 1)
            figures["autocovariances"] = plots.tapered_autocovariances(tapering, true_gamma)
        return figures

    def sentence(self) -> str:
        return comparisons.about_rebuilding(self.results, self.truth)
