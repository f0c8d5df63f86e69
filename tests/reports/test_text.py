import numpy as np
import pandas as pd
import pytest

import tsrs
from tsrs.formatting import rounded
from tsrs.preparation.prepared import Prepared
from tsrs.preparation.recipe import Recipe, Tabular
from tsrs.reports.export import as_csv, series_table
from tsrs.reports.script import script
from tsrs.reports.sentences import about_errors
from tsrs.reports.series_script import series_code


@pytest.mark.parametrize(
    ("value", "error", "text"),
    [
        (919.35, 33.7, "919.4"),
        (0.0123456, None, "0.0123"),
        (-1e-9, 0.5, "0.000"),
        (1e12 + 0.25, 1.0, "1,000,000,000,000.25"),
        (1.23456e-14, 1e-15, "1.235e-14"),
        (4.56789e30, None, "4.57e+30"),
        (2.0, 0.0, "2.00"),
    ],
)
def test_numbers_are_rounded_by_their_error(value, error, text):
    assert rounded(value, error) == text


@pytest.mark.parametrize("name", ["=1+1", "@SUM(A1)", "-2", "+x", " =1"])
def test_a_column_name_never_becomes_a_formula(name):
    x = pd.Series([-1.5, 2.0], index=pd.Index([1, 2], name=name))
    assert as_csv(series_table([x], [name])).splitlines() == [f"'{name},'{name}", "1,-1.5", "2,2.0"]


def test_nor_where_a_spreadsheet_splits_at_semicolons():
    assert as_csv(pd.DataFrame({"a;=1+1": [1]})).splitlines()[0] == "a;'=1+1"


@pytest.mark.parametrize("name", ['"); import os #', "'''", "a\\", "two\nlines", "é np.e"])
def test_a_column_name_stays_text_in_code(name):
    text = pd.DataFrame({"first": [5, 9, 2], name: [1.5, 8, 3]}).to_csv(index=False)
    recipe = Recipe(Tabular.pasted(text.encode(), {}), name)
    variables = {}
    exec(script(series_code(Prepared.by(recipe))), variables)
    assert variables["x"].tolist() == [1.5, 8, 3]
    assert "os" not in variables


@pytest.mark.parametrize(
    ("factor", "phrase"),
    [(0.5, "2.0 times smaller"), (3, "3.0 times larger"), (1.02, "about the same")],
)
def test_the_sentence_compares_with_ignoring_dependence(factor, phrase):
    result = tsrs.estimate(np.sin(np.arange(50) ** 2), "mean", tsrs.CircularBootstrap(5), rng=1)
    assert phrase in about_errors([result], factor * result.standard_error, 5, None)
