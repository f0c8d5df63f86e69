import dataclasses
import os
import sys

import numpy as np
import pytest
from hypothesis import settings

import tsrs

settings.register_profile("seeded", derandomize=True, deadline=None, max_examples=60, database=None)
settings.load_profile("seeded")


@pytest.fixture
def nile():
    return tsrs.load_sample("nile_flow").to_numpy()


@pytest.fixture
def skewed():
    """Dependent and skewed, away from 0, and of a prime length that no block divides."""
    process = tsrs.ARMA([0.6], [0.3], innovations="skewed", mean=3)
    return tsrs.simulate(process, n=151, rng=np.random.default_rng(1))


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(items):
    for item in items:
        if item.path.parent.name in ("browser", "pages") or item.get_closest_marker("exhaustive"):
            item.add_marker("slow")
        if item.path.parent.name == "browser":
            item.add_marker("browser")


@pytest.hookimpl(wrapper=True)
def pytest_runtest_makereport():
    """Where every test must run, as in CI, a skip is a failure."""
    report = yield
    if report.skipped and os.environ.get("TSRS_NO_SKIPS"):
        report.outcome = "failed"
        report.longrepr = f"Skipped, but TSRS_NO_SKIPS is set: {report.longrepr[2]}"
    return report


def pytest_make_parametrize_id(val):
    """Name a case by its method, statistic or process."""
    return repr(val) if dataclasses.is_dataclass(val) and not isinstance(val, type) else None


@pytest.fixture(autouse=True)
def _built_in_lessons():
    """A teacher's file adds to them for the rest of the process."""
    yield
    if module := sys.modules.get("tsrs.ui.state.lessons"):
        built_in = module.built_in()
        if list(module.LESSONS.items()) != list(built_in.items()):
            module.LESSONS.clear()
            module.LESSONS.update(built_in)
