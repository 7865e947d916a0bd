"""A data frame goes through the command line's reading of a table."""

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

# Sets of 4 at the marsh, and of 3 elsewhere.
FIELD = pd.read_csv(Path(__file__).with_name("field.csv"))
UPLAND = FIELD.loc[FIELD.site == "upland", ["cycle", "rank", "y"]]
TWO = FIELD[FIELD.site != "dune"]
QUICK: dict[str, Any] = {"method": "wt", "resamples": 99}


def mean_of(data: Any, **more: Any) -> rsstilt.MeanEstimate:
    return rsstilt.estimate("y", "rank", data=data, **QUICK, **more)


def by_site(data: Any, **more: Any) -> rsstilt.GroupEstimates:
    return rsstilt.estimate_groups("y", "rank", "site", data=data, **QUICK, **more)


def test_a_column_of_set_sizes_holds_for_each_sample_and_group() -> None:
    with pytest.raises(ValueError, match='row 24, column "set_size": the set size changes to 4'):
        mean_of(FIELD)
    with pytest.raises(ValueError, match='group "marsh": rank 4 has no values'):
        by_site(FIELD[FIELD["rank"] < 4])
    assert by_site(FIELD).groups["marsh"].design == [6] * 4
    assert by_site(pl.DataFrame(FIELD.to_dict("list"))) == by_site(FIELD)


def test_set_sizes_go_by_their_names() -> None:
    bare = TWO.drop(columns="set_size")
    assert by_site(bare, set_size={"marsh": 4, "upland": 3}) == by_site(TWO)
    assert by_site(bare, set_size=TWO.groupby("site").set_size.max()) == by_site(TWO)
    with pytest.raises(ValueError, match="rank 4 has no values"):
        rsstilt.compare("y", "rank", by="site", data=bare, set_sizes={"marsh": 4, "upland": 4})


def test_marks_that_the_call_does_not_name_are_warned_of_and_can_be_named() -> None:
    marked = UPLAND.assign(flag=np.where(UPLAND.y < 1, "<", ""), y=UPLAND.y.clip(1), limit=1)
    with pytest.warns(rsstilt.RssWarning, match='"flag".*`below`'):
        assert mean_of(marked) == mean_of(marked[["rank", "y"]])
    expected = cli("estimate --value y --method wt", marked)["interval"]
    assert list(mean_of(marked, below="flag").interval) == expected
    blank = marked.assign(y=marked.y.mask(marked.flag == "<"))
    assert list(mean_of(blank, below=marked.flag == "<", detection_limit="limit").interval) == expected


def test_liu_takes_the_column_of_cycles() -> None:
    shuffled = UPLAND.sort_values("y")
    found = rsstilt.test("y", "rank", 3, data=shuffled, method="liu")
    assert found.pvalue == cli("test --mu0 3 --method liu", shuffled)["tests"][0]["p_value"]


def test_text_need_not_hold_a_non_detect() -> None:
    texts = FIELD.assign(y=FIELD.y.astype(str).mask(FIELD.y < 1, "<1"))
    means = {site: rsstilt.estimate(own.y, own["rank"], **QUICK) for site, own in texts.groupby("site")}
    assert round(means["dune"].estimate, 4) == 7.6805
    assert means == by_site(texts).groups


def test_yes_and_no_count_as_1_and_0_and_a_result_says_so() -> None:
    answers = TWO[["site", "rank"]].assign(y=np.where(TWO.y > 2, "yes", "no"))
    first = answers[answers.site == "upland"]
    share = rsstilt.proportion(first.y, first["rank"])
    assert (list(share.interval), share.quantity) == (
        cli("proportion", first)["interval"],
        "proportion of yes",
    )
    both = rsstilt.compare(answers.y, answers["rank"], by=answers.site)
    assert both.difference.pvalue == cli("compare --by site", answers)["difference"]["p_value"]
    plan = rsstilt.plan(first.y, first["rank"], total=30, replicates=50)
    assert plan.std_error == cli("plan --total 30 --replicates 50 --pilot", first)["std_error"]
    assert both.counted == plan.counted == "yes"


def test_a_sheet_takes_ids_and_no_frame() -> None:
    with pytest.raises(TypeError, match="not a whole data frame"):
        rsstilt.sheet([2, 2], pd.DataFrame(np.eye(10)))
    assert [caution.code for caution in rsstilt.sheet([2, 2], [*range(8), 7]).cautions] == ["repeated-units"]


def test_a_frames_sheet_has_the_regression_recommended() -> None:
    sheet = pd.DataFrame(rsstilt.sample(FIELD.y, [5, 5, 5], seed=1).to_records())
    sheet["y"] = sheet.ranker + sheet.position % 3
    best = rsstilt.estimate("y", "rank", data=sheet).recommended
    assert best.method == "regression-shape"
    assert list(best.interval) == cli("estimate --value y", sheet)["recommended"]["interval"]


def test_records_serve_as_data_and_both_samples_may_be_named_in_it() -> None:
    assert mean_of(UPLAND.to_dict("records")) == mean_of(UPLAND)
    both = UPLAND.assign(later=UPLAND.y + 2)
    assert rsstilt.compare("later", "rank", "y", "rank", data=both).difference.estimate == pytest.approx(2)


def test_a_design_goes_by_its_labels_however_pandas_stores_them() -> None:
    design = pd.Series([6, 3, 2], index=pd.RangeIndex(3, 0, -1))
    ranks = [row["rank"] for row in rsstilt.sample(range(99), design, seed=1).to_records()]
    assert [ranks.count(rank) for rank in (1, 2, 3)] == [2, 3, 6]


