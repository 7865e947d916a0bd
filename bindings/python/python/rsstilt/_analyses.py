"""Analyses of a sample in hand.

``set_size`` is by default the largest rank. Intervals have confidence 1 - ``alpha``, and are one-sided
if the ``alternative`` is. Bootstrap methods use 9,999 ``resamples`` and ``seed`` 1 unless told.

A non-detect is a text like "<0.5", or "ND" with a ``detection_limit``; or its limit, marked in ``below``.
"""

from collections.abc import Mapping
from typing import Any

from ._call import Alternative, Seed, call, ranked, sizes_of
from ._columns import Column, Parts, is_table, scalar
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
) -> TestResult:
    """Test that the population mean is ``mu0``.

    ``method`` is shape (the default), wt, pt, edf, eat, ear, el, baklizi or liu; or ieat or iear, given
    the standard deviation of the ``ranking_noise``. ``cycle`` tells liu which values belong together.
    """
    result = call(
        "test",
        **ranked(values, ranks, set_size, cycle=cycle),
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
    detection_limit: float | None = None,
    half_width: float | None = None,
) -> MeanEstimate:
    """Estimate the mean and variance, and check what ranking gained.

    Give ``population_size`` if the sets shared no unit of a finite population; ``ranker`` and its
    population mean to adjust by regression; ``post_stratified`` if a simple random sample was ranked
    after it was drawn. ``other_ranks`` is a column, or a frame or dict of them, with other rankers' ranks
    of the measured units. With any of the last three the interval is Student's, unless ``method`` is shape.

    With a ``half_width``, the result's ``goal`` says whether a survey in batches is done, and if not, what
    to measure next. On a heavy tail such a survey stops too early.
    """
    result = call(
        "estimate",
        **ranked(values, ranks, set_size, below=below, ranker=ranker, cycle=cycle, other_ranks=other_ranks),
        detection_limit=detection_limit,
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
    sizes: Mapping[Any, float] | None = None,
    mu0: float | None = None,
    method: str | None = None,
    post_stratified: bool = False,
    other_ranks: Any = None,
    alternative: Alternative = "two-sided",
    alpha: float = 0.05,
    set_size: int | None = None,
    resamples: int | None = None,
    seed: Seed = None,
    below: Column | None = None,
    detection_limit: float | None = None,
    half_width: float | None = None,
) -> GroupEstimates:
    """Estimate the mean of each group that ``by`` names, as ``estimate`` would.

    ``sizes`` maps each group to its number of units or its area, and adds the stratified mean and the total.
    A ``half_width`` is then the goal of the stratified mean, and otherwise that of each group.
    """
    result = call(
        "estimate",
        **ranked(values, ranks, set_size, below=below, by=by, other_ranks=other_ranks),
        sizes=sizes_of(sizes),
        mu0=mu0,
        method=method,
        post_stratified=post_stratified,
        alternative=alternative,
        alpha=alpha,
        resamples=resamples,
        seed=seed,
        detection_limit=detection_limit,
        half_width=half_width,
    )
    return group_estimates(result)


def compare(
    values: Column,
    ranks: Column | None = None,
    other_values: Column | None = None,
    other_ranks: Column | None = None,
    *,
    null: float = 0.0,
    alternative: Alternative = "two-sided",
    alpha: float = 0.05,
    set_sizes: tuple[int | None, int | None] = (None, None),
    by: Column | None = None,
    method: str | None = None,
    resamples: int | None = None,
    seed: Seed = None,
    below: Column | None = None,
    other_below: Column | None = None,
    detection_limit: float | None = None,
    post_stratified: bool = False,
    other_rankers: tuple[Any, Any] = (None, None),
) -> Comparison:
    """Compare two samples, whose designs may differ. ``null`` is the first mean minus the second.

    Give the values and ranks of each; or those of both, with the group of each in ``by``; or two wide
    tables. ``method`` is welch (the default), or shape if the less precise sample is skewed.

    With ``by``, ``other_ranks`` are other rankers' ranks, as in ``estimate``. With a second sample they are
    that sample's own ranks, and ``other_rankers`` has the other rankers' for each of the two.
    """
    if other_values is None and (is_table(ranks) or isinstance(ranks, Mapping)):
        other_values = ranks
        ranks = None
    if by is not None and other_values is None:
        stated = [size for size in set_sizes if size is not None]
        if len(stated) == 1:
            raise ValueError("with by, set_sizes must state both or neither")
        if other_below is not None or any(own is not None for own in other_rankers):
            raise TypeError(
                "other_below and other_rankers go with a second sample; with by, give below and other_ranks"
            )
        samples = ranked(values, ranks, None, below=below, by=by, other_ranks=other_ranks)
        samples["set_size"] = stated or None
    elif by is None and other_values is not None:
        first = ranked(values, ranks, set_sizes[0], below=below, other_ranks=other_rankers[0])
        second = ranked(
            other_values, other_ranks, set_sizes[1], below=other_below, other_ranks=other_rankers[1]
        )
        reading = {"detection_limit": scalar(detection_limit), "post_stratified": scalar(post_stratified)}
        samples = {"first": Parts((first | reading).items()), "second": Parts((second | reading).items())}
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
        detection_limit=detection_limit,
    )
    difference, auc = (
        Inference(**inference(result | result[name] | {"method": name})) for name in ("difference", "auc")
    )
    designs = [sample["design"] for sample in result["samples"]]
    return Comparison(
        result["means"], difference, auc, result["groups"], designs, result["method"], cautions(result)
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
    detection_limit: float | None = None,
) -> Estimate:
    """Estimate the quantile at ``p``. ``method="sign"`` is the sign test, which needs perfect ranking."""
    result = call(
        "quantile",
        **ranked(values, ranks, set_size, below=below),
        detection_limit=detection_limit,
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
    detection_limit: float | None = None,
) -> Estimate:
    """Estimate the share of values that are 1 or True, or that lie ``above`` a bound."""
    result = call(
        "proportion",
        **ranked(values, ranks, set_size, below=below),
        detection_limit=detection_limit,
        above=above,
        takes_answers=above is None,
        null=null,
        alternative=alternative,
        alpha=alpha,
    )
    counted = "of 1 or True" if above is None else f"above {above}"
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
) -> BootstrapResult:
    """Bootstrap the mean, median, variance, sd or "quantile:P".

    The ``scheme`` "ranked-sets" is the article's, and assumes perfect ranking.
    """
    result = call(
        "bootstrap",
        **ranked(values, ranks, set_size),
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
) -> CdfResult:
    """Estimate the distribution function: plain, and tilted to the mean ``mu0`` (by default the estimate)."""
    result = call("cdf", **ranked(values, ranks, set_size), mu0=mu0, quantiles=quantiles)
    return CdfResult(**own_fields(CdfResult, result))
