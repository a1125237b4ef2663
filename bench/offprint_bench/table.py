"""Markdown tables, and the figures in them."""

from collections.abc import Sequence
from dataclasses import dataclass, field


@dataclass
class Table:
    """A table under a sentence that says what was measured."""

    caption: str
    columns: Sequence[str]
    rows: list[Sequence[str]] = field(default_factory=list)

    def add(self, *cells: str) -> None:
        self.rows.append(cells)

    def __str__(self) -> str:
        rule = ["---"] + ["---:"] * (len(self.columns) - 1)
        lines = (f"| {' | '.join(row)} |\n" for row in (self.columns, rule, *self.rows))
        return f"{self.caption}\n\n{''.join(lines)}"


def seconds(value: float) -> str:
    return f"{value * 1000:.0f} ms" if value < 1 else f"{value:.{2 if value < 10 else 1}f} s"


def megabytes(size: float) -> str:
    return f"{size / 1e6:,.0f} MB"


def ratio(value: float) -> str:
    return f"{value:.{2 if value < 10 else 0}f}"
