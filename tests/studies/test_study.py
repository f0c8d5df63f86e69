import numpy as np
import pandas as pd
import pytest
from scipy import stats

import tsrs
from tsrs.cli import main
from tsrs.statistics import as_statistic
from tsrs.studies import engines
from tsrs.studies.truth import optimal_block_lengths

PROCESS = tsrs.ARMA([0.6], innovations="t")
SMALL = {"n": 60, "methods": ["auto", "sb", "lpb", "sj"], "n_series": 50, "n_resamples": 19}


@pytest.mark.slow
def test_on_white_noise_the_iid_bootstrap_has_its_closed_forms():
    n, table = 20, tsrs.study(tsrs.ARMA(), 20, methods=["iid"], n_series=3000, exact=True, rng=1)
    # Its variance is a chi-square with n − 1 degrees of freedom, over n².
    z, variance = stats.norm.ppf(0.975), 2 * (n - 1) / n**4
    expected = {
        "coverage": 2 * stats.t.cdf(z * np.sqrt((n - 1) / n), n - 1) - 1,
        "mean_length": 2 * z * stats.chi.mean(n - 1) / n,
        "bias": -1 / n**2,
        "variance": variance,
        "mse": variance + 1 / n**4,
    }
    (row,) = table.to_dict("records")
    for name, value in expected.items():
        assert row[name] == pytest.approx(value, abs=3 * row[f"{name}_se"]), name
    assert row["bias_se"] == pytest.approx(np.sqrt(variance / 3000), rel=0.05)
    assert row["mse"] == pytest.approx(row["bias"] ** 2 + row["variance"])


@pytest.mark.exhaustive
def test_monte_carlo_errors_are_the_spread_over_studies():
    studies = (
        tsrs.study(tsrs.ARMA([0.5]), 40, methods=["iid"], n_series=60, exact=True, rng=seed)
        for seed in range(50)
    )
    tables = pd.concat(studies)
    for name in ("coverage", "mean_length", "bias", "variance", "mse"):
        assert tables[name].std() == pytest.approx(
            np.sqrt((tables[f"{name}_se"] ** 2).mean()), rel=0.3
        )


@pytest.mark.slow
def test_a_method_sees_the_same_series_whatever_runs_beside_it():
    alone = tsrs.study(PROCESS, **{**SMALL, "methods": ["sj"]}, rng=1)
    beside = tsrs.study(PROCESS, **SMALL, rng=1).tail(1).reset_index(drop=True)
    pd.testing.assert_frame_equal(alone, beside, check_exact=True)


def test_a_sweep_has_a_row_for_each_method_and_value_and_resampling_agrees_with_the_formula():
    sweep = {"n": 80, "n_series": 40, "values": [1, 5], "interval": "normal", "rng": 1}
    drawn, exact = (tsrs.study(PROCESS, exact=each, **sweep) for each in (False, True))
    assert drawn[["method", "block_length"]].to_numpy().tolist() == [
        ["sb", 1],
        ["sb", 5],
        ["cb", 1],
        ["cb", 5],
    ]
    np.testing.assert_allclose(drawn["mean_length"], exact["mean_length"], rtol=0.02)


@pytest.mark.slow
def test_two_jobs_and_a_plain_function():
    one, two = (tsrs.study(PROCESS, **SMALL, n_jobs=jobs, rng=1) for jobs in (1, 2))
    pd.testing.assert_frame_equal(one, two, check_exact=True)
    settings = {"n": 60, "methods": ["cb"], "n_series": 20, "n_resamples": 19, "rng": 1}
    plain = tsrs.study(
        PROCESS, statistic=lambda x: x.mean(), n_jobs=2, true_value=0, values=[4], **settings
    )
    assert plain["mean_length"].item() == pytest.approx(
        tsrs.study(PROCESS, values=[4], **settings)["mean_length"].item()
    )


def test_an_arma_coefficient_is_judged_against_the_process():
    table = tsrs.study(
        tsrs.ARMA([0.5]), 40, tsrs.ArmaCoefficient((1, 0)), ["cb"], n_series=3, n_resamples=3, rng=1
    )
    assert table["true_value"].item() == 0.5


