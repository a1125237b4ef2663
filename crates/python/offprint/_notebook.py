"""Tables for a notebook."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from html import escape

# How many rows a table shows, and how many characters of a cell.
ROWS = 20
_CHARACTERS = 300
# The classes keep MathJax from reading a record's dollar signs as a formula.
_TABLE = '<table class="tex2jax_ignore mathjax_ignore">'


def table(caption: str, headings: Sequence[str], rows: Iterable[Sequence[object]]) -> str:
    """A sentence with a table under it, in HTML. Every value stays text."""
    body = "".join(_row("td", row) for row in rows)
    sentence = f"<p>{escape(caption)}</p>"
    if not body:
        return sentence
    return f"{sentence}{_TABLE}<thead>{_row('th', headings)}</thead><tbody>{body}</tbody></table>"


def counted(number: int, noun: str) -> str:
    """`1 record`, or `2,500 records`."""
    return f"{number:,} {noun}{'' if number == 1 else 's'}"


def _row(tag: str, cells: Sequence[object]) -> str:
    marked = (f'<{tag} style="text-align: left">{_text(cell)}</{tag}>' for cell in cells)
    return f"<tr>{''.join(marked)}</tr>"


def _text(cell: object) -> str:
    text = "" if cell is None else str(cell)
    return escape(text if len(text) <= _CHARACTERS else f"{text[:_CHARACTERS]}…")
