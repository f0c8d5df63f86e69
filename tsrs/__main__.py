"""The `tsrs` command, and `python -m tsrs`."""

import os
import signal


def run() -> int:
    # An interrupted import can end in any error, and there is nothing to keep yet.
    usual = signal.signal(signal.SIGINT, lambda *_: os._exit(130))
    from tsrs.cli import main

    signal.signal(signal.SIGINT, usual)
    return main()


if __name__ == "__main__":
    raise SystemExit(run())
