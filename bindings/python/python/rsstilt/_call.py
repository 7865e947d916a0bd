"""From a function's arguments to the core, and from its cautions to Python's warnings."""

import warnings
from collections.abc import Iterable, Mapping
from typing import Any, Literal, Protocol

from . import _core
from ._columns import (
    Column,
    Parts,
    aligned,
    cells,
    is_pandas,
    label_name,
    labels,
    named_columns,
    optional_cells,
    rank_cells,
    scalar,
    wide,
)

Alternative = Literal["two-sided", "less", "greater"]


class _Generator(Protocol):
    def integers(self, low: int, /) -> Any: ...


Seed = int | _Generator | None

_threads: int | None = None


class RssWarning(UserWarning):
    """A caution about the data or the answer. Its ``code``, like "heavy-tail", is stable; its text is not."""

    code: str = ""


def set_threads(count: int | None) -> None:
    """Limit each call to ``count`` threads; None gives one for each core. No result depends on it."""
    global _threads
    if count is not None and not (1 <= count <= 1024 and count == int(count)):
        raise ValueError("threads must be a whole number from 1 to 1024")
    _threads = count


def ranked(
    values: Column,
    ranks: Column | None,
    set_size: int | None,
    *,
    below: Column | None = None,
    ranker: Column | None = None,
    cycle: Column | None = None,
    by: Column | None = None,
    other_ranks: Any = None,
) -> dict[str, Any]:
    """The arguments that describe one sample, or the samples that ``by`` tells apart."""
    others = _other_rankers(other_ranks)
    given = aligned(values=values, ranks=ranks, below=below, ranker=ranker, cycle=cycle, by=by, **others)
    sample = (
        wide(values)
        if ranks is None
        else {"values": cells(given["values"]), "ranks": rank_cells(given["ranks"])}
    )
    return sample | {
        "set_size": scalar(set_size),
        "below": optional_cells(given["below"]),
        "ranker": optional_cells(given["ranker"]),
        "cycle": labels(given["cycle"]),
        "group": labels(given["by"]),
        "other_ranks": Parts((key.removeprefix(_OTHER), rank_cells(given[key])) for key in others) or None,
    }


_OTHER = "other ranker "


def _other_rankers(table: Any) -> dict[str, Any]:
    if table is None:
        return {}
    if isinstance(table, list | tuple) and all(
        isinstance(column, Iterable) and not isinstance(column, str) for column in table
    ):
        columns = [(str(getattr(column, "name", "") or ""), column) for column in table]
    elif isinstance(table, list | tuple) or len(getattr(table, "shape", ())) == 1:
        columns = [(str(getattr(table, "name", "") or ""), table)]
    else:
        columns = named_columns(table)
    named = {f"{_OTHER}{name or at}": column for at, (name, column) in enumerate(columns, 2)}
    if len(named) < len(columns):
        raise ValueError("two of the other rankers have one name")
    return named


def design_of(design: str | Iterable[int]) -> dict[str, Any]:
    """A pandas tally, such as ``value_counts()`` gives, says by its index which rank each count is."""
    tally: Any = design
    if is_pandas(design, "Series") and getattr(tally.index, "ordered", False):
        return {"design": cells(tally.sort_index())}
    is_tally = is_pandas(design, "Series") and not is_pandas(tally.index, "RangeIndex")
    names = [label_name(label) for label in tally.index] if is_tally else None
    return {"design": optional_cells(design), "design_labels": names, "is_tally": is_tally}


def sizes_of(sizes: Mapping[Any, float] | None) -> Parts | None:
    return None if sizes is None else Parts((label_name(name), scalar(size)) for name, size in sizes.items())


def _plain(value: Any) -> Any:
    if value is None or type(value) in (int, float, str, bool, bytes, Parts):
        return value
    if isinstance(value, Iterable) and not isinstance(value, str) and getattr(value, "ndim", 1) > 0:
        return cells(value)
    found = scalar(value)
    # A setting that is missing is an error, and not one left out.
    return float("nan") if found is None else found


def call(operation: str, **arguments: Any) -> dict[str, Any]:
    """Runs an operation. It must be called by a public function, whose caller a warning names."""
    seed = arguments.get("seed")
    if seed is not None and hasattr(seed, "integers"):
        arguments["seed"] = seed.integers(2**32)
    arguments |= {"threads": _threads}
    result = _core.run(operation, tuple((name, _plain(value)) for name, value in arguments.items()))
    for caution in result["cautions"]:
        warning = RssWarning(caution["text"])
        warning.code = caution["code"]
        warnings.warn(warning, stacklevel=3)
    return result
