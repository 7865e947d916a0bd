"""What the functions return. A table, as ``to_records()`` gives, is a list of dicts for pandas or polars."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, field, fields
from typing import Any, ClassVar, NamedTuple

Table = list[dict[str, Any]]
_SHOWN = 8
_NESTED = ("total", "rankers", "margin", "recommended", "goal")
# In a union it stands for None, where that follows from the arguments and callers need not test for it.
_MaybeNone = Any


class ConfidenceInterval(NamedTuple):
    """An end without a bound is infinite."""

    low: float
    high: float


class Caution(NamedTuple):
    """A warning that a result keeps. A program should go by the ``code``, which is stable."""

    code: str
    text: str


def cautions(result: dict[str, Any]) -> list[Caution]:
    return [Caution(**caution) for caution in result["cautions"]]


def interval(ends: list[float | None]) -> ConfidenceInterval:
    low, high = ends
    return ConfidenceInterval(-math.inf if low is None else low, math.inf if high is None else high)


def _brief(value: Any) -> str:
    if isinstance(value, float):
        return f"{value:.6g}"
    if isinstance(value, dict):
        return ", ".join(f"{key}={_brief(item)}" for key, item in value.items())
    if isinstance(value, list) and value and isinstance(value[0], dict):
        return "[" + "".join(f"\n    {_brief(row)}" for row in value) + "]"
    if isinstance(value, list | tuple):
        more = f", ... ({len(value)} in all)" if len(value) > _SHOWN else ""
        return f"[{', '.join(map(_brief, value[:_SHOWN]))}{more}]"
    return repr(value).replace("\n", "\n  ")


@dataclass(frozen=True, repr=False)
class _Result:
    def __repr__(self) -> str:
        values = ((own.name, getattr(self, own.name)) for own in fields(self) if own.repr)
        lines = "".join(f"\n  {name}={_brief(value)}" for name, value in values if value is not None)
        return f"{type(self).__name__}({lines}\n)"

    def to_records(self) -> Table:
        """Flat rows, for ``pandas.DataFrame`` or ``polars.DataFrame``."""
        row: dict[str, Any] = {}
        for own in fields(self):
            value = getattr(self, own.name)
            if own.name == "interval":
                row["low"], row["high"] = value or (None, None)
            elif own.name in ("design", "top_up"):
                row[own.name] = value and ",".join(map(str, value))
            elif isinstance(value, int | float | str) or (value is None and own.name not in _NESTED):
                row[own.name] = value
        return [row]


@dataclass(frozen=True, repr=False)
class Inference(_Result):
    """An estimate with its interval, and a test if a null value was given.

    As in scipy, it unpacks to ``statistic, pvalue``. What does not apply is None.
    """

    method: str
    estimate: float
    std_error: float | _MaybeNone
    statistic: float | _MaybeNone
    df: float | _MaybeNone
    pvalue: float | _MaybeNone
    interval: ConfidenceInterval | _MaybeNone
    confidence_level: float
    # So that pandas takes it for one record, though it unpacks.
    ndim: ClassVar[int] = 0

    def confidence_interval(self) -> ConfidenceInterval | _MaybeNone:
        """The interval, at the level that ``alpha`` set."""
        return self.interval

    def __iter__(self) -> Iterator[float | _MaybeNone]:
        return iter((self.statistic, self.pvalue))


def inference(result: dict[str, Any]) -> dict[str, Any]:
    """The fields of an ``Inference``."""
    return {
        **{name: result[name] for name in ("method", "estimate", "std_error", "statistic", "df")},
        "pvalue": result["p_value"],
        "interval": result["interval"] and interval(result["interval"]),
        "confidence_level": 1 - result["alpha"],
    }


@dataclass(frozen=True, repr=False)
class TestResult(Inference):
    """A test of the mean, with the Monte Carlo error of a bootstrap p-value and the tilt's λ."""

    __test__ = False

    pvalue_mcse: float | None
    lambda_: float | None
    design: list[int]
    cautions: list[Caution] = field(default_factory=list, compare=False, repr=False)
    is_recommended: bool = False
    l_skewness: float | None = None


@dataclass(frozen=True, repr=False)
class Estimate(Inference):
    """A quantile or a proportion. ``quantity`` says which, and what was counted."""

    quantity: str
    design: list[int]
    cautions: list[Caution] = field(default_factory=list, compare=False, repr=False)


@dataclass(frozen=True, repr=False)
class Recommended(Inference):
    """The mean to report, with the ``total`` if the population's size is known."""

    total: Inference | _MaybeNone = None


