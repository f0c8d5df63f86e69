import json
import socket

import numpy as np
import pytest

import tsrs
from tests.common import ALL_METHODS
from tsrs.cli import main
from tsrs.paths import APP_ROOT

NILE, MACRO, OIL = (
    str(APP_ROOT / "sample_data" / f"{name}.csv")
    for name in ("nile_flow", "us_macro_quarterly", "wti_oil_daily")
)


@pytest.fixture
def estimate(capsys):
    def run(*arguments):
        assert main(["estimate", *arguments, "--json"]) == 0
        return json.loads(capsys.readouterr().out)

    return run


def test_json_has_the_librarys_numbers(estimate):
    flags = "--column inflation --statistic quantile:0.9 --method mbb --block-length 8 --seed 3"
    more = "--resamples 500 --confidence-level 0.8 --interval basic"
    result = tsrs.estimate(
        tsrs.read_series(MACRO, "inflation"),
        tsrs.Quantile(0.9),
        tsrs.MovingBlockBootstrap(8),
        n_resamples=500,
        confidence_level=0.8,
        interval="basic",
        rng=3,
    )
    assert estimate(MACRO, *flags.split(), *more.split()) == {
        "n": 202,
        "statistic": "90% quantile",
        "value": result.value,
        "standard_error": result.standard_error,
        "confidence_interval": list(result.confidence_interval),
        "confidence_level": 0.8,
        "interval": "basic",
        "method": "mbb",
        "description": "moving block bootstrap, block length 8",
        "settings": {"block_length": 8},
        "n_resamples": 500,
        "seed": 3,
        "model": "a short memory",
        "widening": 1.0,
        "warnings": [each.to_dict() for each in result.warnings],
    }


@pytest.mark.parametrize(
    ("flags", "statistic", "method"),
    [
        *((f"--method {name}", "mean", name) for name in ALL_METHODS),
        ("--method mbj --weights tapered", "mean", tsrs.BlockJackknife(weights="tapered")),
        ("--method m2bb --gap 0 --order 2", "mean", tsrs.MissingBlockBootstrap(None, 0, 2)),
        ("--method lpb --bandwidth 0", "mean", tsrs.LinearProcessBootstrap(0)),
        (
            "--method lpb --bandwidth 4 --taper smooth",
            "mean",
            tsrs.LinearProcessBootstrap(4, "smooth"),
        ),
        ("--statistic arma:0,2:ma2", tsrs.ArmaCoefficient((0, 2), "ma2"), "auto"),
        ("--statistic autocorrelation:2:false", tsrs.Autocorrelation(2, tuples=False), "auto"),
    ],
)
@pytest.mark.slow
def test_every_method_and_setting(estimate, nile, flags, statistic, method):
    printed = estimate(NILE, *flags.split(), "--seed", "1", "--resamples", "10")
    result = tsrs.estimate(nile, statistic, method, n_resamples=10, rng=1)
    assert (printed["method"], printed["settings"]) == (result.method.name, result.method.settings)
    assert printed["standard_error"] == result.standard_error


def test_the_printed_seed_repeats_the_result(estimate):
    first = estimate(NILE)
    assert estimate(NILE, "--seed", str(first["seed"])) == first


def test_gaps_are_omitted_and_reported(estimate, capsys):
    result = estimate(OIL)
    assert result["n"] == 8611 - 290
    assert [warning["code"] for warning in result["warnings"]] == ["gaps", "unit_root"]
    main(["estimate", OIL])
    assert capsys.readouterr().out.count("Omitted 290 missing values") == 1


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["estimate", "absent.csv"], 'Cannot open "absent.csv"'),
        (["estimate", NILE, "--column", "level"], 'Choose from "flow"'),
        (["estimate", NILE, "--method", "wild"], '"cb", "sb"'),
        (["estimate", NILE, "--statistic", "mode"], '"mean", "median"'),
        (["estimate", NILE, "--statistic", "quantile"], "quantile:0.9"),
        (["estimate", NILE, "--statistic", "mean:3"], "takes no setting"),
        (["estimate", NILE, "--statistic", "autocorrelation:x"], 'got "x"'),
        (
            ["estimate", NILE, "--block-length", "120"],
            "between 1 and 50 (half the series), got 120",
        ),
        (["estimate", NILE, "--block-length", "long"], "--block-length"),
        (["estimate", NILE, "--block-length", "5", "--method", "iid"], "has no setting"),
        (["estimate", NILE, "--seed", "-1"], "--seed must be at least 0"),
        (["estimate", NILE, "--method", "m2bb", "--gap", "-1"], "gap must be at least 0, got -1"),
        (["estimate", NILE, "--method", "cb", "--gap", "1"], 'no setting "gap"'),
        (["estimate", NILE, "--statistic", "arma:1"], "order must be (p, q)"),
        (["estimate", NILE, "--statistic", "quantile:0.1:2"], "Write quantile:Q."),
        (["estimate"], "FILE"),
        (["guess"], "estimate"),
        (["app", "absent.csv"], "Cannot open"),
        (["--port", "70000"], "--port must be between 1 and 65,535"),
    ],
)
def test_bad_input_is_one_message_and_status_2(capsys, arguments, message):
    assert main(arguments) == 2
    out, err = capsys.readouterr()
    assert out == ""
    assert message in err
    assert err.count("\n") == 1


