"""A link that comes from a file or a command, where a mistake is refused instead of set aside."""

from collections.abc import Mapping
from difflib import get_close_matches

from tsrs.errors import InputError
from tsrs.formatting import quoted
from tsrs.ui.runtime import address
from tsrs.ui.state import parameters as p
from tsrs.ui.state import setting


def settings_of(parameters: Mapping[str, str]) -> setting.Values:
    known = [each.name for each in (*p.OF_SERIES, *address.of_analysis())]
    for name in parameters:
        if name not in known:
            near = "".join(f" Is it {each}?" for each in get_close_matches(name, known, 1))
            raise InputError(
                f"The link has a parameter {quoted(name)}, which no page knows.{near} Copy links "
                "from the browser's address bar."
            )
    values: setting.Values = {}
    with setting.in_use(values):
        if complaints := address.adopt(parameters):
            raise InputError(complaints[0].replace(address.LEFT_OUT.format("link"), "In the link,"))
    return values
