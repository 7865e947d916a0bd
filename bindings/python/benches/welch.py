"""A Welch test against scipy's t test of one mean, as ratios from one run."""

import timeit
from collections.abc import Callable
from functools import partial

import numpy as np
from scipy import stats

import rsstilt


def seconds(work: Callable[[], object], calls: int) -> float:
    return min(timeit.repeat(work, number=calls, repeat=7)) / calls


for count, calls in [(30, 500), (1_000_000, 2)]:
    ranks = np.arange(count) % 3 + 1
    values = np.random.default_rng(1).normal(ranks)
    ours = seconds(partial(rsstilt.test, values, ranks, 2, method="wt"), calls)
    theirs = seconds(partial(stats.ttest_1samp, values, 2), calls)
    print(f"{count} values: {1e3 * ours:.3f} ms, {ours / theirs:.1f} times ttest_1samp")
