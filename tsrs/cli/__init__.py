"""The `tsrs` command."""

import sys
from collections.abc import Sequence

from tsrs.cli.arguments import build_parser
from tsrs.cli.commands import naming_flags
from tsrs.errors import InputError

BAD_INPUT = 2


def main(arguments: Sequence[str] | None = None) -> int:
    """Run the command, and return its exit status."""
    words = list(sys.argv[1:] if arguments is None else arguments)
    if not words or (words[0].startswith("-") and words[0] not in {"-h", "--help", "--version"}):
        words.insert(0, "app")
    try:
        options = build_parser().parse_args(words)
        options.run(options)
    except InputError as error:
        print(f"tsrs: {naming_flags(str(error))}", file=sys.stderr)
        return BAD_INPUT
    except KeyboardInterrupt:
        return 130
    return 0
