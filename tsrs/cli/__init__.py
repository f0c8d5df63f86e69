"""The `tsrs` command."""

import sys
from collections.abc import Sequence

from tsrs.cli import terminal
from tsrs.cli.arguments import build_parser, without_plugins
from tsrs.cli.commands import naming_flags
from tsrs.errors import InputError

FAILED, BAD_INPUT, INTERRUPTED, PIPE_CLOSED = 1, 2, 130, 141
_OF_NO_COMMAND = ("-h", "--help", "--version")


def main(arguments: Sequence[str] | None = None) -> int:
    """Run the command, and return its exit status."""
    terminal.spell_out_what_it_lacks()
    try:
        try:
            words = without_plugins(list(sys.argv[1:] if arguments is None else arguments))
            if not words or (words[0].startswith("-") and words[0] not in _OF_NO_COMMAND):
                words.insert(0, "app")
            options = build_parser().parse_args(words)
            options.run(options)
        finally:
            print(end="", flush=True)  # A failure to write shows here, or else at the exit.
    except InputError as error:
        print(f"tsrs: {naming_flags(str(error))}", file=sys.stderr)
        return BAD_INPUT
    except KeyboardInterrupt:
        return INTERRUPTED
    except BrokenPipeError:
        terminal.discard_output()
        return PIPE_CLOSED
    except OSError as error:
        terminal.discard_output()
        print(f"tsrs: Cannot go on: {error.strerror or error}.", file=sys.stderr)
        return FAILED
    return 0
