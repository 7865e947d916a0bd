"""Python's containers give the command line's answer, or are refused."""

import subprocess
import sys
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
import polars as pl
import pytest
from support import cli

import rsstilt

pytestmark = pytest.mark.filterwarnings("ignore::rsstilt.RssWarning")

WIDE = np.array(
    [[7.0, 17.6, 17.4], [9.5, 9.2, 19.2], [5.5, 11.4, 16.1], [8.6, 12.9, 21.6], [6.1, 10.3, 14.8]]
)
LONG = pd.DataFrame({"value": WIDE.ravel(), "rank": [1, 2, 3] * 5, "cycle": np.repeat(range(5), 3)})


def welch(values: Any, ranks: Any = None) -> float:
    return rsstilt.test(values, ranks, 12, method="wt").pvalue


def random_table(random: np.random.Generator) -> pd.DataFrame:
    """Wide or long, with the columns and labels that people use."""
    names = [["rank1", "rank2", "rank3"], ["low", "mid", "high"], ["V1", "V2", "V3"], ["1", "2", "3"]][
        random.integers(4)
    ]
    cycles = int(random.integers(3, 8))
    table = pd.DataFrame(random.normal([9, 12, 15], 2, (cycles, 3)).round(random.integers(3)), columns=names)
    if random.random() < 0.3:
        table.iloc[random.integers(cycles), random.integers(3)] = np.nan
    if random.random() < 0.4:
        return table.melt(var_name="rank").sample(frac=1, random_state=random)
    if random.random() < 0.2:
        table["mean"] = table.mean(axis=1)
    if random.random() < 0.3:
        table = table[random.permutation(table.columns[:3])]
    if random.random() < 0.6:
        table.insert(0, ["cycle", "X", "Unnamed: 0", "id"][random.integers(4)], range(1, cycles + 1))
    return table


def test_random_tables_agree_with_the_command_line_or_are_refused() -> None:
    random = np.random.default_rng(1)
    agreed = 0
    for _ in range(150):
        table = random_table(random)
        # A file does not say that headings like 3, 1, 2 are headings.
        expected = cli("test --mu0 12 --method wt --header-row 1", table)
        try:
            found = welch(table["value"], table["rank"]) if "rank" in table else welch(table)
        except ValueError:
            continue
        assert expected and found == expected["tests"][0]["p_value"], table
        agreed += 1
    assert agreed >= 135


def test_every_wide_form_gives_one_answer() -> None:
    named = pd.DataFrame(WIDE, columns=["low", "mid", "high"])
    with_mean = pd.concat([named, named.mean().to_frame("Mean").T])
    forms = [WIDE, pd.DataFrame(WIDE), named[["high", "low", "mid"]].assign(cycle=range(5)), with_mean]
    for form in [
        *forms,
        pl.DataFrame(WIDE, schema=["a", "b", "c"]),
        {1: WIDE[:, 0], 3: WIDE[:, 2], 2: WIDE[:, 1]},
    ]:
        assert welch(form) == welch(LONG.value, LONG["rank"])
    assert rsstilt.compare(WIDE, WIDE + 1).difference.estimate == pytest.approx(-1)


@pytest.mark.parametrize(
    "table",
    [
        LONG[["rank", "value"]],
        LONG[["rank", "value"]].rename(columns={"rank": "rank_id"}),
        {1: [1.5, 2], 3: [4, 6.5]},
    ],
)
def test_a_table_whose_columns_are_not_the_ranks_is_refused(table: Any) -> None:
    with pytest.raises(ValueError, match="rank"):
        welch(table)


def test_nested_dicts_and_pivots_by_rank_are_refused() -> None:
    with pytest.raises(TypeError, match="not a dict"):
        welch(pd.DataFrame(WIDE).to_dict())
    with pytest.raises(ValueError, match="holds ranks"):
        welch(LONG.pivot(index="rank", columns="cycle", values="value"))
    by_cycle = LONG.pivot(index="cycle", columns="rank", values="value")
    assert welch(by_cycle) == welch(WIDE)


def test_a_categorical_means_what_it_declares() -> None:
    def declared(labels: Any, levels: Any) -> pd.Series:
        return pd.Series(pd.Categorical(labels, levels, ordered=True))

    expected = welch(LONG.value, LONG["rank"])
    backwards = rsstilt.estimate(LONG.value, declared(4 - LONG["rank"], [3, 2, 1]))
    assert backwards.ranks == rsstilt.estimate(LONG.value, LONG["rank"]).ranks
    names = LONG["rank"].map({1: "low", 2: "mid", 3: "high"})
    assert welch([*LONG.value, 99.0], [*names, "."]) == expected
    for ranks, message in [
        (declared(LONG["rank"], [1, 2, 3, 4]), "rank 4 has no values"),
        (declared(LONG["rank"].map({1: "1", 2: "3", 3: "4"}), ["1", "3", "4"]), "rank 2 has no values"),
        (names.astype("category"), '"high", "low", "mid"'),
    ]:
        with pytest.raises(ValueError, match=message):
            welch(LONG.value, ranks)


