import shutil
from pathlib import Path

import pytest

import tsrs
from tsrs.plugins import LOADED_BY


@pytest.fixture(autouse=True)
def _no_name_is_left():
    yield
    for name in list(LOADED_BY):
        tsrs.unregister(name)


@pytest.fixture
def file(tmp_path):
    return str(shutil.copy(Path(__file__).with_name("example.py"), tmp_path / "my.py"))


@pytest.fixture
def loaded(file):
    tsrs.load_plugin(file)