def test_a_busy_port_is_refused(capsys):
    with socket.create_server(("127.0.0.1", 0)) as busy:
        assert main(["--port", str(busy.getsockname()[1])]) == 2
    assert "Choose another --port" in capsys.readouterr().err


def test_a_block_length_alone_means_the_stationary_bootstrap(estimate):
    assert estimate(MACRO, "--block-length", "5")["method"] == "sb"
    assert estimate(MACRO)["description"].startswith("studentized sieve")


def test_two_columns_and_a_test(estimate):
    columns = ["gdp_growth", "unemployment_change"]
    result = tsrs.estimate(tsrs.read_table(MACRO).frame[columns], "slope", rng=1)
    flags = "--statistic slope --column {} --column {} --test -0.06 --seed 1".format(*columns)
    printed = estimate(MACRO, *flags.split())
    assert printed["confidence_interval"] == list(result.confidence_interval)
    assert printed["p_value"] == result.p_value(-0.06)


def test_the_steps_are_the_librarys(estimate):
    flags = "--from 2011 --gaps interpolate --transform log-return --remove-season 5 --remove-trend"
    x = tsrs.interpolate(np.log(tsrs.read_series(OIL)["2011":]))
    x = tsrs.remove_trend(tsrs.remove_season(x, 5).diff().iloc[1:])
    result = estimate(OIL, *flags.split(), "--statistic", "std", "--resamples", "20")
    assert (result["n"], result["value"]) == (x.size, pytest.approx(x.std(), rel=1e-12))


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["estimate", OIL, "--statistic", "correlation"], "takes 2 columns, got 1"),
        (["estimate", MACRO, "--remove-season", "1"], "period must be between 2 and 101"),
        (["estimate", MACRO, "--test", "nan"], "--test must be a finite number"),
        (["report", MACRO, "--resamples", "20", "-o", "nowhere/report.html"], "Cannot write"),
    ],
)
def test_bad_analyses(capsys, arguments, message):
    assert main(arguments) == 2
    assert message in capsys.readouterr().err


def test_a_report_never_overwrites_its_data(tmp_path, capsys):
    data = tmp_path / "data.csv"
    data.write_text(content := "\n".join(str(t * t % 11) for t in range(30)))
    assert main(["report", str(data), "-o", str(data)]) == 2
    assert "is the data file" in capsys.readouterr().err
    assert data.read_text() == content


AMBIGUOUS = "day;level\n" + "".join(
    f"{day:02}/{month:02}/2020;{day * month}.250\n" for month in (2, 1, 3) for day in (1, 3, 5, 7)
)


def test_a_refusal_names_the_flag_that_settles_it(estimate, tmp_path, capsys):
    (file := tmp_path / "odd.csv").write_text(AMBIGUOUS)
    assert main(["estimate", str(file), "--decimal", "comma"]) == 2
    assert "(--day-first)" in capsys.readouterr().err
    flags = [str(file), "--time-column", "none", "--decimal"]
    assert estimate(*flags, "comma")["value"] == pytest.approx(
        1000 * estimate(*flags, "point")["value"]
    )


def test_missing_codes_and_gaps(estimate):
    rates = tsrs.read_series(MACRO, "unemployment_rate")
    flags = [MACRO, "--column", "unemployment_rate", "--missing-codes=5,1 -999, 5.3"]
    assert estimate(*flags)["n"] == (~rates.isin([5.1, 5.3])).sum() < rates.size
    assert estimate(*flags, "--gaps", "interpolate")["n"] == rates.size - 2  # 5.1 and 5.3 open it


def test_nothing_is_filled_in_after_the_last_value(estimate, tmp_path):
    rows = [f"{1990 + t},{t * t % 11 if t < 25 and t != 9 else ''}" for t in range(30)]
    (file := tmp_path / "early.csv").write_text("\n".join(["year,level", *rows]))
    assert estimate(str(file), "--gaps", "interpolate")["n"] == 25
    (warning,) = (
        w for w in estimate(str(file), "--from", "2000")["warnings"] if w["code"] == "gaps"
    )
    assert "all at an end" in warning["message"]


def test_a_doubtful_reading_is_a_warning_in_the_output_and_the_report(estimate, tmp_path, capsys):
    (file := tmp_path / "pasted.txt").write_text("2023\n" + "3.1\n2.7\n3.4\n2.9\n3.3\n" * 4)
    warning = estimate(str(file))["warnings"][0]
    assert (warning["code"], warning["remedy"][-15:]) == ("doubtful_reading", "(--header-row).")
    assert main(["report", str(file), "-o", str(report := tmp_path / "report.html")]) == 0
    assert "as the header" in capsys.readouterr().out
    assert '<p class="warning">Took &#34;2023&#34;' in report.read_text(encoding="utf-8")


def test_the_encoding_is_a_flag_and_the_other_columns_are_named(tmp_path, capsys):
    rows = "".join(f"{n * n % 7}.5;{n * n % 5}.5\n" for n in range(30))
    (file := tmp_path / "two.csv").write_bytes(f"Осадки;Ветер\n{rows}".encode("cp1251"))
    assert main(["estimate", str(file), "--encoding", "cp1251"]) == 0
    assert 'Read column "Осадки". The file also has "Ветер".' in capsys.readouterr().err
    assert main(["estimate", str(file), "--encoding", "cp1251", "--column", "Ветер"]) == 0
    assert "also has" not in capsys.readouterr().err
