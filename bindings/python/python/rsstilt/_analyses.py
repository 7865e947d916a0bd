"""Analyses of a sample in hand.

With a data frame as ``data``, any column may be given by its name, and a field sheet's own are used too:
``set_size``, ``cycle``, and ``ranker`` with ``ranker_mean``. Its other columns can draw a warning.

``set_size`` is by default that column, or the largest rank. Intervals have confidence 1 - ``alpha``, and are
one-sided if the ``alternative`` is. Bootstrap methods use 9,999 ``resamples`` and ``seed`` 1 unless told.

A non-detect is a text like "<0.5", or "ND" with a ``detection_limit``; or its limit, marked in ``below``
by True or by "<". The ``detection_limit`` may be a column.
"""

from collections.abc import Mapping
from typing import Any

from ._call import Alternative, Seed, call
from ._columns import Column, Parts, is_table
from ._results import (
    BootstrapResult,
    CdfResult,
    Comparison,
    Estimate,
    GroupEstimates,
    Inference,
    MeanEstimate,
    TestResult,
    cautions,
    group_estimates,
    inference,
    interval,
    mean_estimate,
    own_fields,
)
from ._samples import ByGroup, by_group, ranked


def test(
    values: Column,
    ranks: Column | None = None,
    mu0: float | None = None,
    *,
    method: str | None = None,
    alternative: Alternative = "two-sided",
    alpha: float = 0.05,
    set_size: int | None = None,
    ranking_noise: float | None = None,
    resamples: int | None = None,
    seed: Seed = None,
    cycle: Column | None = None,
    data: Any = None,
) -> TestResult:
    """Test that the population mean is ``mu0``.

    ``method`` is shape (the default), wt, pt, edf, eat, ear, el, baklizi or liu; or ieat or iear, given
    the standard deviation of the ``ranking_noise``. ``cycle`` tells liu which values belong together.
    """
    result = call(
        "test",
        **ranked(values, ranks, set_size, data=data, cycle=cycle),
        mu0=mu0,
        method=method,
        alternative=alternative,
        alpha=alpha,
        ranking_noise=ranking_noise,
        resamples=resamples,
        seed=seed,
    )
    row = result["tests"][0]
    return TestResult(
        **inference(result | row),
        pvalue_mcse=row["p_value_mcse"],
        lambda_=row["lambda"],
        design=result["design"],
        cautions=cautions(result),
        is_recommended=result["recommended"] is not None,
        l_skewness=result["l_skewness"],
    )


# So that pytest does not collect it from a module that imports it.
test.__test__ = False  # type: ignore[attr-defined]


def estimate(
    values: Column,
    ranks: Column | None = None,
    *,
    mu0: float | None = None,
    method: str | None = None,
    population_size: int | None = None,
    ranker: Column | None = None,
    ranker_mean: float | None = None,
    post_stratified: bool = False,
    alternative: Alternative = "two-sided",
    alpha: float = 0.05,
    set_size: int | None = None,
    resamples: int | None = None,
    seed: Seed = None,
    cycle: Column | None = None,
    other_ranks: Any = None,
    below: Column | None = None,
    detection_limit: float | Column | None = None,
    half_width: float | None = None,
    data: Any = None,
) -> MeanEstimate:
    """Estimate the mean and variance, and check what ranking gained.

    Give ``population_size`` if the sets shared no unit of a finite population; ``ranker`` and its
    population mean to adjust by regression; ``post_stratified`` if a simple random sample was ranked
    after it was drawn. ``other_ranks`` is a column, or a frame or dict of them, with other rankers' ranks
    of the measured units. With any of the last three the interval is Student's, unless ``method`` is shape.

    With a ``half_width``, the result's ``goal`` says whether a survey in batches is done, and if not, what
    to measure next. On a heavy tail such a survey stops too early.

    >>> mass = [7.0, 9.5, 5.5, 8.6, 17.6, 9.2, 11.4, 12.9, 17.4, 19.2, 16.1, 21.6]
    >>> plots = {"rank": [1] * 4 + [2] * 4 + [3] * 4, "mass": mass}
    >>> round(estimate("mass", "rank", data=plots, population_size=100).total.estimate)
    1300
    >>> estimate("mass", "rank", data=plots, half_width=1).goal.top_up
    [4, 4, 4]
    >>> estimate("mass", "rank", data=plots, post_stratified=True).recommended.method
    'post-stratified-shape'
    >>> plots["second"] = [1, 2, 1, 1, 3, 1, 2, 2, 3, 3, 2, 3]
    >>> estimate("mass", "rank", data=plots, other_ranks="second").recommended.method
    'several-rankers-shape'
    >>> plots["height"] = [3, 5, 2, 4, 8, 5, 5, 7, 9, 9, 7, 10]
    >>> estimate("mass", "rank", data=plots, ranker="height", ranker_mean=6).method
    'regression'
    >>> plots["flag"] = ["<" if value < 8 else "" for value in mass]
    >>> estimate("mass", "rank", data=plots, below="flag").cautions[0].code
    'non-detects'
    """
    result = call(
        "estimate",
        **ranked(
            values,
            ranks,
            set_size,
            data=data,
            below=below,
            detection_limit=detection_limit,
            ranker=ranker,
            cycle=cycle,
            other_ranks=other_ranks,
        ),
        mu0=mu0,
        method=method,
        population_size=population_size,
        ranker_mean=ranker_mean,
        post_stratified=post_stratified,
        alternative=alternative,
        alpha=alpha,
        resamples=resamples,
        seed=seed,
        half_width=half_width,
    )
    return mean_estimate(result)


