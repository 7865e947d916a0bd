"""From Python's containers to the core's: numbers as a buffer of doubles, and labels as codes."""

import math
import numbers
import sys
from array import array
from collections.abc import Iterable, Mapping, Set
from decimal import Decimal
from typing import Any

Column = Iterable[Any]


class Parts(tuple[tuple[str, Any], ...]):
    """Named values that are converted already."""


def parts(**named: Any) -> Parts:
    return Parts(named.items())


def is_pandas(value: Any, kind: str) -> bool:
    pandas = sys.modules.get("pandas")
    return pandas is not None and isinstance(value, getattr(pandas, kind))


def is_frame(value: Any) -> bool:
    return hasattr(value, "columns") and not is_pandas(value, "Series")


def is_table(value: Any) -> bool:
    return is_frame(value) or getattr(value, "ndim", 1) == 2


def scalar(value: Any) -> Any:
    """A bool, int, float or str; None if it is missing."""
    if value is None or type(value) in (int, float, bool, str):
        return value
    kind = getattr(getattr(value, "dtype", None), "kind", "O")
    if kind in "mM":
        raise TypeError(f"expected a number, not the time {value!r}; divide it by a unit first")
    if type(value).__name__ in ("NAType", "MaskedConstant"):
        return None
    if kind == "b":
        return bool(value)
    if isinstance(value, str):
        return str(value)
    if kind in "iu" or isinstance(value, numbers.Integral):
        return int(value)
    if kind == "f" or isinstance(value, numbers.Real | Decimal):
        return float(value)
    raise TypeError(f"expected a number, not {value!r}")


def _items(column: Column) -> list[Any]:
    if isinstance(column, Mapping | Set | bytes | str):
        raise TypeError(f"expected a list, an array or a column, not a {type(column).__name__}")
    if is_table(column):
        raise TypeError("expected one column, not a whole data frame or matrix")
    return list(column)


def _is_missing(cell: Any) -> bool:
    kind = type(cell).__name__
    if cell is None or kind in ("NAType", "NaTType", "MaskedConstant"):
        return True
    # Only NaN and NaT, of any width, differ from themselves.
    return (isinstance(cell, numbers.Number) or kind == "datetime64") and bool(cell != cell)


def cells(column: Column) -> bytes | list[str | None]:
    """A buffer of doubles, with NaN for what is missing; or texts, if any cell is one."""
    source: Any = column
    if getattr(getattr(source, "dtype", None), "kind", "O") in "biuf" and source.ndim == 1:
        if hasattr(source, "to_numpy"):
            source = source.to_numpy(dtype="float64", na_value=math.nan)
        source = source.astype("float64", copy=False)
        return bytes((source.filled(math.nan) if hasattr(source, "filled") else source).tobytes())
    items = _items(column)
    if not set(map(type, items)) <= {int, float, bool}:
        items = [scalar(item) for item in items]
        if any(isinstance(item, str) for item in items):
            return [None if _is_missing(item) else _name(item) for item in items]
        items = [math.nan if item is None else item for item in items]
    return array("d", items).tobytes()


def optional_cells(column: Column | str | None) -> Any:
    return column if column is None or isinstance(column, str) else cells(column)


def _name(label: Any) -> str:
    is_whole = isinstance(label, float) and label.is_integer()
    return str(int(label) if is_whole else label)


def label_name(label: Any) -> str:
    """As a file would write it; blank if it is missing."""
    return "" if _is_missing(label) else _name(label)


def _coded(names: list[str], levels: list[str], order: str) -> Parts:
    code = {level: float(at) for at, level in enumerate(levels, 1)}
    return parts(
        codes=array("d", [code.get(name, math.nan) for name in names]).tobytes(), levels=levels, order=order
    )


def _declared_levels(column: Column) -> Parts | None:
    """Those of a pandas categorical, or of a polars Enum, which is always ordered."""
    dtype: Any = getattr(column, "dtype", None)
    is_enum = type(dtype).__name__ == "Enum"
    if not is_enum and type(dtype).__name__ != "CategoricalDtype":
        return None
    names = [label_name(item) for item in column]
    order = "declared" if is_enum or dtype.ordered else "listed"
    return _coded(names, [label_name(level) for level in dtype.categories], order)


def labels(column: Column | None) -> Parts | None:
    """Its levels are those it declares, or else in order of appearance."""
    if column is None:
        return None
    if declared := _declared_levels(column):
        return declared
    names = [label_name(item) for item in _items(column)]
    return _coded(names, [name for name in dict.fromkeys(names) if name], "none")


def rank_cells(column: Column) -> bytes | Parts | None:
    """Numbers, or labels whose meaning the core decides."""
    found = _declared_levels(column) or cells(column)
    return labels(found) if isinstance(found, list) else found


def table_cells(column: Column) -> bytes | list[str | None]:
    """A table may also have columns of dates and the like, which are only labels."""
    if isinstance(column, Mapping | Set | str):
        raise TypeError(f"a table's column must be a list or an array, not a {type(column).__name__}")
    try:
        return cells(column)
    except TypeError:
        return [label_name(item) for item in column]


def named_columns(table: Any) -> list[tuple[str, Any]]:
    """The columns of a frame, a mapping or a 2-D array, with blank names where it has none."""
    if isinstance(table, Mapping):
        return [(label_name(name), column) for name, column in table.items()]
    if is_pandas(table, "DataFrame"):
        is_unnamed = is_pandas(table.columns, "RangeIndex") and table.columns.start == 0
        return [("" if is_unnamed else label_name(name), column) for name, column in table.items()]
    if hasattr(table, "columns"):
        return [(name, table[name]) for name in table.columns]
    if getattr(table, "ndim", 1) != 2:
        raise TypeError("give ranks, or else a 2-D array, a data frame or a dict with a column for each rank")
    # A numpy matrix keeps two dimensions when it is indexed.
    table = getattr(table, "A", table)
    return [("", table[:, at]) for at in range(table.shape[1])]


def wide(table: Any) -> dict[str, Any]:
    """The arguments for a table with a column for each rank."""
    has_index = is_pandas(table, "DataFrame")
    heading = label_name(table.index.name) if has_index else ""
    has_row_names = has_index and (heading or any(isinstance(name, str) for name in table.index))
    return {
        "table": Parts((name, table_cells(column)) for name, column in named_columns(table)),
        "row_names": [label_name(name) for name in table.index] if has_row_names else None,
        "row_heading": heading,
    }


def aligned(**columns: Any) -> dict[str, Any]:
    """The columns, with those of pandas put in the order of the first one's index."""
    indexed = [
        name
        for name, column in columns.items()
        if is_pandas(column, "Series") or is_pandas(column, "DataFrame")
    ]
    for name in indexed[1:]:
        first = columns[indexed[0]].index
        own = columns[name].index
        if own.equals(first):
            continue
        if not (len(own) == len(first) and own.is_unique and first.is_unique and own.isin(first).all()):
            raise ValueError(
                f"{indexed[0]} and {name} have different indexes, of length {len(first)} and {len(own)}; "
                "take them from one frame, or pair them by position with .to_numpy()"
            )
        columns[name] = columns[name].reindex(first)
    return columns
