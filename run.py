"""Set tsrs up in .venv, then run it. Needs only Python 3.11 or later.

python3 run.py         opens the dashboard; any other arguments go to `tsrs`
python3 run.py test    runs the tests; further arguments go to pytest
python3 run.py lint    runs ruff, mypy and import-linter
"""

from __future__ import annotations  # so that an old Python gets as far as our message

import os
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parent
ENVIRONMENT = ROOT / ".venv"
PYTHON = ENVIRONMENT / ("Scripts/python.exe" if os.name == "nt" else "bin/python")
# Each includes those before it.
EXTRAS = ["", "[test]", "[test,lint]"]
LINTERS = ["ruff check", "ruff format --check", "mypy", "lint-imports"]


def install(extras: str) -> None:
    """Install tsrs, unless that is done already: a second start needs no network."""
    # An editable install points at its clone, so one that has moved is installed again.
    recipe = os.fsencode(ROOT) + (ROOT / "pyproject.toml").read_bytes()
    receipts = [ENVIRONMENT / f"installed{each}" for each in EXTRAS[: EXTRAS.index(extras) + 1]]
    if PYTHON.exists() and receipts[-1].exists() and receipts[-1].read_bytes() == recipe:
        return
    print(f"Installing tsrs{extras} into .venv. This takes a minute, once.", file=sys.stderr)
    no_venv = "Could not set up .venv. On Debian or Ubuntu, install python3-venv first."
    if not PYTHON.exists():
        set_up([sys.executable, "-m", "venv", "--clear", "--without-pip", ENVIRONMENT], no_venv)
    set_up([PYTHON, "-m", "ensurepip"], no_venv)
    set_up(
        [PYTHON, "-m", "pip", "install", "--editable", f".{extras}"],
        "Could not install tsrs: see pip's message above. The first start needs a network.",
    )
    for receipt in receipts:
        receipt.write_bytes(recipe)


def set_up(command: list[str | Path], remedy: str) -> None:
    """Run a step quietly, and show its output only if it fails."""
    step = subprocess.run(command, cwd=ROOT, stdout=subprocess.PIPE, stderr=subprocess.STDOUT)
    if step.returncode:
        sys.exit(f"{step.stdout.decode(errors='replace')}\n{remedy}")


def hand_over(command: list[str | Path]) -> int:
    """Let the command take this process's place, so that it gets Ctrl+C and other signals."""
    if os.name != "nt":
        os.execv(command[0], tuple(command))
    return subprocess.call(command)


def main(arguments: list[str]) -> int:
    """Run the command that the arguments name, and return its exit status."""
    if sys.version_info < (3, 11):  # noqa: UP036
        sys.exit(f"tsrs needs Python 3.11 or later, but this is {sys.version.split()[0]}.")
    if arguments[:1] == ["test"]:
        install("[test]")
        os.chdir(ROOT)
        # One process a core, so NumPy's own threads would only get in each other's way.
        os.environ.setdefault("OMP_NUM_THREADS", "1")
        return hand_over(
            [
                PYTHON,
                "-m",
                "pytest",
                "-n=auto",
                "--maxprocesses=4",
                "--dist=worksteal",
                *arguments[1:],
            ]
        )
    if arguments == ["lint"]:
        install("[test,lint]")
        statuses = [
            subprocess.call([PYTHON.with_name(name), *flags], cwd=ROOT)
            for name, *flags in map(str.split, LINTERS)
        ]
        return int(any(statuses))
    install("")
    return hand_over([PYTHON.with_name("tsrs"), *arguments])


if __name__ == "__main__":
    try:
        sys.exit(main(sys.argv[1:]))
    except KeyboardInterrupt:
        sys.exit(130)
