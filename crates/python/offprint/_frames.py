"""To and from the DataFrames of pandas."""

from __future__ import annotations

import re
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from pandas import DataFrame


def as_csv(frame: DataFrame) -> str:
    """A table of records, without the marks that pandas has left on it."""
    # An index with a name is a column that has been set aside, such as the identifier.
    if any(frame.index.names):
        frame = frame.reset_index(allow_duplicates=True)
    # One gap turns a column of years into floats.
    frame = frame.convert_dtypes(convert_string=False, convert_boolean=False)
    for index, kind in enumerate(frame.dtypes):
        if kind == "object":
            frame.isetitem(index, [_cell(value) for value in frame.iloc[:, index].array])
    names = [str(name) for name in frame.columns]
    headings = [_heading(name, names) for name in names]
    # Only the characters of the line end are sure to be quoted.
    return frame.to_csv(index=False, header=headings, lineterminator="\r\n")


def _heading(name: str, names: list[str]) -> str:
    """A heading without the number that pandas adds where one is repeated."""
    first = re.sub(r"\.\d+$", "", name)
    return first if first in names else name


def _cell(value: Any) -> str | None:
    """Several values are written as DSpace does it. Parquet gives them as arrays."""
    from pandas import isna
    from pandas.api.types import is_list_like

    if is_list_like(value):
        return "||".join(str(one) for one in value if not isna(one))
    return None if isna(value) else str(value)


def of_rows(rows: list[tuple[Any, ...]], columns: list[str]) -> DataFrame:
    """A table in which whole numbers stay whole beside gaps, and decimals become floats."""
    from pandas import DataFrame, array

    frame = DataFrame.from_records(rows, columns=columns, coerce_float=True)
    for index, values in enumerate(zip(*rows)):
        if {type(value) for value in values} == {int, type(None)}:
            is_small = all(value is None or abs(value) < 2**63 for value in values)
            frame.isetitem(index, array(values, dtype="Int64" if is_small else object))
    return frame
