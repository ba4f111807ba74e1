"""Running the optional command-line tools that build the book and the problem sets."""

import sys
from importlib.util import find_spec


class BuildError(RuntimeError):
    """The book or a problem set could not be built."""


def require(extra: str, *modules: str) -> None:
    """Raise, with the command that cures it, unless `modules` are installed."""
    if missing := [module for module in modules if find_spec(module) is None]:
        raise BuildError(
            f"this needs {', '.join(missing)}. In the course's folder, run: "
            f'pip install ".[{extra}]"'
        )


def entry_point(module: str, function: str) -> list[str]:
    """A command that runs a tool in this interpreter, whether or not it is on the PATH."""
    return [sys.executable, "-c", f"from {module} import {function}; {function}()"]
