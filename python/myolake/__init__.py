"""Tables, samples and datasets of a Myolake home, as pyarrow and NumPy. docs/python.md is the manual."""

from __future__ import annotations

import os

from ._command import MyolakeError, MyolakeWarning
from ._dataset import Dataset, Windows
from ._lake import Lake, Live
from ._samples import Gap, Samples

__all__ = ["Dataset", "Gap", "Lake", "Live", "MyolakeError", "MyolakeWarning", "Samples", "Windows", "open"]


def open(home: str | os.PathLike[str] | None = None, *, settings: str | os.PathLike[str] | None = None) -> Lake:
    """The home in a folder; by default that in $MYOLAKE_HOME, else myolake-home.

    The command is the one in $MYOLAKE, else myolake on the PATH. It starts with the first call.
    """
    return Lake(home, settings)
