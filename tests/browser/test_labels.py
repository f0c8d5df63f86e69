"""No label runs into another or off its figure, and no axis has a needless power of ten."""

import pytest

from scripts.browser import settle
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