def recommended(result: dict[str, Any]) -> Recommended | None:
    if result["recommended"] is None:
        return None
    best = result["recommended"] | {"alpha": result["alpha"]}
    return Recommended(**inference(best), total=total(best))


def _recommended_columns(best: Recommended | None, *, of_total: bool = False) -> dict[str, Any]:
    if best is None:
        return {}
    part = best.total if of_total else best
    return {
        "recommended_method": best.method,
        "recommended_estimate": part.estimate,
        "recommended_low": part.interval.low,
        "recommended_high": part.interval.high,
        "recommended_std_error": part.std_error,
    }


@dataclass(frozen=True, repr=False)
class Progress(_Result):
    """Whether a survey in batches has ``met`` its goal. If not, ``top_up`` is the next batch by rank.

    Post-stratified ``units`` are drawn without ranks, and of groups each has its own batch.
    """

    half_width: float
    reached: float | None
    met: bool
    top_up: list[int] | _MaybeNone
    units: int
    expected_total: int | None

    def __repr__(self) -> str:
        calls = [
            f"  # by eye: rsstilt.sheet({self.top_up}, top_up=True)\n",
            f"  # from a frame: rsstilt.sample(ranker, {self.top_up}, top_up=True)\n",
        ]
        return super().__repr__().removesuffix(")") + "".join(calls if self.top_up else []) + ")"


def _goal(result: dict[str, Any]) -> Progress | None:
    return Progress(**result["goal"]) if result.get("goal") else None


@dataclass(frozen=True, repr=False)
class MeanEstimate(Inference):
    """``efficiency`` is the gain over a simple random sample of the same size.

    ``recommended`` is the mean to report. ``l_skewness`` is given where it is marked.
    """

    population_variance: float
    efficiency: float
    ranking_check: dict[str, Any]
    ranks: Table
    design: list[int] = field(default_factory=list)
    total: Inference | _MaybeNone = None
    rankers: dict[str, Any] | _MaybeNone = None
    cautions: list[Caution] = field(default_factory=list, compare=False, repr=False)
    recommended: Recommended | _MaybeNone = None
    l_skewness: float | None = None
    goal: Progress | _MaybeNone = None

    def to_records(self) -> Table:
        rows = [super().to_records()[0] | _recommended_columns(self.recommended) | {"quantity": "mean"}]
        if self.total:
            best = _recommended_columns(self.recommended, of_total=True)
            rows.append(self.total.to_records()[0] | best | {"quantity": "total"})
        return rows


def total(result: dict[str, Any]) -> Inference | None:
    return Inference(**inference(result | result["total"] | {"method": "total"})) if result["total"] else None


def mean_estimate(result: dict[str, Any]) -> MeanEstimate:
    parts = {"total": total(result), "recommended": recommended(result), "goal": _goal(result)}
    return MeanEstimate(**own_fields(MeanEstimate, result | parts) | inference(result))


@dataclass(frozen=True, repr=False)
class _BareMean(Estimate):
    """The mean of a group in which nothing varies. What else a ``MeanEstimate`` has is None."""

    population_variance = efficiency = ranking_check = ranks = None
    total = rankers = recommended = l_skewness = None
    goal: Progress | None = None


@dataclass(frozen=True, repr=False)
class GroupEstimates(_Result):
    """Each group's mean by name; and with sizes, the stratified mean, the total, and those to report."""

    groups: dict[str, MeanEstimate | _MaybeNone]
    stratified: Inference | _MaybeNone
    total: Inference | _MaybeNone
    cautions: list[Caution] = field(default_factory=list, compare=False, repr=False)
    recommended: Recommended | _MaybeNone = None
    goal: Progress | _MaybeNone = None

    def to_records(self) -> Table:
        rows = [
            {"quantity": "mean", "group": name} | mean.to_records()[0] for name, mean in self.groups.items()
        ]
        for quantity, overall in [("stratified mean", self.stratified), ("total", self.total)]:
            best = _recommended_columns(self.recommended, of_total=overall is self.total)
            rows += (
                [{"quantity": quantity, "group": None} | overall.to_records()[0] | best] if overall else []
            )
        return rows


def group_estimates(result: dict[str, Any]) -> GroupEstimates:
    groups: dict[str, MeanEstimate | _BareMean] = {}
    for group in result["groups"]:
        own = group | {"alpha": result["alpha"]}
        if "efficiency" in own:
            groups[own["name"]] = mean_estimate(own)
        else:
            groups[own["name"]] = _BareMean(
                **inference(own | {"interval": None}),
                quantity="mean",
                design=own["design"],
                cautions=cautions(own),
                goal=_goal(own),
            )
    stratified = Inference(**inference(result)) if result["total"] else None
    return GroupEstimates(
        groups, stratified, total(result), cautions(result), recommended(result), _goal(result)
    )


