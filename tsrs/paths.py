"""Where the dashboard's files are: inside the package once installed, beside it in a clone."""

from pathlib import Path

# Not resolved: on Windows, that would turn a network drive into its share's path.
_PACKAGE = Path(__file__).absolute().parent

APP_ROOT = _PACKAGE / "_app" if (_PACKAGE / "_app" / "app.py").is_file() else _PACKAGE.parent
# The script that Streamlit runs.
SHELL = _PACKAGE / "ui" / "shell.py"

# The launcher names the file of `tsrs app FILE` to the dashboard in this environment variable.
SERVED_FILE_VARIABLE = "TSRS_SERVED_FILE"
# And in this one, as JSON, the flags that say how to read it.
SERVED_OPTIONS_VARIABLE = "TSRS_SERVED_OPTIONS"
