"""Delete a block, or treat it as missing? MBJ against M²BJ, and SJ."""

import streamlit as st

from tsrs import BlockJackknife, MissingBlockJackknife, StationaryJackknife, plots, ui
from tsrs.inference.estimation import tabulate
from tsrs.reports import comparisons, export
from tsrs.ui.state import parameters as p

ui.heading(
    "Delete a block, or treat it as missing?",
    "The moving block jackknife (MBJ) deletes each block in turn; the missing-block jackknife "
    "(M²BJ) interpolates it.",
)
series, statistic = ui.subject()
request = ui.resampling_request(series, draws_resamples=False)
kinds = (BlockJackknife, MissingBlockJackknife, StationaryJackknife)
automatic = [ui.automatic(series, statistic, kind()) for kind in kinds]

length, longest, position = ui.controls.jackknife_controls(series, statistic, automatic[1])
methods = [
    BlockJackknife(length, p.WEIGHTS.get()),
    MissingBlockJackknife(length, p.WEIGHTS.get(), p.ORDER.get()),
    StationaryJackknife(length),
]
results = ui.estimates(series, statistic, methods, request)
# The axis follows the automatic order, and so holds still. The real curves come last, being slow.
usual = [methods[0], methods[1].with_setting("order", None), methods[2]]
truth = ui.truth.sampling_law(series, statistic)

blocks = ui.results.edited_blocks(series, results, position - 1)
for column, block in zip(st.columns(2, gap="medium"), blocks, strict=False):
    with column:
        ui.chart(plots.edited_block(series.values, block), block.result.method.name, 340)
with ui.reading():
    st.markdown(comparisons.about_jackknives(blocks, results, truth))
    ui.warnings([*ui.doubts(series, statistic), *ui.caveats_of(results)])

left, right = st.columns(2, gap="medium")
with left:
    figure = plots.leave_out_values(results, position)
    ui.chart(figure, "leave-out", on_click=ui.controls.set_position)
with right:
    widest = ui.curves.against_length(series, statistic, usual, longest, request).widest_error
    figure = plots.distributions(results, widest, truth, "Jackknife histograms")
    ui.chart(figure, "distributions")

choices = [
    plots.Choice(f"rule for {m.abbreviation}", m.settings["block_length"], m.name)
    for m in automatic
]
curves = ui.curves.against_length(series, statistic, methods, longest, request)
ui.curves.show(curves, results, length, choices, truth, 340)
ui.results_table(results)

code = series.snippets
ui.footer(
    "jackknife",
    [
        code.statistic(statistic),
        code.compare(results, request),
        code.leave_out(request.seed),
        code.curves(curves),
    ],
    {
        "Results": lambda: tabulate(results),
        "Leave-out values": lambda: export.leave_out_table(results),
        "Curves": curves.table,
    },
)
