"""Before the survey: choosing a design, trying it out, and picking the units.

A ``design`` is the count of each rank, or one of the names D1 to D6. A ``population`` is normal,
exponential, logistic or lognormal, or a column with every unit's value.
"""

import secrets
from collections.abc import Iterable
from typing import Any

from ._call import Alternative, Seed, call, design_of
from ._columns import Column, aligned, cells, is_frame, is_pandas, label_name, optional_cells
from ._results import FieldSheet, Plan, Selection, SimulationResult, cautions, own_fields
from ._samples import ranked


def _population(population: str | Column | None, ranker: Column | None) -> dict[str, Any]:
    return {
        name: optional_cells(column) for name, column in aligned(population=population, ranker=ranker).items()
    }


def plan(
    values: Column | None = None,
    ranks: Column | None = None,
    *,
    population: str | Column | None = None,
    ranker: Column | None = None,
    sd: float | None = None,
    correlation: float | None = None,
    total: int | None = None,
    half_width: float | None = None,
    delta: float | None = None,
    power: float | None = None,
    set_size: int | None = None,
    cost_ratio: float | None = None,
    top_up: bool = False,
    method: str | None = None,
    alternative: Alternative = "two-sided",
    alpha: float = 0.05,
    replicates: int | None = None,
    seed: Seed = None,
    balanced: bool = False,
    proportion: float | None = None,
    two_samples: bool = False,
    mean: float | None = None,
    data: Any = None,
) -> Plan:
    """Choose a design, and confirm it by simulation.

    The basis is a pilot's ``values`` and ``ranks``, a ``population``, or ``sd`` and the ranker's
    ``correlation``. The goal is a ``total`` to share out, a ``half_width``, or the ``power`` (0.8) to
    detect ``delta``. ``cost_ratio``, of measuring a unit to ranking one, picks the set size. With
    ``top_up`` the pilot counts towards the survey. ``proportion`` is a true share to plan for, in place of
    ``sd``; ``two_samples`` plans each sample of a comparison; ``balanced`` gives every rank one count.

    From ``sd`` the values are taken to be normal. Give the rough ``mean`` of positive ones, such as weights
    or counts, to plan for their skewness.
    """
    if values is None and (ranks is not None or data is not None):
        raise TypeError("ranks and data go with a pilot's values")
    pilot = {"set_size": set_size} if values is None else ranked(values, ranks, set_size, data=data)
    result = call(
        "plan",
        **pilot | _population(population, ranker),
        balanced=balanced,
        proportion=proportion,
        two_samples=two_samples,
        sd=sd,
        mean=mean,
        correlation=correlation,
        total=total,
        half_width=half_width,
        delta=delta,
        power=power,
        cost_ratio=cost_ratio,
        top_up=top_up,
        method=method,
        alternative=alternative,
        alpha=alpha,
        replicates=replicates,
        seed=seed,
    )
    return Plan(**own_fields(Plan, result))


def sample(
    ranker: Column, design: str | Iterable[int], *, top_up: bool = False, seed: Seed = None
) -> Selection:
    """Pick the units to measure, given every unit's ``ranker``.

    Without a ``seed`` one is drawn, and returned. With ``top_up`` a count may be 0 or 1. Add the values to
    its records, and ``estimate`` with those as ``data`` recommends the more precise regression on the ranker.
    """
    seed = secrets.randbits(32) if seed is None else seed
    result = call("sample", ranker=cells(ranker), **design_of(design), top_up=top_up, seed=seed)
    positions = [unit["row"] for unit in result["units"]]
    series: Any = ranker
    labels = series.index[positions].tolist() if is_pandas(ranker, "Series") else list(positions)
    ranks = [unit["rank"] for unit in result["units"]]
    rankers = [unit["ranker"] for unit in result["units"]]
    return Selection(
        positions, ranks, result["seed"], labels, rankers, result["set_size"], result["ranker_mean"]
    )


def sheet(
    design: str | Iterable[int], units: Column | None = None, *, top_up: bool = False, seed: Seed = None
) -> FieldSheet:
    """List the sets to rank by eye, each with the rank to measure, and its members if given all ``units``.

    Without a ``seed`` one is drawn, and returned.
    """
    seed = secrets.randbits(32) if seed is None else seed
    if is_frame(units):
        raise TypeError("units must be one column of ids, and not a whole data frame")
    frame = None if units is None else list(units)
    ids = None if frame is None else [label_name(unit) for unit in frame]
    result = call("sheet", **design_of(design), ids=ids, top_up=top_up, seed=seed)
    set_size = result["set_size"]
    sets = []
    for at, (cycle, rank) in enumerate(zip(result["cycle"], result["rank"], strict=True)):
        members = result["units"][at * set_size : (at + 1) * set_size]
        listed = {f"unit_{place}": frame[unit] for place, unit in enumerate(members, 1)} if frame else {}
        sets.append(
            {
                "set": at + 1,
                "cycle": cycle,
                "set_size": set_size,
                **listed,
                "rank": rank,
                "value": None,
                "notes": None,
            }
        )
    return FieldSheet(sets, result["rules"], result["seed"], cautions(result))


def simulate(
    population: str | Column,
    design: str | Iterable[int],
    *,
    ranker: Column | None = None,
    ranking_noise: float | None = None,
    measurement_noise: float | None = None,
    delta: float | Iterable[float] = 0.0,
    method: str | Iterable[str] | None = None,
    rule: str = "studentized",
    alternative: Alternative = "two-sided",
    alpha: float = 0.05,
    replicates: int | None = None,
    resamples: int | None = None,
    seed: Seed = None,
) -> SimulationResult:
    """Simulate how often each ``method`` rejects the null mean, which is the true one plus ``delta``.

    By default there are 2,000 ``replicates`` of 500 ``resamples``. Ctrl-C stops it.
    """
    result = call(
        "simulate",
        **_population(population, ranker),
        **design_of(design),
        ranking_noise=ranking_noise,
        measurement_noise=measurement_noise,
        delta=delta,
        method=method,
        rule=rule,
        alternative=alternative,
        alpha=alpha,
        replicates=replicates,
        resamples=resamples,
        seed=seed,
    )
    return SimulationResult(**own_fields(SimulationResult, result))
