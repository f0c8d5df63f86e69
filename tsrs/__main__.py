"""`python -m tsrs` is the `tsrs` command."""

from tsrs.cli import main

if __name__ == "__main__":
    raise SystemExit(main())