@pytest.mark.parametrize(
    "labels",
    [
        np.ma.masked_equal([9] * 6 + [1] * 18, 9),
        np.array([np.nan] * 6 + [1] * 18, dtype=np.float32),
        np.array(["NaT"] * 6 + ["2024-05-01"] * 18, dtype="datetime64[D]"),
        ["."] * 6 + ["a"] * 18,
    ],
)
def test_a_missing_label_is_no_group(labels: Any) -> None:
    found = rsstilt.estimate_groups(UPLAND.y, UPLAND["rank"], labels, **QUICK)
    assert [group.design for group in found.groups.values()] == [[6, 6, 6]]
    assert found.cautions[0].code == "group-labels"


def test_no_argument_is_ignored_in_silence() -> None:
    sample = (UPLAND.y, UPLAND["rank"])
    for name, value in {"cycle": UPLAND.cycle, "ranking_noise": 1, "resamples": 99}.items():
        cautions = rsstilt.test(*sample, 3, method="wt", **{name: value}).cautions
        assert [name in text for code, text in cautions if code == "unused-setting"] == [True]
    assert "`detection_limit` was not used" in rsstilt.quantile(*sample, detection_limit=1).cautions[0].text
    with pytest.raises(TypeError, match="go with a second sample"):
        rsstilt.compare(TWO.y, TWO["rank"], by=TWO.site, other_below=TWO.y < 1)
    with pytest.raises(TypeError, match="go with a pilot"):
        rsstilt.plan(ranks=UPLAND["rank"], sd=1, correlation=0.5, total=9)


def test_results_are_rows_of_a_frame() -> None:
    result = mean_of(UPLAND, population_size=200)
    rows = pd.DataFrame(result.to_records()).set_index("quantity")
    assert list(rows.std_error) == [result.std_error, result.total.std_error]
    assert rows.recommended_high["total"] == result.recommended.total.interval.high
    assert pl.DataFrame(result.to_records()).height == 2
    assert list(pd.DataFrame([result]).estimate) == [result.estimate]


def test_a_group_without_variation_has_every_field_and_mypy_accepts_them() -> None:
    assert by_site(TWO.assign(y=TWO.y.where(TWO.site == "upland", 1))).groups["marsh"].efficiency is None
    Path("use.py").write_text(
        """
from collections.abc import Hashable, Iterable
import rsstilt

class Series:
    def items(self) -> Iterable[tuple[Hashable, int]]:
        return [("a", 1)]

found = rsstilt.estimate_groups([1.0], [1], ["a"], sizes=Series(), set_size={"a": 2})
print(found.groups["a"].efficiency > 1, found.recommended.interval.low)
"""
    )
    subprocess.run([sys.executable, "-m", "mypy", "--strict", "use.py"], check=True)


def random_site(site: str, random: np.random.Generator) -> pd.DataFrame:
    set_size = random.integers(2, 5)
    rank = np.tile(np.arange(1, set_size + 1), random.integers(3, 6))
    second = np.clip(rank + random.integers(-1, 2, len(rank)), 1, set_size)
    y = random.lognormal(rank / 2, 0.4).round(2)
    return pd.DataFrame({"site": site, "set_size": set_size, "rank": rank, "second": second, "y": y})


def random_survey(random: np.random.Generator) -> pd.DataFrame:
    """Some lack a value, a whole rank or their set sizes."""
    sites = ["north", "south", "east"][: random.integers(1, 4)]
    table = pd.concat([random_site(site, random) for site in sites], ignore_index=True)
    if random.random() < 0.3:
        table.loc[random.integers(len(table)), "y"] = np.nan
    if random.random() < 0.25:
        table = table[table["rank"] < 4]
    if random.random() < 0.3:
        table = table.drop(columns="set_size")
    is_low = table.y < 1.5
    as_text = table.assign(y=table.y.astype(object).mask(is_low, "<1.5"))
    as_column = table.assign(y=table.y.clip(1.5), flag=np.where(is_low, "<", ""))
    return [table, as_text, as_column][random.integers(3)].sample(frac=1, random_state=random)


def test_tables_that_cross_groups_marks_rankers_and_set_sizes_go_as_on_the_command_line() -> None:
    random = np.random.default_rng(1)
    refused = 0
    for _ in range(60):
        table = random_survey(random)
        flags = "estimate --value y --resamples 99"
        given: dict[str, Any] = {"data": table, "resamples": 99, "below": table.get("flag")}
        if random.random() < 0.5:
            flags += " --other-ranks second"
            given["other_ranks"] = "second"
        if random.random() < 0.75:
            given |= {"by": "site", "sizes": table.site.value_counts()}
            flags += " --by site --sizes " + ",".join(
                f"{site}={size}" for site, size in given["sizes"].items()
            )
        analysis: Any = rsstilt.estimate_groups if "by" in given else rsstilt.estimate
        expected = cli(flags, table)
        if expected is None:
            refused += 1
            with pytest.raises(ValueError):
                analysis("y", "rank", **given)
            continue
        found = analysis("y", "rank", **given)
        assert list(found.recommended.interval) == expected["recommended"]["interval"], table
        assert [code for code, _ in found.cautions] == [caution["code"] for caution in expected["cautions"]]
        assert not any("--" in text for _, text in found.cautions)
    assert 5 <= refused <= 20
