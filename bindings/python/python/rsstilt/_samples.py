"""From Python's ways of holding a sample to the core's arguments."""

from collections.abc import Iterable, Mapping
from typing import Any, Protocol

from ._columns import (
    Column,
    Parts,
    aligned,
    cells,
    label_name,
    labels,
    named_columns,
    optional_cells,
    rank_cells,
    scalar,
    table_cells,
    wide,
)

_OTHER = "other ranker "


class ByGroup(Protocol):
    """A number for each group, as a dict or a pandas Series holds them."""

    def items(self) -> Iterable[tuple[Any, Any]]: ...


def by_group(numbers: ByGroup | None) -> Parts | None:
    if numbers is None:
        return None
    if not hasattr(numbers, "items"):
        raise TypeError("give each group's number under its name, in a dict or a Series")
    return Parts((label_name(name), scalar(own)) for name, own in numbers.items())


def _as_frame(data: Any) -> Any:
    """Records, as ``to_records()`` gives them, become a dict of columns."""
    if isinstance(data, list) and all(isinstance(row, Mapping) for row in data):
        names = dict.fromkeys(name for row in data for name in row)
        return {name: [row.get(name) for row in data] for name in names}
    if hasattr(data, "ngroups"):
        raise TypeError("data must be a data frame, and not its groups; name their column in by")
    return data


def _is_column(value: Any) -> bool:
    return isinstance(value, Iterable) and getattr(value, "ndim", 1) > 0


def ranked(
    values: Column,
    ranks: Column | None,
    set_size: Any,
    *,
    data: Any = None,
    below: Column | None = None,
    detection_limit: float | Column | None = None,
    ranker: Column | None = None,
    cycle: Column | None = None,
    by: Column | None = None,
    other_ranks: Any = None,
) -> dict[str, Any]:
    """The arguments that describe one sample, or the samples that ``by`` tells apart."""
    data = _as_frame(data)
    limits = detection_limit if _is_column(detection_limit) else None
    given: dict[str, Any] = dict(
        values=values, ranks=ranks, below=below, limits=limits, ranker=ranker, cycle=cycle, by=by
    )
    others = _other_rankers(other_ranks)
    given |= others
    headings = {role: column for role, column in given.items() if isinstance(column, str)}
    if data is not None and ranks is None:
        raise TypeError("with data, name the columns of both the values and the ranks")
    given |= {role: _column_of(data, heading) for role, heading in headings.items()}
    given = aligned(**given, data=data)
    if ranks is None:
        sample = wide(given["values"])
    else:
        sample = {"values": _measured(given["values"], detection_limit), "ranks": rank_cells(given["ranks"])}
    return sample | {
        "set_size": _set_sizes(set_size),
        "below": optional_cells(given["below"]),
        "limits": optional_cells(given["limits"]),
        "detection_limit": scalar(detection_limit) if limits is None else None,
        "ranker": optional_cells(given["ranker"]),
        "cycle": labels(given["cycle"]),
        "group": labels(given["by"]),
        "other_ranks": Parts((key.removeprefix(_OTHER), rank_cells(given[key])) for key in others) or None,
        "headings": Parts(("group" if role == "by" else role, heading) for role, heading in headings.items()),
        "unnamed": _unnamed(given, headings),
    }


def _column_of(data: Any, heading: str) -> Any:
    if data is None:
        raise TypeError(f"expected a column, not the str {heading!r}; to name one, give its frame as data")
    found = [column for name, column in named_columns(data) if name == heading]
    if len(found) != 1:
        raise ValueError(f"data must have one column called {heading!r}, but it has {len(found)}")
    return found[0]


def _unnamed(given: dict[str, Any], headings: dict[str, str]) -> Parts | None:
    """The columns of the data that the call gives no role."""
    if given["data"] is None:
        return None
    named = {*headings.values(), *(getattr(given[role], "name", None) for role in ("values", "below"))}
    return Parts(
        (name, table_cells(column)) for name, column in named_columns(given["data"]) if name not in named
    )


def _measured(values: Column, detection_limit: Any) -> bytes | list[str | None]:
    """In a list of numbers, one that is written as text is a slip. Other texts are the core's to read."""
    found = cells(values)
    if isinstance(found, list) and isinstance(values, list | tuple) and detection_limit is None:
        texts = [value for value in values if isinstance(value, str)]
        has_numbers = len(texts) < sum(text is not None for text in found)
        if has_numbers and all(text.replace(".", "", 1).isdigit() for text in texts):
            raise ValueError(f"the text {texts[0]!r} is not a number, as the list's other values are")
    return found


def _set_sizes(set_size: Any) -> Any:
    if hasattr(set_size, "items"):
        return by_group(set_size)
    return cells(set_size) if _is_column(set_size) else scalar(set_size)


def _other_rankers(table: Any) -> dict[str, Any]:
    """Each ranker's column, or its name in the data."""
    if table is None:
        return {}
    table = [table] if isinstance(table, str) else table
    is_list = isinstance(table, list | tuple)
    # Ranks that are written as names recur, and the names of columns do not.
    are_headings = is_list and all(isinstance(name, str) for name in table) and len(set(table)) == len(table)
    if are_headings:
        columns = [(name, name) for name in table]
    elif is_list and all(isinstance(column, Iterable) and not isinstance(column, str) for column in table):
        columns = [(str(getattr(column, "name", "") or ""), column) for column in table]
    elif is_list or len(getattr(table, "shape", ())) == 1:
        columns = [(str(getattr(table, "name", "") or ""), table)]
    else:
        columns = named_columns(table)
    named = {f"{_OTHER}{name or at}": column for at, (name, column) in enumerate(columns, 2)}
    if len(named) < len(columns):
        raise ValueError("two of the other rankers have one name")
    return named
