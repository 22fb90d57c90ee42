"""Conversion from and to pandas DataFrames. pandas is imported only when one is made."""

import dataclasses
from collections.abc import Mapping, Sequence
from decimal import Decimal
from fractions import Fraction
from numbers import Real
from typing import Any

import numpy as np

from netflow_gui.base.numbers import format_number, is_decimal, to_number
from netflow_gui.base.progress import unmonitored
from netflow_gui.formats.common.import_options import ImportOptions
from netflow_gui.formats.tables import reader
from netflow_gui.formats.tables.detect_tables import layout_of_sheets
from netflow_gui.formats.tables.sheet import NumberCell, Sheet
from netflow_gui.model.network import Network


def from_pandas(
    arcs: Any, nodes: Any = None, *, problem: str | None = None, **options: Any
) -> Network:
    """The network of a DataFrame of arcs and one of nodes, with the titles that a table would have.

    Columns that have no role become the user's own. An index counts as a column if it has a name,
    or if it holds text. `options` are those of `load`, such as `columns={"Miles": "cost"}`.
    """
    sheets = [_sheet(arcs, "arcs")]
    if nodes is not None:
        sheets.append(dataclasses.replace(_sheet(nodes, "nodes"), file="nodes"))
    given = ImportOptions.from_dict(options)
    layout = layout_of_sheets(sheets, given, unmonitored, [])
    if problem is not None:
        layout = dataclasses.replace(layout, settings={**layout.settings, "problem": problem})
    network = reader.network_of(layout, given, unmonitored)
    return network if problem is None else network.replace(problem=problem)


def to_data_frame(table: Mapping[str, Sequence[Any]], is_exact: bool) -> Any:
    """Unless exact, a column with any fraction holds floats."""
    try:
        import pandas
    except ImportError:
        raise ImportError(
            "to_pandas needs pandas: pip install pandas. Result.table does not."
        ) from None

    def series(cells: Sequence[Any]) -> Any:
        has_fractions = any(isinstance(cell, Fraction) for cell in cells)
        if not has_fractions or is_exact:
            return pandas.Series(cells, dtype=object if has_fractions else None)
        return pandas.Series(
            [float(cell) if isinstance(cell, Fraction) else cell for cell in cells]
        )

    return pandas.DataFrame({title: series(cells) for title, cells in table.items()})


def _sheet(frame: Any, name: str) -> Sheet:
    if not hasattr(frame, "itertuples"):
        raise TypeError(f"{name} must be a DataFrame, and is a {type(frame).__name__}.")
    places = [f"The titles of {name}", *(f"Row {label!r} of {name}" for label in frame.index)]
    is_named = any(each is not None for each in frame.index.names)
    if is_named or any(isinstance(label, str) for label in frame.index):
        frame = frame.reset_index(names=None if is_named or name == "arcs" else "name")
    is_missing = frame.isna().to_numpy().tolist()
    rows = [
        tuple("" if missing else _cell(value) for value, missing in zip(values, gaps, strict=True))
        for values, gaps in zip(frame.itertuples(index=False, name=None), is_missing, strict=True)
    ]
    return Sheet([tuple(map(str, frame.columns)), *rows], name=name, places=places)


def _cell(value: object) -> str:
    if isinstance(value, bool | np.bool_):
        return "yes" if value else "no"
    if not isinstance(value, Real | Decimal):
        return str(value).strip()
    number = to_number(value)
    return NumberCell(format_number(number)) if is_decimal(number) else format_number(number)
