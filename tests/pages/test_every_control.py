"""Every control goes to both its ends and to a random value, on series that are hard to handle.

Settings pile up as they would under a visitor's hand. Each page meets three of the series; with
TSRS_SEED, which picks other random values, it meets them all.
"""

import os
import random

import numpy as np
import pytest

import tsrs
from tests.pages.dashboard import ON_THE_SERIES, Dashboard
from tsrs.ui.state.navigation import WITHOUT_SERIES
from tsrs.ui.state.parameters import PROCESSES

SEED = os.environ.get("TSRS_SEED", "0")
KINDS = ["slider", "number_input", "selectbox", "button_group", "toggle", "text_input", "button"]
# The source would take the series away. The rest start long work, which has tests of its own.
LEFT_ALONE = ("Source", "Run", "Rerun", "Fit the model")

noise = tsrs.simulate(tsrs.ARMA([0.5]), 60, rng=1)
SERIES = {
    "20 values": noise[:20],
    "ties": noise.round(),
    "zeros and ones": 1.0 * (noise > 1),
    "a huge outlier": np.where(np.arange(60) == 17, 1e9, noise),
    "near 1e12": 1e12 + noise,
    "a near unit root": tsrs.simulate(tsrs.ARMA([0.999]), 60, rng=1),
    "gaps": np.where(np.isin(np.arange(60), [0, 7, 20, 21, 22, 23, 41, 59]), np.nan, noise),
}


def controls(page):
    found = [widget for kind in KINDS for widget in getattr(page.app, kind)]
    return {w.label.split(" (")[0].split(":")[0]: w for w in found if not w.disabled}


def setter(widget, where, rng):
    """A function that sets the widget: where is 0 or 1 for its ends, and None for anywhere."""
    share = rng.random() if where is None else where
    if widget.type in ("slider", "number_input"):
        steps = round(share * (widget.max - widget.min) / widget.step)
        value = widget.max if where else min(widget.min + steps * widget.step, widget.max)
        whole = isinstance(widget.value, int)
        return lambda: widget.set_value(round(value) if whole else value)
    if widget.type == "text_input":
        texts = ["-1e300", "1e300"] if where is not None else ["", "0", "0.5, -0.4", "30", "a"]
        return lambda: widget.set_value(texts[round(share * (len(texts) - 1))])
    if widget.type == "button":
        return widget.click
    if widget.type == "toggle":
        return lambda: widget.set_value(share > 0.5)
    options = values_of(widget)
    if isinstance(widget.value, list):
        return lambda: widget.set_value([each for each in options if rng.random() < share])
    return lambda: widget.set_value(options[round(share * (len(options) - 1))])


def values_of(widget):
    """A test sees the options' labels, and must hand back the values behind them."""
    names = getattr(widget.format_func, "__self__", None)
    return list(names) if isinstance(names, dict) else widget.options


def try_every_control(page, rng):
    done = set()
    while left := [n for n in controls(page) if n not in done and not n.startswith(LEFT_ALONE)]:
        done.add(name := rng.choice(left))
        for where in (0, 1, None):
            if (widget := controls(page).get(name)) is None:
                break
            before = dict(page.app.session_state["settings"])
            setter(widget, where, rng)()
            page.run().assert_no_nan(f"{name} at {where}: {page.query}")
            if not page.figures:  # A refusal hides the other controls, so it is taken back.
                assert page.app.error or page.app.button
                page.app.session_state["settings"] = before
                page.run()
            if widget.type == "button":
                break
    return done


MEETINGS = [
    (name, path)
    for row, name in enumerate(SERIES)
    for column, path in enumerate(ON_THE_SERIES)
    if (row + 2 * column) % len(SERIES) < 3 or "TSRS_SEED" in os.environ
]


@pytest.mark.parametrize(("name", "path"), MEETINGS)
@pytest.mark.exhaustive
def test_on_an_awkward_series(name, path):
    rows = "".join(f"{1950 + t},{value!r}\n" for t, value in enumerate(SERIES[name].tolist()))
    page = Dashboard("?resamples=200").upload(
        "x.csv", f"year,x\n{rows}".replace("nan", "").encode()
    )
    assert page.series.title == "x.csv"
    tried = try_every_control(page.go(path), random.Random(f"{SEED} {name} {path}"))
    assert "Statistic" in tried


@pytest.mark.parametrize("link", [*(f"?process={name}" for name in PROCESSES), *WITHOUT_SERIES])
@pytest.mark.exhaustive
def test_on_simulated_series(link):
    assert len(try_every_control(Dashboard(link), random.Random(f"{SEED} {link}"))) > 3