def test_pandas_columns_go_by_their_labels() -> None:
    assert welch(LONG.value, LONG["rank"].sort_values()) == welch(LONG.value, LONG["rank"])
    with pytest.raises(ValueError, match="different indexes"):
        welch(LONG.value, LONG["rank"].set_axis(range(1, 16)))
    frame = pd.Series(np.arange(60.0), index=range(59, -1, -1))
    chosen = rsstilt.sample(frame, pd.Series([1, 1, 2, 2, 2, 3, 3, 3, 3]).value_counts(), seed=1)
    assert chosen.ranks == [1, 1, 2, 2, 2, 3, 3, 3, 3]
    assert list(frame.loc[chosen.labels]) == list(frame.iloc[chosen.index])


def test_a_number_is_its_value_and_a_time_is_refused() -> None:
    assert welch(LONG.value.to_numpy(np.longdouble), LONG["rank"]) == welch(LONG.value, LONG["rank"])
    assert welch(list(LONG.value.to_numpy(np.longdouble)), LONG["rank"]) == welch(LONG.value, LONG["rank"])
    masked = np.ma.masked_equal([*LONG.value, -999], -999)
    assert welch(masked, [*LONG["rank"], 1]) == welch(LONG.value, LONG["rank"])
    times = pd.to_timedelta(LONG.value, unit="s")
    for values in (times, times.to_numpy()):
        with pytest.raises(TypeError, match="expected a number"):
            welch(values, LONG["rank"])


def test_liu_takes_cycles() -> None:
    ordered = LONG.sort_values("value")
    found = rsstilt.test(ordered.value, ordered["rank"], 12, method="liu", cycle=ordered.cycle).pvalue
    assert found == cli("test --mu0 12 --method liu", ordered)["tests"][0]["p_value"]
    assert found != rsstilt.test(ordered.value, ordered["rank"], 12, method="liu").pvalue


def test_rankers_strata_and_non_detects_are_the_command_lines() -> None:
    table = pd.concat(
        [LONG.assign(site="north"), LONG.assign(site="south", value=LONG.value * 2)], ignore_index=True
    )
    table["second"] = table["rank"].where(table.index % 4 > 0, 2)
    table["value"] = [f"<{7}" if value < 7 else str(value) for value in table.value]
    sizes = {"north": 10, "south": 2.5}
    found = rsstilt.estimate_groups(
        table.value, table["rank"], table.site, sizes=sizes, other_ranks=table[["second"]]
    )
    expected = cli("estimate --by site --sizes north=10,south=2.5 --other-ranks second", table)
    assert list(found.total.interval) == expected["total"]["interval"]
    assert list(pd.DataFrame(found.to_records()).quantity) == ["mean", "mean", "stratified mean", "total"]
    both = rsstilt.compare(table.value, table["rank"], by=table.site, method="shape")
    assert both.difference.pvalue == cli("compare --by site --method shape", table)["difference"]["p_value"]
    assert "'north', 'south'" in repr(both)
    marked = rsstilt.estimate(LONG.value.clip(7), LONG["rank"], below=LONG.value < 7, population_size=90)
    assert (
        list(marked.total.interval) == cli("estimate --population-size 90", table[:15])["total"]["interval"]
    )


def test_sheets_and_plans_are_too() -> None:
    units = pd.DataFrame({"id": [f"P{at}" for at in range(30)]})
    expected = cli("sample --by-eye --design 2,2,3 --seed 4", units)["sets"]
    sets = rsstilt.sheet([2, 2, 3], units.id, seed=4).sets
    assert [(row["rank"], row["unit_3"]) for row in sets] == [
        (row["rank"], row["units"][2]["id"]) for row in expected
    ]
    plan = rsstilt.plan(WIDE, total=30.0, balanced=True, two_samples=True, replicates=50)  # type: ignore[arg-type]
    assert (
        plan.simulation
        == cli("plan --total 30 --balanced --two-samples --replicates 50 --pilot", LONG)["simulation"]
    )
    assert rsstilt.plan(proportion=0.2, correlation=0.5, total=30, replicates=50).proportion == pytest.approx(
        0.2
    )


def test_results_are_tidy_seeded_by_a_generator_and_free_of_the_threads() -> None:
    def seeded(seed: int) -> rsstilt.TestResult:
        return rsstilt.test(WIDE, mu0=13, seed=np.random.default_rng(seed))

    first = seeded(1)
    rsstilt.set_threads(1)
    assert seeded(1) == first != seeded(2)
    rsstilt.set_threads(None)
    results = [first, rsstilt.quantile(WIDE), rsstilt.estimate(WIDE), rsstilt.bootstrap(WIDE)]
    frame = pd.DataFrame([row for result in results for row in result.to_records()])
    assert set(frame.design) == {"5,5,5"} and (frame.low < frame.high).all()
    assert all("design=[5, 5, 5]" in repr(result) for result in results)


def test_a_p_value_can_be_compared_under_mypy() -> None:
    calls = ["test([1.0], [1], 0)", "estimate([1.0], [1], mu0=0)", "compare([1.0], [1], [1.0], [1]).auc"]
    Path("use.py").write_text(
        "import rsstilt\n" + "".join(f"print(rsstilt.{call}.pvalue < 0.05)\n" for call in calls)
    )
    subprocess.run([sys.executable, "-m", "mypy", "--strict", "use.py"], check=True)
