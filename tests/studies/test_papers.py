"""A quick, seeded part of each paper's tables, and the machinery that judges them."""

import numpy as np
import pandas as pd
import pytest
from scipy import linalg

import tsrs
from tsrs.cli import main
from tsrs.dependence.autocovariance import autocovariances
from tsrs.processes.presets import PRESETS
from tsrs.studies.papers import EXPERIMENTS, mcmurry, reproduce, saving_rate, summary, verdicts
from tsrs.studies.papers.experiment import Case, Cell, Experiment, Printed, mean
from tsrs.studies.papers.running import before_rerun, rerun_cases


def one_case(table, model, n, count):
    experiment = EXPERIMENTS[table]
    cases = [case for case in experiment.cases() if (case.model, case.n) == (model, n)]
    return rerun_cases(experiment, cases, count, seed=1)


@pytest.mark.parametrize(
    ("table", "model", "n", "count"),
    [
        ("pw-4", "AR(0.7)", 800, 50),
        ("pw-4", "AR(−0.4)", 800, 50),
        ("apr-1", "M1", 480, 50),
        ("apr-1", "M4", 120, 50),
        ("apr-2", "M1", 120, 50),
        ("apr-3", "M2", 120, 50),
        ("apr-5", "M5", 120, 50),
        ("apr-6", "M1", 120, 50),
        ("apr-7", "M8", 120, 50),
        ("apr-9", "M8", 120, 50),
        ("mp-2", "AR(0.5)", 250, 30),
        ("mp-2", "AR(0.9)", 250, 30),
        ("mp-4", "AR(0.5)", 250, 30),
        ("mp-4", "abs. AR(0.5)", 250, 30),
        ("zl-1", "AR(0.5)", 200, 30),
    ],
)
@pytest.mark.slow
def test_published_figures_agree(table, model, n, count):
    cells = one_case(table, model, n, count)
    assert set(cells["verdict"]) == {"agrees"}, summary.as_text(cells).to_string()


def test_a_known_miss_is_called_one():
    cells = one_case("apr-6", "M6", 480, 40).set_index(["method", "quantity"])["verdict"]
    assert (cells["MBB", "center (E)"], cells["M²BB", "center (E)"]) == ("agrees", "differs")


def test_the_formula_of_2004_gives_table_1_where_that_is_right():
    cells = reproduce("pw-1").query("model == 'AR(0.1)'")
    assert cells["ours"].to_numpy() == pytest.approx(cells["published"], rel=0.003)


def test_a_graph_has_the_truth_and_no_verdict():
    cells = reproduce("zl-fig5", 20)
    assert cells["truth"].to_numpy() == pytest.approx((1.2 / 0.45) ** 2)
    assert cells["ours"].between(5, 7.5).all()
    assert set(cells["verdict"]) == {"not printed"}


@pytest.mark.slow
def test_every_published_cell_is_there_and_every_case_runs():
    printed = dict.fromkeys(["pw", "apr", "mp", "zl"], 0)
    for name, experiment in EXPERIMENTS.items():
        cases = experiment.cases()
        cells = [cell for case in cases for cell in case.cells]
        printed[name.partition("-")[0]] += sum(cell.printed is not None for cell in cells)
        if not experiment.needs_file:
            measured = cases[-1].measure(np.random.default_rng(1))
            assert np.isfinite([measured[of] for cell in cases[-1].cells for of in cell.of]).all()
    assert printed == {"pw": 78, "apr": 1120, "mp": 309, "zl": 16}
    assert {preset.paper for preset in PRESETS.values()} == {e.paper for e in EXPERIMENTS.values()}


def test_the_error_is_that_of_the_difference_between_two_runs():
    """With a true "paper", the difference over its error is standard normal."""
    rng, scores = np.random.default_rng(1), []
    experiment = Experiment("toy", "", "", list, 100, 1)
    for _ in range(200):
        cell = Cell("", "", mean, ("y",), Printed(rng.normal(size=100).mean(), 9))
        ours = [{"y": y} for y in rng.normal(size=50)]
        (row,) = verdicts.judged(experiment, Case("", 1, dict, [cell]), ours)
        scores.append((row["ours"] - row["published"]) / row["error"])
    assert np.std(scores) == pytest.approx(1, abs=3 / np.sqrt(2 * 200))


def test_the_norms_are_those_of_the_full_matrix():
    for row in np.random.default_rng(1).normal(size=(5, 12)):
        matrix = linalg.toeplitz(row)
        assert mcmurry.operator_norm(row) == pytest.approx(linalg.norm(matrix, 2))
        assert mcmurry.infinity_norm(row) == pytest.approx(linalg.norm(matrix, np.inf))


def test_the_absolute_autoregression_has_the_autocovariances_of_a_long_series():
    process = tsrs.AbsoluteAR(0.5)
    simulated = autocovariances(tsrs.simulate(process, 200_000, rng=1), 3)
    exact = mcmurry.exact_autocovariances(process, 4)
    assert exact == pytest.approx(simulated, abs=0.01)
    assert exact[0] == pytest.approx(process.true_variance)


@pytest.mark.exhaustive
def test_the_seed_matters_and_the_number_of_jobs_does_not():
    alone = reproduce("pw-2", 20)
    pd.testing.assert_frame_equal(reproduce("pw-2", 20, n_jobs=2), alone, check_exact=True)
    assert not reproduce("pw-2", 20, rng=2)["ours"].equals(alone["ours"])


def test_the_saving_rate_table_runs_on_the_papers_months(monkeypatch):
    months = pd.date_range("1980-01", "2020-12", freq="MS")
    changes = tsrs.simulate(tsrs.ARMA([0.37], [-0.75]), months.size, rng=1)
    rate = pd.Series(changes.cumsum(), months)
    assert saving_rate.monthly_changes(rate) == pytest.approx(changes[105:464])
    with pytest.raises(tsrs.InputError, match="the file has 224 in that span"):
        reproduce("zl-2", series=rate["2000":])
    monkeypatch.setattr(saving_rate, "_RESAMPLES", 10)
    experiment = EXPERIMENTS["zl-2"]
    (cell,) = rerun_cases(experiment, experiment.cases(rate)[:1], 1, seed=1).to_dict("records")
    assert 0 < cell["error"] < cell["ours"] < 0.5
    assert len(before_rerun(experiment)) == 8


@pytest.mark.slow
def test_the_command_lists_prints_and_writes(capsys, tmp_path):
    assert main(["reproduce"]) == 0
    listing = capsys.readouterr().out
    assert all(f" {name} " in listing for name in EXPERIMENTS)
    output = tmp_path / "cells.csv"
    assert main(["reproduce", "pw", "--replications=20", "--seed=3", f"-o={output}"]) == 0
    assert "of 30 figures agree within Monte Carlo error" in capsys.readouterr().out
    written = pd.read_csv(output).query("table == 'pw-4'")
    assert written["ours"].to_numpy() == pytest.approx(reproduce("pw-4", 20, rng=3)["ours"])


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("pw-9", "Unknown table \"pw-9\". Run 'tsrs reproduce'"),
        ("pw-4 --replications 3", "replications must be between 20 and 10,000, got 3"),
        ("pw-4 --jobs 0", "--jobs must be at least 1"),
        ("pw-4 --seed -1", "--seed must be at least 0"),
        ("zl-2", "--file"),
        ("pw-4 -o no/such/folder.csv", "Choose another path for -o"),
    ],
)
def test_bad_input_is_refused_before_any_work(arguments, message, capsys):
    assert main(["reproduce", *arguments.split()]) == 2
    printed = capsys.readouterr()
    assert message in printed.err
    assert not printed.out
