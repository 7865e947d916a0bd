"""The installed package, against the command line that RSSTILT_BINARY names."""

import csv
import doctest
import json
import math
import multiprocessing
import os
import signal
import subprocess
import sys
import threading
from typing import Any

import numpy as np
import pandas as pd
import polars as pl
import pytest

import rsstilt

pytestmark = pytest.mark.filterwarnings("ignore::rsstilt.RssWarning")

VALUES = [7.0, 9.5, 5.5, 8.6, 6.1, 17.6, 9.2, 11.4, 12.9, 17.4, 19.2, 16.1, 21.6, 14.8]
RANKS = [1] * 5 + [2] * 4 + [3] * 5
FRAME = [(index * 37 % 101) / 7 for index in range(100)]


@pytest.fixture(autouse=True)
def files(folder: None) -> None:
    tables = {
        "a.csv": {"rank": RANKS, "value": VALUES},
        "b.csv": {"rank": RANKS, "value": [value * 0.8 for value in VALUES]},
        "frame.csv": {"x": FRAME},
    }
    for name, table in tables.items():
        with open(name, "w", newline="") as file:
            csv.writer(file).writerows([table, *zip(*table.values(), strict=True)])


def cli(arguments: str) -> Any:
    command = [os.environ["RSSTILT_BINARY"], *arguments.split(), "--json"]
    return json.loads(subprocess.run(command, capture_output=True, check=True).stdout)


def assert_same(result: rsstilt.Inference, expected: dict[str, Any]) -> None:
    assert (result.statistic, result.pvalue, result.df) == (
        expected["statistic"],
        expected["p_value"],
        expected["df"],
    )
    assert result.interval is not None
    assert [None if math.isinf(end) else end for end in result.interval] == expected["interval"]


@pytest.mark.parametrize("alternative", ["two-sided", "less"])
def test_every_method_gives_the_command_lines_numbers(alternative: Any) -> None:
    for row in cli(f"test a.csv --mu0 12 --seed 7 --ranking-noise 2 --alternative {alternative}")["tests"]:
        options = {"method": row["method"], "alternative": alternative, "ranking_noise": 2, "seed": 7}
        assert_same(rsstilt.test(VALUES, RANKS, mu0=12, **options), row)


def test_the_other_analyses_do_too() -> None:
    mean, expected = rsstilt.estimate(VALUES, RANKS, mu0=12), cli("estimate a.csv --mu0 12")
    assert_same(mean, expected)
    assert (mean.ranks, mean.efficiency) == (expected["ranks"], expected["efficiency"])
    assert_same(
        rsstilt.estimate(VALUES, RANKS, population_size=90), cli("estimate a.csv --population-size 90")
    )
    assert_same(rsstilt.quantile(VALUES, RANKS, 0.6, null=10), cli("quantile a.csv --p 0.6 --null 10"))
    assert_same(
        rsstilt.proportion(np.array(VALUES) > 10, RANKS, null=0.5),
        cli("proportion a.csv --above 10 --null 0.5"),
    )
    both, expected = rsstilt.compare(VALUES, RANKS, np.array(VALUES) * 0.8, RANKS), cli("compare a.csv b.csv")
    assert_same(both.difference, expected["difference"])
    assert_same(both.auc, expected["auc"])
    assert (
        list(rsstilt.bootstrap(VALUES, RANKS, "sd").interval)
        == cli("bootstrap a.csv --statistic sd")["interval"]
    )
    assert rsstilt.cdf(VALUES, RANKS, mu0=12).estimators == cli("cdf a.csv --mu0 12")["estimators"]


def test_plans_samples_and_simulations_do_too() -> None:
    plan = rsstilt.plan(sd=10, correlation=0.7, half_width=4)
    assert plan.simulation == cli("plan --sd 10 --correlation 0.7 --half-width 4")["simulation"]
    assert (
        rsstilt.plan(VALUES, RANKS, total=30, top_up=True).top_up
        == cli("plan --pilot a.csv --total 30 --top-up")["top_up"]
    )
    units = cli("sample frame.csv --ranker x --design 3,2,4 --seed 5")["units"]
    assert rsstilt.sample(FRAME, [3, 2, 4], seed=5).index == [unit["row"] - 1 for unit in units]
    for population, name in [("exponential", "exponential"), (FRAME, "frame.csv")]:
        ours = rsstilt.simulate(population, "D2", delta=[0, 0.5], replicates=200).rates
        theirs = cli(f"simulate --population {name} --design D2 --delta 0,0.5 --replicates 200")["rates"]
        rates = [
            sorted((row["method"], row["delta"], row["rate"]) for row in rows) for rows in (ours, theirs)
        ]
        assert rates[0] == rates[1]


