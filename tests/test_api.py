import re
import subprocess
import sys

import pytest

import tsrs
from tsrs.paths import APP_ROOT
from tsrs.ui.parameters import OF_ANALYSIS, OF_SERIES

DOCS = [APP_ROOT / "README.md", *sorted((APP_ROOT / "docs").glob("*.md"))]


@pytest.mark.parametrize("name", tsrs.__all__)
def test_every_public_name_has_an_example_and_is_in_the_manual(name):
    assert ">>>" in getattr(tsrs, name).__doc__
    pages = [APP_ROOT / "docs" / page for page in ("library.md", "methods.md")]
    assert any(f"`{name}" in page.read_text(encoding="utf-8") for page in pages)


def test_every_url_parameter_is_in_the_manual():
    manual = (APP_ROOT / "docs" / "dashboard.md").read_text(encoding="utf-8")
    assert [
        each.name for each in (*OF_SERIES, *OF_ANALYSIS) if f"`{each.name}`" not in manual
    ] == []


def test_the_library_loads_neither_streamlit_nor_plotly():
    code = "import sys, tsrs.cli; print(sorted({'streamlit', 'plotly'} & set(sys.modules)))"
    assert subprocess.check_output([sys.executable, "-c", code], text=True).strip() == "[]"


def test_the_examples_in_the_docs_run():
    texts = [path.read_text(encoding="utf-8") for path in DOCS]
    examples = [code for text in texts for code in re.findall(r"```python\n(.*?)```", text, re.S)]
    assert examples
    for code in examples:
        exec(code, {})


def test_every_warning_is_in_the_manual():
    source = "".join(path.read_text(encoding="utf-8") for path in (APP_ROOT / "tsrs").rglob("*.py"))
    codes = set(re.findall(r'Caveat\(\s*"(\w+)"', source))
    manual = (APP_ROOT / "docs" / "warnings.md").read_text(encoding="utf-8")
    assert len(codes) > 10
    assert {code for code in codes if f"`{code}`" not in manual} == set()