@dataclass(frozen=True, repr=False)
class Comparison(_Result):
    """The first mean minus the second, and the chance that a unit of the first is the larger."""

    means: list[float]
    difference: Inference
    auc: Inference
    groups: list[str] = field(default_factory=list)
    designs: list[list[int]] = field(default_factory=list)
    method: str = "welch"
    cautions: list[Caution] = field(default_factory=list, compare=False, repr=False)
    counted: str | None = None

    def to_records(self) -> Table:
        names = dict(zip(("first", "second"), self.groups, strict=False))
        counted = {"counted": self.counted} if self.counted else {}
        return [
            {"quantity": part.method} | names | part.to_records()[0] | {"method": method} | counted
            for part, method in [(self.difference, self.method), (self.auc, "placements")]
        ]


@dataclass(frozen=True, repr=False)
class BootstrapResult(_Result):
    """A statistic with its percentile interval."""

    statistic: str
    estimate: float
    std_error: float
    bias: float
    interval: ConfidenceInterval
    design: list[int] = field(default_factory=list)
    cautions: list[Caution] = field(default_factory=list, compare=False, repr=False)


@dataclass(frozen=True, repr=False)
class CdfResult(_Result):
    """Each estimator's ``cdf`` is at ``distinct_values``, and its ``weights`` are those of ``values``."""

    mu0: float
    probabilities: list[float]
    distinct_values: list[float]
    values: list[float]
    ranks: list[int]
    estimators: Table
    design: list[int] = field(default_factory=list)
    cautions: list[Caution] = field(default_factory=list, compare=False, repr=False)

    def to_records(self) -> Table:
        return [
            {"estimator": own["estimator"], "value": value, "cdf": level}
            for own in self.estimators
            for value, level in zip(self.distinct_values, own["cdf"], strict=False)
        ]


@dataclass(frozen=True, repr=False)
class Plan(_Result):
    """A design, what it should achieve, and the simulation that confirms it."""

    design: list[int]
    n: int
    set_size: int
    top_up: list[int] | None
    rank_sds: list[float]
    std_error: float
    efficiency: float
    ranking_pays: bool | None
    costs: Table
    simulation: dict[str, Any]
    balanced: dict[str, Any] = field(default_factory=dict)
    margin: dict[str, Any] | _MaybeNone = None
    proportion: float | _MaybeNone = None
    samples: int = 1
    units_to_rank: int = 0
    cautions: list[Caution] = field(default_factory=list, compare=False, repr=False)
    skewness: float | None = None
    assumption: str | None = None
    cheaper_way: str | None = None
    counted: str | None = None


@dataclass(frozen=True, repr=False)
class Selection(_Result):
    """The units to measure, and their ranks.

    ``index`` has their positions from 0, for ``.iloc``. ``labels`` has a pandas ranker's own, for ``.loc``.
    ``ranker_mean`` is the mean of the ranker over the whole frame.
    """

    index: list[int]
    ranks: list[int]
    seed: int
    labels: list[Any] = field(default_factory=list)
    rankers: list[float] = field(default_factory=list)
    set_size: int | _MaybeNone = None
    ranker_mean: float | _MaybeNone = None

    def to_records(self) -> Table:
        units = zip(self.index, self.labels, self.ranks, self.rankers, strict=True)
        frame = {"set_size": self.set_size, "ranker_mean": self.ranker_mean}
        return [
            {"position": position, "label": label, "rank": rank, "ranker": ranker} | frame
            for position, label, rank, ranker in units
        ]


@dataclass(frozen=True, repr=False)
class FieldSheet(_Result):
    """A row for each set to rank by eye, and the rules that keep the sample unbiased."""

    sets: Table
    rules: list[str]
    seed: int
    cautions: list[Caution] = field(default_factory=list, compare=False, repr=False)

    def to_records(self) -> Table:
        return self.sets


@dataclass(frozen=True, repr=False)
class SimulationResult(_Result):
    """A rate for each δ and method, and the design's gain over a simple random sample."""

    rates: Table
    efficiency: float | None
    efficiency_mcse: float | None
    cautions: list[Caution] = field(default_factory=list, compare=False, repr=False)

    def to_records(self) -> Table:
        return self.rates


def own_fields(kind: type[_Result], result: dict[str, Any]) -> dict[str, Any]:
    result = result | {"cautions": cautions(result)}
    return {own.name: result[own.name] for own in fields(kind) if own.name in result}
