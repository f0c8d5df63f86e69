"""No label runs into another or off its figure, and no axis has a needless power of ten."""

import pytest
from playwright.sync_api import expect

from scripts.browser import settle
from tests.browser.helpers import as_file, upload
from tsrs.data.samples import SAMPLES
from tsrs.ui.state.navigation import PAGES, WITHOUT_SERIES

FAULTS = """() => [...document.querySelectorAll(".tsrs-chart")].flatMap((chart) => {
  const kinds = ".annotation-text, .gtitle, .xtitle, .ytitle, .xtick text, .ytick text, " +
    ".legendtext, .cbaxis text, .tsrs-toolbar button:not(.rare, [hidden])";
  const labels = [...chart.querySelectorAll(kinds)].filter((each) => each.textContent.trim())
    .map((each) => [each.textContent, each.getBoundingClientRect()]).filter(([, box]) => box.width);
  const frame = chart.getBoundingClientRect();
  // A line's box is taller than its letters.
  const meet = (a, b) => Math.min(a.right, b.right) - Math.max(a.left, b.left) > 1
    && Math.min(a.bottom, b.bottom) - Math.max(a.top, b.top) > 5;
  const isCut = (box) => box.left < frame.left - 2 || box.right > frame.right + 2
    || box.top < frame.top - 5 || box.bottom > frame.bottom + 5;
  return labels.flatMap(([text, box], place) => [
    ...labels.slice(0, place).filter(([, other]) => meet(box, other))
      .map(([met]) => `${text} on ${met}`),
    ...(isCut(box) ? [`${text} is cut`] : []),
    ...(/×10.?[−-]?[1-6]\\D*$/.test(text) ? [`${text} has a power`] : []),
  ]).map((fault) => `${chart.dataset.name}: ${fault}`);
})"""
VIEWS = [
    *(f"{path}?methods=iid,cb,sieve" for path in PAGES if path not in WITHOUT_SERIES),
    "answer?question=trend",
    "answer?question=change",
    "correlogram?classic=1&pacf=1",
    "block-length?add=iid,nbb,mbb,tbb&statistic=variance",
]
SERIES = [*(f"sample={name}" for name in SAMPLES), "phi=0.8", "phi=-0.8", "phi=0.97&n=100"]


def faults_of(page, address, links):

    found = []
    for link in links:
        page.goto(f"{address}/{link}")
        settle(page)
        found += [f"{link} {fault}" for fault in page.evaluate(FAULTS)]
    return found


@pytest.mark.exhaustive
@pytest.mark.parametrize("series", SERIES)
def test_every_figure_of_every_sample(visit, address, series):
    assert faults_of(visit(address), address, [f"{view}&{series}" for view in VIEWS]) == []


@pytest.mark.exhaustive
def test_the_check_finds_each_kind_of_fault(visit, address):
    page = visit(f"{address}/?sample=nile_flow")
    notes = [
        {"text": text, "xref": "paper", "yref": "paper", "x": x, "y": 0.5, "showarrow": False}
        for text, x in (("one", 0.5), ("two", 0.5), ("1.15×10<sup>5</sup>", 0.2))
    ]
    script = "(chart, annotations) => Plotly.relayout(chart, {annotations}).then(() => null)"
    page.locator(".tsrs-chart").evaluate(script, notes)
    first, second = page.evaluate(FAULTS)
    assert (first, second.endswith("has a power")) == ("series: two on one", True)


@pytest.mark.exhaustive
def test_large_values_have_plain_ticks(visit, address):
    page = visit(address)
    upload(
        page,
        as_file(
            "sales.csv", "\n".join(["sales", *(f"{115_000 + k * 37 % 900}" for k in range(60))])
        ),
    )
    expect(page.locator(".ytick").first).to_contain_text("115,000")
