import re

import plotly.graph_objects as go
import pytest

from tests.pages.dashboard import Dashboard, trace


def picture(page):
    (figure,) = page.figures.values()
    assert go.Figure(figure).data
    shown = f"{page.text} {page.tables[0].to_string()}"
    assert not re.search(r"\b(nan|inf|none)\b|<NA>", shown, re.I)
    return figure


def test_a_rerun_waits_for_its_button_and_its_code_gives_the_same_numbers():
    page = Dashboard("papers?table=pw-4&replications=20&seed=5")
    assert trace(picture(page), "SB, published")["y"][0] == 7.016
    assert "Press Rerun" in page.text

    page.click("Rerun").set("Quantity", "mse")
    assert "of 30 figures agree" in page.text
    assert "a small difference would not show" in page.text
    cells = page.run_code()["cells"].query("method == 'CB' and quantity == 'MSE'")
    assert trace(picture(page), "CB, ours")["y"] == pytest.approx(cells["ours"].tolist())
    assert {"quantity": "mse", "replications": "20", "seed": "5"}.items() <= page.query.items()

    assert "Press Rerun" in page.set("Replications", 30).text


def test_a_graph_is_redrawn_against_the_truth():
    page = Dashboard("papers?table=zl-fig1&replications=20").click("Rerun")
    assert trace(picture(page), "truth")["y"] == pytest.approx([16, 16])
    assert trace(picture(page), "SJ")["x"][-1] == 70


def test_work_is_capped_and_the_paper_leads_to_its_tables():
    page = Dashboard("papers?table=mp-4&replications=10000")
    assert page.widget("Replications").value == 300
    assert "stops at 300 replications" in page.text
    assert page.set("Paper", "apr-1").query["table"] == "apr-1"
    assert trace(picture(page), "M²BJ, published")["y"][0] == 2.90


def test_the_saving_rate_needs_the_right_file():
    page = Dashboard("papers?table=zl-2")
    page.app.file_uploader[0].set_value(("other.csv", b"1\n2\n3\n", "text/csv"))
    assert "360 months from September 1988" in page.run().messages
    assert page.widget("Rerun").disabled
    assert picture(page)
