"""The correlogram in the m-rule's band."""

from dataclasses import dataclass
from typing import Self

from tsrs import plots
from tsrs.dependence.correlogram import Correlogram, MRule
from tsrs.dependence.politis_white import BlockLength
from tsrs.errors import Caveat
from tsrs.formatting import capitalized
from tsrs.inference.estimator import Request
from tsrs.inference.result import Result
from tsrs.lazy import lazy
from tsrs.methods.block_length_selection import tuned_on
from tsrs.reports import sentences
from tsrs.statistics import Statistic
from tsrs.timeline.words import lasting
from tsrs.ui.analysis import estimating, results, truth
from tsrs.ui.scenes.base import Column, Control, Scene
from tsrs.ui.series.current import CurrentSeries
from tsrs.ui.state import parameters as p

C_STEP = 0.05
_WIDTHS = tuple(
    round(p.C.low + step * C_STEP, 2) for step in range(round((p.C.high - p.C.low) / C_STEP) + 1)
)
# For the simultaneous intervals. Each lag takes a sieve bootstrap of its own.
_MOST_RESAMPLES = 500


def m_rule_as_set() -> MRule:
    return MRule(p.C.get(), p.RUN_LENGTH.get(), p.LOG_BASES[p.LOG_BASE.get()])


@dataclass(frozen=True, eq=False, kw_only=True)
class CorrelogramScene(Scene):
    """The four flags are what the visitor asks to see, where the statistic has it."""

    question = "How far back does it remember?"
    lead = (
        "The m-rule finds the lag m after which K autocorrelations in a row stay inside the band."
    )
    answer = (
        "**As far as m, the last lag before the first quiet run.** A wider band or a shorter run "
        "can only lower m. If a small step in c or K makes m jump, it hangs on one bar, and a "
        "block length that comes from it deserves a second look."
    )
    figure_names = ("correlogram", "pacf")
    control_names = ("c", "run_length")

    c: float
    run_length: int
    log_base: str
    window_rule: str
    chosen_lags: int | None
    classic: bool
    pacf: bool
    influence: bool
    simultaneous: bool

    @classmethod
    def as_set(cls, series: CurrentSeries, statistic: Statistic) -> Self:
        count = min(p.RESAMPLES.get(), _MOST_RESAMPLES)
        return cls(
            series=series,
            statistic=statistic,
            request=Request(count, p.LEVEL.get(), None, p.SEED.get(), False),
            c=p.C.get(),
            run_length=p.RUN_LENGTH.get(),
            log_base=p.LOG_BASE.get(),
            window_rule=p.WINDOW_RULE.get(),
            chosen_lags=p.LAGS.get(),
            classic=p.CLASSIC_BAND.get(),
            pacf=p.PACF.get(),
            influence=p.INFLUENCE.get(),
            simultaneous=p.SIMULTANEOUS.get(),
        )

    @property
    def controls(self) -> dict[str, Control]:
        runs = range(int(p.RUN_LENGTH.low), int(p.RUN_LENGTH.high) + 1)
        return {
            "c": Control("Band width c", _WIDTHS, self.c, f"standard: {p.C.default:g}"),
            "run_length": Control(
                "Quiet lags K", runs, self.run_length, f"standard: {p.RUN_LENGTH.default}"
            ),
        }

    @property
    def m_rule(self) -> MRule:
        return MRule(self.c, self.run_length, p.LOG_BASES[self.log_base])

    @property
    def has_influence(self) -> bool:
        statistic = self.statistic
        return statistic.n_columns == 2 or not (statistic.is_linear or statistic.is_slow)

    @property
    def of_influence(self) -> bool:
        return self.influence and self.has_influence

    @property
    def subject(self) -> str:
        return tuned_on(self.statistic) if self.of_influence else self.series.subject

    @lazy
    def lengths(self) -> BlockLength:
        return results.block_length(self.series, self.statistic, self.m_rule, self.window_rule)

    @lazy
    def reading(self) -> Correlogram:
        if self.of_influence:
            return self.lengths.correlogram
        return results.correlogram(self.series, self.m_rule)

    @lazy
    def _standard_reading(self) -> Correlogram:
        if not self.of_influence:
            return results.correlogram(self.series, MRule())
        return results.block_length(
            self.series, self.statistic, MRule(), self.window_rule
        ).correlogram

    @property
    def most_lags(self) -> int:
        return min(self._standard_reading.n - 1, int(p.LAGS.high))

    @property
    def automatic_lags(self) -> int:
        """They follow the standard reading, so that the axis holds still as c moves."""
        standard = self._standard_reading
        return min(max(30, 3 * (standard.m + standard.run_length) // 2), self.most_lags)

    @lazy
    def lags(self) -> int:
        return min(self.chosen_lags or self.automatic_lags, self.most_lags)

    @lazy
    def joint(self) -> Result | None:
        if not self.simultaneous or (self.of_influence and not self.statistic.has_influence):
            return None
        influence_of = self.statistic if self.of_influence else None
        return results.autocorrelations(self.series, influence_of, self.lags, self.request)

    @property
    def columns(self) -> list[Column]:
        return [Column(3, {"correlogram": 350}), *([Column(2, {"pacf": 350})] if self.pacf else [])]

    def figures(self) -> dict[str, plots.Figure]:
        true_acf = None if self.of_influence else truth.autocorrelations(self.series, self.lags)
        is_named = self.subject == "the series"
        subject = self.series.name if is_named else self.subject
        figure = plots.correlogram(self.reading, self.lags, subject, self.classic, true_acf)
        figures = {
            "correlogram": figure
            if self.joint is None
            else plots.with_intervals(figure, self.joint)
        }
        if self.pacf:
            partial = results.partial_correlogram(self.reading, self.lags)
            figures["pacf"] = plots.partial_correlogram(partial, self.reading.n)
        return figures

    def sentence(self) -> str:
        subject = self.subject if self.of_influence else sentences.SERIES
        reach = lasting(self.reading.m, self.series.prepared.timeline)
        return sentences.about_memory(self.reading, self.lengths, self.statistic, subject, reach)

    def remarks(self) -> list[str]:
        return [] if self.joint is None else [sentences.about_autocorrelations(self.joint)]

    def caveats(self) -> list[Caveat]:
        doubts = estimating.doubts(self.series, self.statistic)
        memory = sentences.doubts_about(self.reading, self.subject, doubts)
        return [*doubts, *memory, *self.lengths.warnings]

    @property
    def caption(self) -> str:
        rule = f"c = {self.c:g}, K = {self.run_length}, log base {self.log_base}"
        window = f"window {self.window_rule}, for the {self.statistic.label}"
        drawn = ""
        if self.joint is not None:
            drawn = f" {self.request.n_resamples:,} resamples, seed {self.request.seed}."
        return f"{capitalized(self.subject)}, by the m-rule with {rule}; {window}.{drawn}"
