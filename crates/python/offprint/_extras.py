"""The packages that only some functions need."""

from __future__ import annotations

from importlib.util import find_spec


def require(extra: str, *packages: str) -> None:
    """Says how to install a package that is missing."""
    for package in packages:
        if find_spec(package) is None:
            advice = f"this needs {package}, which comes with Offprint's extra [{extra}]"
            raise ModuleNotFoundError(f"{advice}, or with `pip install {package}`", name=package)
