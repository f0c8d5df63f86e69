"""The forecast on the Answer page, as a handout, and on the command line."""

import json

import numpy as np
import pandas as pd
import pytest

import tsrs
from tests.pages.dashboard import Dashboard, trace
from tsrs.cli import main
from tsrs.paths import APP_ROOT

pytestmark = pytest.mark.slow
NILE = "answer?sample=nile_flow&question=forecast&resamples=200"


def test_the_page_shows_the_librarys_numbers_and_its_script_repeats_them():
    page = Dashboard(f"{NILE}&steps=7&passing=700&scale=plain")
    f = tsrs.forecast(tsrs.load_sample("nile_flow"), 7, log=False, n_resamples=200, rng=1)
    assert trace(page.figures["fan"], "forecast")["y"][1:] == pytest.approx(f.value, abs=0.01)
    assert "For 1977, 7 years ahead" in page.headline
    assert f"below 700 is {f.probability(below=700).iloc[-1]:.0%}" in page.headline
    assert page.run_code()["result"].to_frame().equals(f.to_frame())
    assert len(page.tables[-1]) == 6
    page.assert_no_nan("nile")


def test_a_horizon_that_is_too_far_leaves_the_slider_and_offers_a_way_back():
    page = Dashboard(f"{NILE}&steps=300")
    assert "cannot speak for 300 more" in page.messages
    assert "fitted on only 100" in page.set("Horizon", 80).messages
    assert page.click("Forecast 50 steps").query["steps"] in ("50", ["50"])
    assert page.messages == ""


def test_a_file_whose_control_goes_on_is_forecast_that_far():
    rng = np.random.default_rng(1)
    table = pd.DataFrame({"sales": np.nan, "price": rng.normal(size=46).round(3)})
    table.loc[:39, "sales"] = (20 - 3 * table["price"][:40] + rng.normal(0, 0.1, 40)).round(3)
    table.index = pd.date_range("2020-01-01", periods=46, freq="MS", name="month")
    page = Dashboard("?question=forecast&resamples=100").upload("s.csv", table.to_csv().encode())
    page.go("answer").app.multiselect[0].set_value(["price"])
    assert "For 2023-10, 6 months ahead" in page.run().headline
    shown = trace(page.figures["fan"], "forecast")["y"][1:]
    assert shown == pytest.approx(20 - 3 * table["price"][40:], abs=0.2)


def test_a_tuning_page_works_on_what_the_forecast_resamples():
    page = Dashboard("linear-process?sample=nino12_sst_monthly&question=forecast&resamples=100")
    assert "repeats a pattern" not in page.messages
    net = tsrs.forecast(tsrs.load_sample("nino12_sst_monthly"), n_resamples=100).net
    assert page.run_code()["x"].equals(net)


def test_the_lessons_handout_has_the_true_fan_and_bears_out_its_answer(tmp_path):
    file = tmp_path / "next.html"
    assert main(["handout", "?lesson=next", "-o", str(file)]) == 0
    text = file.read_text(encoding="utf-8").split('id="content">')[1].split("</script>")[0]
    pack = json.loads(text)["controls"][0]["pack"]
    assert sorted(frame["value"] for frame in pack["frames"]) == list(range(1, 51))
    fan, widths = (
        {part["name"]: part["y"] for part in (pack["parts"][at] for at in places[1:])}
        for places in pack["frames"][0]["figures"].values()
    )
    assert fan["true fan"][-1] == pytest.approx(1.96 / np.sqrt(0.75), abs=0.01)
    assert widths["the mean"][0] > 5 * widths["the mean"][-1]
    assert widths["next value"][0] < 1.3 * widths["next value"][-1]


def test_the_flag_steps_asks_for_a_forecast(capsys):
    file = str(APP_ROOT / "sample_data" / "nile_flow.csv")
    assert main(["estimate", file, "--steps=3", "--scale=log", "--seed=1", "--json"]) == 0
    f = tsrs.forecast(tsrs.load_sample("nile_flow"), 3, log=True, rng=1)
    assert json.loads(capsys.readouterr().out) == json.loads(json.dumps(f.to_dict()))
