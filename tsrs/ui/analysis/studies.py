"""The lab's study: its design as set, its series, and what it shows."""

from collections.abc import Sequence
from dataclasses import replace

import pandas as pd

from tsrs import plots
from tsrs.arrays import Floats
from tsrs.errors import InputError, joined_messages
from tsrs.formatting import capitalized, percent
from tsrs.inference.estimate import Estimate
from tsrs.inference.estimator import Request
from tsrs.lazy import lazy
from tsrs.methods import Method
from tsrs.preparation.recipe import Simulated
from tsrs.reports import classroom
from tsrs.statistics import Statistic
from tsrs.studies import block_lengths
from tsrs.studies.design import Design
from tsrs.studies.parallel import as_a_worker
from tsrs.studies.summary import Truth, summarize
from tsrs.studies.truth import optimal_block_lengths
from tsrs.ui.analysis import truth
from tsrs.ui.runtime.cache import SHARED, cached
from tsrs.ui.series import sources
from tsrs.ui.state import declared
from tsrs.ui.state import parameters as p

LONGEST_SERIES = 10_000
_RESAMPLES = 499


def design_as_set(statistic: Statistic) -> tuple[Design, list[str]]:
    """Also returns what could not be done as asked."""
    n, is_sweep, notes = min(p.N.get(), LONGEST_SERIES), p.VIEW.get() == "lengths", []
    if n < p.N.get():
        notes.append(
            f"The lab takes series of up to {LONGEST_SERIES:,} values, so it uses that length. "
            "The command tsrs study has no limit."
        )
    _check(statistic)
    methods = tuple(map(declared.method_as_set, p.STUDY_METHODS.get()))
    request = Request(_RESAMPLES, p.LEVEL.get(), None, p.SEED.get(), False)
    if is_sweep:  # It needs all of its own methods, and shows no interval.
        methods = block_lengths.swept_methods(block_lengths.lengths_to_try(n, statistic))
        asked = Design(sources.process(), n, statistic, methods, request.at_usual_level, True)
        asked.check(methods[0])
        return asked, notes
    asked, usable = Design(sources.process(), n, statistic, methods, request), list[Method]()
    for method in methods:
        try:
            asked.check(method)
            usable.append(method)
        except InputError as error:
            notes.append(joined_messages(capitalized(method.mention), "is left out.", error))
    if not usable:
        raise InputError(" ".join([*notes, "No method is left to try. Choose one under Methods."]))
    return replace(asked, methods=tuple(usable)), notes


def _check(statistic: Statistic) -> None:
    if statistic.is_slow:
        raise InputError(
            "A study of an ARMA coefficient is too slow for a page. Choose another statistic, or "
            "run the command tsrs study."
        )
    if statistic.n_columns == 2:
        raise InputError(
            f"The {statistic.label} needs two columns, but a process gives one. Choose another "
            "statistic."
        )


def trials_of(asked: Design, index: int) -> Floats:
    """Of one series. A class that follows one link shares them, and so do all levels."""
    usual = asked.at_level(0.95)

    def compute() -> Floats | Sequence[Estimate | None]:
        with as_a_worker():
            return usual.run(index) if usual.exact else usual.results(index)

    found = SHARED.get((usual, index), compute)
    return asked.trials(found) if isinstance(found, Sequence) else found


class Findings:
    """What some series of a study show."""

    def __init__(self, design: Design, trials: Floats) -> None:
        self.design, self.trials = design, trials

    @lazy
    def table(self) -> pd.DataFrame:
        design = self.design
        law = truth.of_process(design.process, design.statistic, design.n)
        return summarize(design, self.trials, Truth.of_law(law))

    @lazy
    def tradeoffs(self) -> list[block_lengths.Tradeoff]:
        optima = _optima(self.design.process, self.design.statistic, self.design.n)
        return block_lengths.tradeoffs(self.table, self.trials, optima)

    def figures(self) -> list[plots.Figure]:
        """In the order of `slots`."""
        methods, level = self.design.methods, self.design.request.confidence_level
        if self.design.exact:
            top = plots.tradeoff_top(self.tradeoffs)
            return [plots.tradeoff(curves, top) for curves in self.tradeoffs]
        return [
            plots.hits_and_misses(methods, self.trials, self.table["true_value"].iloc[0]),
            plots.coverage(methods, self.table, level),
        ]

    def sentence(self) -> str:
        if self.design.exact:
            return classroom.about_tradeoff(*self.tradeoffs)
        level = self.design.request.confidence_level
        return classroom.about_coverage(self.design.methods, self.table, level)

    def figures_in_words(self) -> dict[str, str]:
        if self.design.exact:
            return {}
        return classroom.figures_of_study(self.design.methods, self.table)

    @property
    def caption(self) -> str:
        asked, request = self.design, self.design.request
        level = percent(request.confidence_level)
        drawn = f"{level} intervals from {request.n_resamples:,} resamples"
        return (
            f"{Simulated(asked.process, asked.n, 0).title}: {len(self.trials):,} series of "
            f"{asked.n:,} values. {'Exact variances' if asked.exact else drawn}, for the "
            f"{asked.statistic.label}; seed {request.seed}."
        )


def slots(design: Design) -> list[tuple[str, int, int]]:
    """The name, the share of the width and the height of each of its two figures."""
    if design.exact:
        return [("tradeoff-sb", 1, 365), ("tradeoff-cb", 1, 365)]
    height = max(365, 70 * len(design.methods))
    return [("intervals", 2, height), ("coverage", 1, height)]


_optima = cached("Finding the best lengths")(optimal_block_lengths)
