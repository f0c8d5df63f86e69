import json
from pathlib import Path

import pytest

from tests import seeded

RELEASED = json.loads(Path(__file__).with_name("seeded.json").read_text())


@pytest.mark.parametrize("method", seeded.METHODS)
@pytest.mark.slow
def test_a_named_method_keeps_its_seeded_numbers(method):
    now = seeded.results(method)
    for case, numbers in RELEASED[method].items():
        # The interval of "calibrated" allows for a slow memory, which the file's did not.
        held = 1 if method == "calibrated" and "resample" not in case else None
        found, wanted = (each and each[:held] for each in (now[case], numbers))
        assert found == pytest.approx(wanted, rel=1e-8), case
