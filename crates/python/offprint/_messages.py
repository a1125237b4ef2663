"""What the command would say on standard error. The native module calls these."""

from __future__ import annotations

import logging
import sys
import warnings
from types import FrameType
from typing import Any

from offprint._errors import OffprintWarning
from offprint._values import Finding


def notice(text: str) -> None:
    """Logs something that the user should know, such as why a harvest waits."""
    logging.getLogger("offprint").warning("%s", text)


def warn(text: str) -> None:
    """Warns at the line that called Offprint."""
    level = 1
    frame: FrameType | None = sys._getframe()
    while frame is not None and frame.f_globals.get("__package__") == "offprint":
        level += 1
        frame = frame.f_back
    warnings.warn(text, OffprintWarning, stacklevel=level)


def warn_of_finding(fields: tuple[Any, ...]) -> None:
    """Warns of the first error, or the first warning, that an operation has met on its way."""
    warn(f"{Finding(*fields)} (`.findings` of the result has this and any others)")


def warn_of_skipped_row(fields: tuple[Any, ...]) -> None:
    """Warns of a row in the user's profile that cannot be understood."""
    warn(f"{Finding(*fields)}; the row is skipped")


def warn_in_pyshacls_terms(text: str) -> None:
    """As `warn`, with the name that pySHACL has for an option."""
    warn(text.replace("--infer rules", "advanced=True").replace("--infer rdfs", 'inference="rdfs"'))
