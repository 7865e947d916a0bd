"""From a function's arguments to the core, and from its cautions to Python's warnings."""

import warnings
from collections.abc import Iterable
from typing import Any, Literal, Protocol

from . import _core
from ._columns import Parts, cells, is_pandas, label_name, optional_cells, scalar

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


def design_of(design: str | Iterable[int]) -> dict[str, Any]:
    """A pandas tally, such as ``value_counts()`` gives, says by its index which rank each count is."""
    tally: Any = design
    if is_pandas(design, "Series") and getattr(tally.index, "ordered", False):
        return {"design": cells(tally.sort_index())}
    # pandas keeps any evenly spaced labels as a RangeIndex, and only its default one says nothing.
    is_tally = is_pandas(design, "Series") and not (
        is_pandas(tally.index, "RangeIndex") and (tally.index.start, tally.index.step) == (0, 1)
    )
    names = [label_name(label) for label in tally.index] if is_tally else None
    return {"design": optional_cells(design), "design_labels": names, "is_tally": is_tally}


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
