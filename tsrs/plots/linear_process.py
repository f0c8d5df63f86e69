"""The taper at work: on the autocovariances, the spectrum and the covariance matrix."""

from collections.abc import Mapping

import numpy as np
from numpy.typing import NDArray

from tsrs.arrays import Floats
from tsrs.dependence.spectrum import Spectrum
from tsrs.dependence.tapers import lag_weights
from tsrs.illustrations.intermediate_results import CovarianceMatrix, ModelSpectra, Tapering
from tsrs.methods import Method
from tsrs.plots import style
from tsrs.plots.style import Figure, Part
from tsrs.plots.thinning import peaks

_MOST_POINTS, _MOST_VALUES, _MOST_DOTS = 600, 300, 100
_FLOOR_LINE = {"color": style.PURPLE, "width": 2, "dash": "dot"}


def tapered_autocovariances(tapering: Tapering, truth: Floats | None) -> Figure:
    """Raw bars behind tapered ones, under the taper's own shape."""
    method, raw, color = tapering.method, tapering.raw, style.color_of(tapering.method)
    bandwidth, lags = method.settings["bandwidth"], np.arange(raw.size)

    def bars(name: str, heights: Floats, fill: str) -> Part:
        marker = {"color": fill, "line": {"width": 0}}
        return {
            "type": "bar",
            "x": lags,
            "y": heights,
            "name": name,
            "marker": marker,
            "width": 0.7,
        }

    # Densest where it bends. Bandwidth 0 is drawn as the last one that keeps lag 0 alone.
    drawn = bandwidth or 0.5
    places = np.concatenate([[0], drawn * np.linspace(1, 2, 101), [max(lags[-1], 2 * drawn)]])
    shape = raw[0] * lag_weights(places, drawn, method.taper)
    traces = [
        bars("raw", raw, "rgba(128,128,128,0.4)"),
        bars("tapered", tapering.tapered, color),
        style.line(
            places,
            shape,
            "taper",
            {"color": style.GREEN, "width": 3},
            hoverinfo="skip",
            meta=style.PINNABLE,
        ),
    ]
    legend = [
        (f"{method.taper} taper", style.GREEN),
        ("tapered", color),
        ("raw", style.MUTED),
    ]
    shown = np.concatenate([raw, [0], [] if truth is None else truth])
    room = 0.05 * np.ptp(shown)
    # The key stands above the later lags.
    top = max(
        shown.max() + room, 1.45 * max(raw[raw.size // 2 :].max(), tapering.tapered[raw.size // 2])
    )
    if truth is not None:
        traces.append(style.line(lags, truth, "truth", style.TRUTH_LINE))
        legend.append(("dashed: truth", style.INK))
    return style.figure(
        "Autocovariances",
        traces,
        style.axis("lag", showgrid=False, range=[-0.6, lags[-1] + 0.6]),
        style.axis(
            zeroline=True,
            zerolinecolor=style.MUTED,
            hoverformat=".3g",
            range=[shown.min() - room, top],
        ),
        barmode="overlay",
        annotations=style.key(legend),
        margin={"l": 40, "r": 8, "t": 36, "b": 48},
    )


def spectra(models: ModelSpectra, truth: Spectrum | None) -> Figure:
    """What each method's resamples hold at each frequency, over what the data hold."""
    dots = {"color": "rgba(128,128,128,0.5)", "size": 4}
    traces = [style.points(*models.periodogram, "periodogram", dots, hoverinfo="skip")]
    legend = [("dots: periodogram", style.MUTED)]

    def curve(spectrum: Spectrum, name: str, stroke: Part) -> Part:
        shown = peaks(spectrum.power, _MOST_POINTS)
        return style.line(spectrum.frequencies[shown], spectrum.power[shown], name, stroke)

    ends, shapes = [], []
    for method, spectrum in models.spectra.items():
        color = style.color_of(method)
        drawn = curve(spectrum, method.abbreviation, {"color": color, "width": 3})
        traces.append(drawn | {"meta": style.PINNABLE})
        ends.append((method.abbreviation, spectrum.power[-1], color))
    if truth is not None:
        traces.append(curve(truth, "truth", style.TRUTH_LINE))
        ends.append(("truth", truth.power[-1], style.INK))
    power = models.periodogram.power
    # Set by the data, so that it holds still as the settings move.
    top = np.log10(max(3 * power.max(), *(each.power.max() for each in models.spectra.values())))
    bottom = np.log10(power.mean() / (4 * power.size))
    if models.tapering is not None:
        bottom = np.log10(models.tapering.floor / 2)
        shapes.append(style.horizontal(models.tapering.floor, _FLOOR_LINE))
        ends.append(("floor", models.tapering.floor, style.PURPLE))
    # On a logarithmic axis, Plotly places labels by their logarithm.
    placed = [(name, float(np.log10(max(y, 10**bottom))), color) for name, y, color in ends]
    return style.figure(
        "Power spectrum",
        traces,
        style.axis("frequency, cycles per step", range=[0, 0.5]),
        style.axis(type="log", range=[bottom, top], dtick=1, hoverformat=".3g"),
        shapes=shapes,
        annotations=style.end_labels(placed, top - bottom, bottom) + style.key(legend),
        margin={"l": 44, "r": 52, "t": 36, "b": 48},
    )


def covariance_corner(matrix: CovarianceMatrix) -> Figure:
    corner, n = matrix.corner_over_variance, matrix.n
    size = len(corner)
    places = np.arange(1, size + 1)
    heat = {
        "type": "heatmap",
        "name": "covariance over variance",
        "x": places,
        "y": places,
        "z": corner.round(3),
        "zmin": -1,
        "zmax": 1,
        "colorscale": [[0, style.ORANGE], [0.5, style.PAPER], [1, style.BLUE]],
        "colorbar": {"thickness": 12, "outlinewidth": 0},
        "hovertemplate": "row %{y}, column %{x}: %{z}",
    }
    frame: Part = {"showgrid": False, "showline": True, "mirror": True, "linecolor": style.MUTED}
    part = "all of it" if size == n else f"the first {size} of {n:,} rows and columns"
    return style.figure(
        "The covariance matrix, over the variance",
        [heat],
        style.axis(part, constrain="domain", **frame),
        style.axis(autorange="reversed", scaleanchor="x", constrain="domain", **frame),
    )


def eigenvalues(matrix: CovarianceMatrix) -> Figure:
    """On a scale that is linear near 0 and logarithmic beyond, so the floor and the top show."""
    values, floor = matrix.eigenvalues[::-1], matrix.floor
    ranks, low = np.arange(1, values.size + 1), values < floor

    def height(value: Floats | float) -> Floats:
        return np.asarray(np.arcsinh(np.divide(value, 2 * floor)))

    def dots(name: str, chosen: NDArray[np.bool_], color: str) -> Part:
        hover = {"customdata": values[chosen], "hovertemplate": "%{customdata:.3g}"}
        x, y = ranks[chosen], height(values[chosen])
        if x.size > _MOST_DOTS:  # They would touch, and each dot is slow to draw.
            return style.line(x, y, name, {"color": color, "width": 6}, **hover)
        return style.points(x, y, name, {"color": color, "size": 6}, **hover)

    powers = 10.0 ** np.arange(np.ceil(np.log10(2 * floor)), np.log10(np.abs(values).max()) + 1)
    ticks = np.concatenate([-powers[::-1], [0], powers])
    lowest = float(height(min(values[-1], 0)))
    reach = float(height(values[0])) - lowest
    raised = (
        f"{low.sum():,} below the floor, and raised to it" if low.any() else "none below the floor"
    )
    part = (
        "" if values.size == matrix.n else f", in the leading {values.size} by {values.size} corner"
    )
    return style.figure(
        "Its eigenvalues, before the floor",
        [dots("kept", ~low, style.color_of(matrix.method)), dots("raised", low, style.ORANGE)],
        style.axis(f"rank{part}"),
        style.axis(
            range=[lowest - 0.05 * reach, lowest + 1.15 * reach],
            tickvals=height(ticks),
            ticktext=[f"{tick:,.7g}" for tick in ticks],
        ),
        shapes=[style.horizontal(float(height(floor)), _FLOOR_LINE)],
        annotations=[
            *style.end_labels([("floor", float(height(floor)), style.PURPLE)], 1),
            *style.key([(raised, style.ORANGE if low.any() else style.MUTED)]),
        ],
        margin={"l": 64, "r": 52, "t": 36, "b": 48},
    )


def rebuilt_series(x: Floats, resamples: Mapping[Method, Floats]) -> Figure:
    """The start of the data above that of one resample of each method, all on one scale."""
    rows = [("data", x, style.MUTED)]
    rows += [(m.abbreviation, values, style.color_of(m)) for m, values in resamples.items()]
    deviations = np.array([values[:_MOST_VALUES] for _, values, _ in rows]) - x.mean()
    heights = 0.5 * deviations / np.abs(deviations).max()
    places = np.arange(1, heights.shape[1] + 1)
    traces = [
        style.line(
            places, (y - row).round(4), name, {"color": color, "width": 1.5}, hoverinfo="skip"
        )
        for row, ((name, _, color), y) in enumerate(zip(rows, heights, strict=True))
    ]
    return style.figure(
        "One resample each: new values, the same memory",
        traces,
        style.axis(
            "position" + (f", of {x.size:,}" if x.size > _MOST_VALUES else ""), showgrid=False
        ),
        style.stacked_axis([name for name, _, _ in rows]),
    )