def estimate_groups(
    values: Column,
    ranks: Column,
    by: Column,
    *,
    sizes: ByGroup | None = None,
    mu0: float | None = None,
    method: str | None = None,
    post_stratified: bool = False,
    other_ranks: Any = None,
    alternative: Alternative = "two-sided",
    alpha: float = 0.05,
    set_size: int | ByGroup | None = None,
    resamples: int | None = None,
    seed: Seed = None,
    below: Column | None = None,
    detection_limit: float | Column | None = None,
    half_width: float | None = None,
    data: Any = None,
    cycle: Column | None = None,
) -> GroupEstimates:
    """Estimate the mean of each group that ``by`` names, as ``estimate`` would.

    ``sizes`` maps each group to its number of units or its area, and adds the stratified mean and the total.
    A ``half_width`` is then the goal of the stratified mean, and otherwise that of each group.
    ``set_size`` may map each group to its own.

    >>> plots = {"site": ["upland"] * 4 + ["marsh"] * 4, "rank": [1, 1, 2, 2] * 2}
    >>> plots["mass"] = [1, 3, 4, 8, 5, 7, 9, 11]
    >>> estimate_groups("mass", "rank", "site", data=plots, sizes={"upland": 30, "marsh": 10}).total.estimate
    200.0
    """
    result = call(
        "estimate",
        **ranked(
            values,
            ranks,
            set_size,
            data=data,
            below=below,
            detection_limit=detection_limit,
            by=by,
            other_ranks=other_ranks,
            cycle=cycle,
        ),
        sizes=by_group(sizes),
        mu0=mu0,
        method=method,
        post_stratified=post_stratified,
        alternative=alternative,
        alpha=alpha,
        resamples=resamples,
        seed=seed,
        half_width=half_width,
    )
    return group_estimates(result)


def _of_both(set_sizes: Any) -> Any:
    if hasattr(set_sizes, "items"):
        return set_sizes
    stated = [size for size in set_sizes if size is not None]
    if len(stated) == 1:
        raise ValueError("with by, set_sizes must state both or neither")
    return stated or None