@pytest.fixture
def batches(monkeypatch):
    """The series that have been run. The third batch is interrupted, once."""
    run, done = engines.run_batch, []

    def interrupted(design, indices):
        if len(done) == 2:
            done.append([])
            raise KeyboardInterrupt
        done.append(list(indices))
        return run(design, indices)

    monkeypatch.setattr(engines, "run_batch", interrupted)
    return done


@pytest.mark.slow
def test_the_command_goes_on_after_an_interruption_and_a_torn_line(tmp_path, batches, capsys):
    output, partial = tmp_path / "study.csv", tmp_path / "study.csv.partial"
    command = [
        "study",
        "--ar",
        "0.5",
        "--ma",
        "-0.2",
        "--n",
        "60",
        "--series",
        "70",
        "-o",
        str(output),
    ]
    assert main(command) == 130
    assert "The same command goes on" in capsys.readouterr().err
    partial.write_text(partial.read_text() + '{"series": 40, "tri')
    assert main([*command, "--n", "61"]) == 2
    assert "not a checkpoint of this study" in capsys.readouterr().err
    assert main(command) == 0
    assert sum(batches, []) == list(range(70))  # noqa: RUF017
    saved = pd.read_csv(output, dtype=str)
    whole = tsrs.study(tsrs.ARMA([0.5], [-0.2]), 60, n_series=70, rng=int(saved["seed"][0]))
    numbers = whole.select_dtypes(float)
    assert saved[numbers.columns].map(float).equals(numbers)
    assert not partial.exists()


def test_another_file_is_not_taken_for_a_checkpoint(tmp_path):
    (file := tmp_path / "notes").write_text("my notes")
    with pytest.raises(tsrs.InputError, match="not a checkpoint"):
        tsrs.study(PROCESS, checkpoint=file)
    assert file.read_text() == "my notes"


@pytest.mark.parametrize(
    ("settings", "message"),
    [
        ({"process": "ar1"}, "process must be a tsrs.ARMA"),
        ({"n_series": 1}, "n_series must be between 2"),
        ({"n_jobs": 0}, "n_jobs"),
        ({"statistic": "slope"}, "needs two"),
        ({"values": [500]}, "block_length must be between 1 and 100"),
        ({"methods": ["iid"], "values": [2]}, "has no setting"),
        ({"methods": ["mbj"], "interval": "bca"}, "needs new resamples"),
        ({"methods": ["sieve"], "statistic": "std", "exact": True}, "no formula"),
    ],
)
def test_bad_input(settings, message):
    with pytest.raises(tsrs.InputError, match=message):
        tsrs.study(**{"process": PROCESS, **settings})


@pytest.mark.parametrize(
    ("flags", "expected"),
    [
        ("--preset apr-m4 --sweep block-length=2:3,8 --exact", "CB 8"),
        ("--garch 0.1 0.8 --methods lpb --sweep taper=smooth --statistic std", "LPB smooth"),
        ("--garch 0.1 0.8 --ar 0.5", "Give one kind of process"),
        ("--sweep 2,4", "--sweep must be like"),
    ],
)
def test_the_commands_flags(flags, expected, tmp_path, capsys):
    main(["study", "--n", "40", "--series", "5", "-o", str(tmp_path / "out.csv"), *flags.split()])
    assert expected in "".join(capsys.readouterr())


def test_a_preset_goes_by_its_name():
    np.testing.assert_array_equal(
        tsrs.simulate("apr-m4", rng=1), tsrs.simulate(tsrs.ARMA([-0.8]), rng=1)
    )


def test_the_optimal_lengths():
    # Politis and White's Table 1, corrected; and the squares of an AR(φ) remember like an AR(φ²).
    assert optimal_block_lengths(tsrs.ARMA([0.7]), as_statistic("mean"), 200)[1] == pytest.approx(
        13.12, abs=0.01
    )
    of_variance = optimal_block_lengths(tsrs.ARMA([0.7]), as_statistic("variance"), 200)
    assert of_variance == pytest.approx(
        optimal_block_lengths(tsrs.ARMA([0.49]), as_statistic("mean"), 200), rel=0.05
    )
