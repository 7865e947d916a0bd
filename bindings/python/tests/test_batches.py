"""Surveys in batches, and plans for positive values."""

import dataclasses
import re

import pandas as pd
import pytest
from support import cli

import rsstilt

pytestmark = pytest.mark.filterwarnings("ignore::rsstilt.RssWarning")

PILOT = pd.DataFrame({"rank": [1, 2, 3] * 3, "value": [7, 17.6, 17.4, 9.5, 9.2, 19.2, 5.5, 11.4, 16.1]})


def test_the_goal_is_the_command_lines_and_its_calls_draw_the_batch() -> None:
    found = rsstilt.estimate(PILOT.value, PILOT["rank"], half_width=1)
    assert dataclasses.asdict(found.goal) == cli("estimate --half-width 1", PILOT)["goal"]
    calls = re.findall(r"rsstilt\..*", repr(found))
    drawn = [eval(call, {"rsstilt": rsstilt, "ranker": range(100)}) for call in calls]
    assert [len(batch.to_records()) for batch in drawn] == [found.goal.units] * 2


def test_each_group_has_its_batch() -> None:
    both = pd.concat([PILOT.assign(site="a"), PILOT.assign(site="b", value=9 * PILOT.value)])
    found = rsstilt.estimate_groups(both.value, both["rank"], both.site, sizes={"a": 5, "b": 5}, half_width=2)
    expected = cli("estimate --by site --sizes a=5,b=5 --half-width 2", both)
    assert dataclasses.asdict(found.goal) == expected["goal"]
    assert found.groups["b"].goal.top_up == expected["groups"][1]["goal"]["top_up"]


def test_a_plan_takes_the_mean_of_positive_values_and_says_what_it_assumed() -> None:
    skewed = rsstilt.plan(sd=10, mean=10, correlation=0.7, total=30, replicates=50)
    assert skewed.skewness == 2 and skewed.design[2] > 1.5 * skewed.design[0]
    assert "also give `mean`" in repr(rsstilt.plan(sd=10, correlation=0.7, total=30, replicates=50))
    assert "`half_width`" in repr(rsstilt.plan(PILOT.value, PILOT["rank"], total=30, replicates=50))
    with pytest.raises(ValueError, match="mean goes with sd"):
        rsstilt.plan(proportion=0.2, mean=10, correlation=0.7, total=30)
