"""A regression in a sentence, in pictures and in tables."""

from collections.abc import Iterator
from contextlib import suppress

import numpy as np
import pandas as pd

from tsrs import plots
from tsrs.asking import sentences
from tsrs.asking.presentation import Headline, Picture, View
from tsrs.design.regressors import Regressor
from tsrs.errors import InputError
from tsrs.formatting import counted, joined, label_text, listed, p_value, quoted
from tsrs.inference import printing
from tsrs.inference.result import estimates_in
from tsrs.plots import rows
from tsrs.plots.cross_correlations import cross_correlations
from tsrs.questions.regression.classical import TITLES
from tsrs.questions.regression.result import RegressionResult, ends_of

_MOST_CORRELOGRAMS = 3


def headline(view: View) -> Headline:
    result: RegressionResult = view.result
    model, focus = result._model, view.focus
    y, has_intercept = quoted(str(model.names[0])), model.fit.intercept
    term = next((each for each in model.terms.regressors if each.label == focus.label), None)
    if has_intercept and not view.place:
        lead = f"Where every other column is 0, {y} is {sentences.written(focus)[0]}, with"
        return sentences.with_interval(lead, focus, view.test, "intercept")
    held = ", other things equal" if model.fit.terms > 1 + has_intercept else ""
    moves = f"{y} is {sentences.size(focus)} {'higher' if focus.value > 0 else 'lower'}"
    if term is None:
        lead = f"With each step in time, {moves}{held}. That trend has"
        return sentences.with_interval(lead, focus, view.test, "trend")
    name, noun = quoted(label_text(term.name)), "slope"
    when = f" {counted(term.lag, 'step')} earlier" if term.lag else ""
    if term.level is None:
        lead = f"For each unit of {name}{when}, {moves}{held}. That slope has"
    elif term.baseline is None:
        value, noun = sentences.written(focus)[0], "level"
        lead = f"Where {name} is {quoted(term.level)} and all else is 0, {y} is {value}, with"
    else:
        where, noun = f"Where {name} is {quoted(term.level)}{when}", "difference"
        lead = f"{where}, {moves} than for {quoted(term.baseline)}{held}. That has"
    said = sentences.with_interval(lead, focus, view.test, noun)
    return said._replace(verdict=" ".join([said.verdict, *_together(result, term)]))


def _together(result: RegressionResult, term: Regressor) -> Iterator[str]:
    """What all the coefficients of its column say."""
    if (effect := result._effects.get(term.name)) is None:
        return
    if not np.isnan(effect.p_value):
        matter = effect.p_value < 1 - result.confidence_level
        yield (
            f"The {effect.tested} of {quoted(label_text(term.name))} "
            f"{'matter' if matter else 'may not matter'} ({p_value(effect.p_value)})."
        )
    if effect.whole is not None:
        value, ends = sentences.written(effect.whole)
        yield f"The whole effect of a lasting unit is {value}, from {ends}."
    elif term.level is None and term.name != result._model.names[0]:
        yield "The whole effect has no known limit, since the series may never forget its past."


def pictures(result: RegressionResult) -> Iterator[Picture]:
    model = result._model
    slopes = estimates_in(result)[model.fit.intercept :]
    height = 100 + 64 * min(len(slopes), rows.MOST_SCALES)
    noun = "coefficient" if model.data.given.levels else "slope"
    yield Picture("regression", rows.on_own_scales(slopes, noun), height)
    lagged = (each.name for each in model.terms.regressors if each.lag and each.level is None)
    leading = [name for name in dict.fromkeys(lagged) if name != model.names[0]]
    note = f"net of {joined(model.fixed.words)}" if model.fixed.words else ""
    for place, name in enumerate(leading[:_MOST_CORRELOGRAMS]):
        with suppress(InputError):  # A column that hardly varies has none.
            names = label_text(model.names[0]), label_text(name)
            figure = cross_correlations(result.cross_correlations(name), *names, note)
            yield Picture(f"cross-correlations-{place + 1}", figure, 260, is_reported=True)
    yield Picture("residuals", plots.series(result.residuals, "Residuals", "", None), 220)


def more_tables(result: RegressionResult) -> dict[str, pd.DataFrame]:
    ends = {title: ends_of(result.classical, kind).T for kind, title in TITLES.items()}
    textbook = printing.table(estimates_in(result), ends).drop(columns="standard error")
    textbook.insert(0, "", list(map(label_text, result.labels)))
    together = {"Each column as a whole": result._effects_as_text()} if result._effects else {}
    return together | {"The textbook's intervals": textbook}


def described(view: View) -> str:
    terms = view.result._model.terms
    said = (
        f"We regressed {quoted(view.names[0])} on {listed(view.names[1:], 12)} by least squares, "
        f"on {view.focus.n:,} observations."
    )
    if lost := terms.table.positions.size - terms.used.positions.size:
        said += f" The lags used up {lost:,} more."
    baselines = {each.name: each.baseline for each in terms.regressors if each.baseline is not None}
    for name, level in baselines.items():
        said += f" The categories of {quoted(name)} were measured against {quoted(level)}."
    return said