def test_every_kind_of_column_gives_one_answer() -> None:
    expected, order = rsstilt.test(VALUES, RANKS, 12), ["low", "middle", "high"]
    names = [order[rank - 1] for rank in RANKS]
    for values, ranks in [
        (tuple(VALUES), np.array(RANKS, dtype=np.uint8)),
        (np.array(VALUES), np.array(RANKS, dtype=float)),
        (pd.Series(VALUES, dtype="Float64"), pd.Series(pd.Categorical(names, order, ordered=True))),
        (pl.Series(VALUES), pl.Series(names, dtype=pl.Enum(order))),
    ]:
        assert rsstilt.test(values, ranks, np.float32(12), seed=np.int64(1)) == expected
    assert tuple(expected) == (expected.statistic, expected.pvalue)
    assert "pvalue=0." in repr(expected)


@pytest.mark.parametrize("missing", [None, math.nan, pd.NA])
def test_a_missing_value_is_left_out_with_a_warning(missing: Any) -> None:
    with pytest.warns(rsstilt.RssWarning, match="left out 1 .* position 14") as caught:
        result = rsstilt.test([*VALUES, missing], [*RANKS, 1], 12)
    assert result == rsstilt.test(VALUES, RANKS, 12)
    assert caught[0].filename == __file__


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"ranks": RANKS[1:]}, "length 14"),
        ({"ranks": [0, *RANKS[1:]]}, "position 0 is 0"),
        ({"ranks": [1.5, *RANKS[1:]]}, "whole numbers"),
        ({"ranks": [1e18, *RANKS[1:]]}, "set size"),
        ({"values": [math.inf, *VALUES[1:]]}, "must be finite"),
        ({"values": ["7", *VALUES[1:]]}, "not a number"),
        ({"values": [1.0] * 14}, "constant"),
        ({"set_size": 4}, "rank 4 has no values"),
        ({"mu0": math.nan}, "mu0"),
        ({"alpha": 2}, "alpha"),
        ({"seed": -1}, "seed"),
        ({"method": "t"}, "not one of"),
        ({"method": "liu"}, "balanced"),
    ],
)
def test_bad_input_is_a_value_error(change: dict[str, Any], message: str) -> None:
    with pytest.raises(ValueError, match=message):
        rsstilt.test(**{"values": VALUES, "ranks": RANKS, "mu0": 12} | change)


@pytest.mark.skipif(sys.platform == "win32", reason="needs POSIX signals")
def test_a_long_simulation_frees_the_gil_and_can_be_interrupted() -> None:
    # A shell's background job starts with the signal ignored.
    signal.signal(signal.SIGINT, signal.default_int_handler)
    # The timer is a Python thread, so it can fire only while the GIL is free.
    threading.Timer(0.3, os.kill, [os.getpid(), signal.SIGINT]).start()
    with pytest.raises(KeyboardInterrupt):
        rsstilt.simulate("normal", [50] * 5, replicates=10_000_000)


def pvalue() -> float | None:
    return rsstilt.test(VALUES, RANKS, 12).pvalue


@pytest.mark.skipif(sys.platform != "linux", reason="needs fork")
def test_a_forked_child_still_works() -> None:
    expected = pvalue()
    with multiprocessing.get_context("fork").Pool(1) as pool:
        assert pool.apply_async(pvalue).get(300) == expected


def test_the_examples_in_the_help_are_true() -> None:
    assert doctest.testmod(rsstilt) == (0, 3)
    failed, tried = doctest.testmod(sys.modules[rsstilt.estimate.__module__])
    assert failed == 0 and tried > 10