def compare(
    values: Column,
    ranks: Column | None = None,
    other_values: Column | None = None,
    other_ranks: Column | None = None,
    *,
    null: float = 0.0,
    alternative: Alternative = "two-sided",
    alpha: float = 0.05,
    set_sizes: tuple[int | None, int | None] | ByGroup = (None, None),
    by: Column | None = None,
    method: str | None = None,
    resamples: int | None = None,
    seed: Seed = None,
    below: Column | None = None,
    other_below: Column | None = None,
    detection_limit: float | Column | None = None,
    post_stratified: bool = False,
    other_rankers: tuple[Any, Any] = (None, None),
    data: Any = None,
) -> Comparison:
    """Compare two samples, whose designs may differ. ``null`` is the first mean minus the second.

    Give the values and ranks of each; or those of both, with the group of each in ``by``; or two wide
    tables. ``method`` is welch (the default), or shape if the less precise sample is skewed.

    With ``by``, ``other_ranks`` are other rankers' ranks, as in ``estimate``. With a second sample they are
    that sample's own ranks, and ``other_rankers`` has the other rankers' for each of the two.
    Values of yes and no count as 1 and 0.
    """
    if other_values is None and (is_table(ranks) or isinstance(ranks, Mapping)):
        other_values = ranks
        ranks = None
    if by is not None and other_values is None:
        if other_below is not None or any(own is not None for own in other_rankers):
            raise TypeError(
                "other_below and other_rankers go with a second sample; with by, give below and other_ranks"
            )
        samples = ranked(
            values,
            ranks,
            _of_both(set_sizes),
            data=data,
            below=below,
            detection_limit=detection_limit,
            by=by,
            other_ranks=other_ranks,
        )
    elif by is None and other_values is not None:
        if hasattr(set_sizes, "items") or len(set_sizes) != 2:
            raise TypeError("with a second sample, set_sizes must be a pair")
        first = ranked(
            values,
            ranks,
            set_sizes[0],
            data=data,
            below=below,
            detection_limit=detection_limit,
            other_ranks=other_rankers[0],
        )
        second = ranked(
            other_values,
            other_ranks,
            set_sizes[1],
            data=data if isinstance(other_values, str) else None,
            below=other_below,
            detection_limit=detection_limit,
            other_ranks=other_rankers[1],
        )
        samples = {"first": Parts(first.items()), "second": Parts(second.items())}
    else:
        raise TypeError("give either a second sample or by")
    result = call(
        "compare",
        **samples,
        post_stratified=post_stratified,
        null=null,
        alternative=alternative,
        alpha=alpha,
        method=method,
        resamples=resamples,
        seed=seed,
    )
    difference, auc = (
        Inference(**inference(result | result[name] | {"method": name})) for name in ("difference", "auc")
    )
    designs = [sample["design"] for sample in result["samples"]]
    return Comparison(
        result["means"],
        difference,
        auc,
        result["groups"],
        designs,
        result["method"],
        cautions(result),
        result["counted"],
    )


def quantile(
    values: Column,
    ranks: Column | None = None,
    p: float = 0.5,
    *,
    null: float | None = None,
    method: str | None = None,
    alternative: Alternative = "two-sided",
    alpha: float = 0.05,
    set_size: int | None = None,
    below: Column | None = None,
    detection_limit: float | Column | None = None,
    data: Any = None,
) -> Estimate:
    """Estimate the quantile at ``p``. ``method="sign"`` is the sign test, which needs perfect ranking."""
    result = call(
        "quantile",
        **ranked(values, ranks, set_size, data=data, below=below, detection_limit=detection_limit),
        p=p,
        null=null,
        method=method,
        alternative=alternative,
        alpha=alpha,
    )
    return Estimate(
        **inference(result), quantity=f"quantile at {p}", design=result["design"], cautions=cautions(result)
    )


def proportion(
    values: Column,
    ranks: Column | None = None,
    *,
    above: float | None = None,
    null: float | None = None,
    alternative: Alternative = "two-sided",
    alpha: float = 0.05,
    set_size: int | None = None,
    below: Column | None = None,
    detection_limit: float | Column | None = None,
    data: Any = None,
) -> Estimate:
    """Estimate the share of values that are 1, True or yes, or that lie ``above`` a bound."""
    result = call(
        "proportion",
        **ranked(values, ranks, set_size, data=data, below=below, detection_limit=detection_limit),
        above=above,
        null=null,
        alternative=alternative,
        alpha=alpha,
    )
    counted = f"of {result['counted'] or '1 or True'}" if above is None else f"above {above}"
    return Estimate(
        **inference(result),
        quantity=f"proportion {counted}",
        design=result["design"],
        cautions=cautions(result),
    )


def bootstrap(
    values: Column,
    ranks: Column | None = None,
    statistic: str = "mean",
    *,
    scheme: str = "within-ranks",
    alpha: float = 0.05,
    set_size: int | None = None,
    resamples: int | None = None,
    seed: Seed = None,
    data: Any = None,
) -> BootstrapResult:
    """Bootstrap the mean, median, variance, sd or "quantile:P".

    The ``scheme`` "ranked-sets" is the article's, and assumes perfect ranking.
    """
    result = call(
        "bootstrap",
        **ranked(values, ranks, set_size, data=data),
        statistic=statistic,
        scheme=scheme,
        alpha=alpha,
        resamples=resamples,
        seed=seed,
    )
    return BootstrapResult(**own_fields(BootstrapResult, result | {"interval": interval(result["interval"])}))


def cdf(
    values: Column,
    ranks: Column | None = None,
    *,
    mu0: float | None = None,
    quantiles: Column = (0.05, 0.25, 0.5, 0.75, 0.95),
    set_size: int | None = None,
    data: Any = None,
) -> CdfResult:
    """Estimate the distribution function: plain, and tilted to the mean ``mu0`` (by default the estimate)."""
    result = call("cdf", **ranked(values, ranks, set_size, data=data), mu0=mu0, quantiles=quantiles)
    return CdfResult(**own_fields(CdfResult, result))
