"""Typed warnings, and what the core recommends."""

import numpy as np
import pandas as pd
import pytest
from support import cli

import rsstilt

pytestmark = pytest.mark.filterwarnings("ignore::rsstilt.RssWarning")

SURVEY = pd.DataFrame(
    {
        "site": ["north"] * 18 + ["south"] * 18,
        "rank": [1, 2, 3] * 12,
        "second": [1, 2, 3, 2, 1, 3, 1, 3, 3] * 4,
        "value": [round(np.exp((at % 3 + 1) / 2 + (at + 1) * 7 % 11 / 5), 1) for at in range(36)],
    }
)


def test_a_warning_has_its_code_and_the_result_keeps_it() -> None:
    with pytest.warns(rsstilt.RssWarning) as caught:
        result = rsstilt.test(SURVEY.value, 4 - SURVEY["rank"], 12, method="wt")
    warned = [(getattr(warning.message, "code", None), str(warning.message)) for warning in caught]
    assert warned == result.cautions
    assert [caution.code for caution in result.cautions] == ["skewed", "rank-order"]
    assert 'method="shape"' in result.cautions[0].text


def test_the_recommended_mean_and_total_are_the_command_lines() -> None:
    found = rsstilt.estimate_groups(
        SURVEY.value, SURVEY["rank"], SURVEY.site, sizes={"north": 10, "south": 30}, other_ranks=SURVEY.second
    )
    expected = cli("estimate --by site --sizes north=10,south=30 --other-ranks second", SURVEY)
    assert list(found.recommended.interval) == expected["recommended"]["interval"]
    highs = [part["recommended"]["interval"][1] for part in [*expected["groups"], expected]]
    highs.append(expected["recommended"]["total"]["interval"][1])
    assert [row["recommended_high"] for row in found.to_records()] == highs
    assert "several-rankers-shape" in repr(found)


def test_a_comparison_takes_other_rankers_and_post_stratified_samples() -> None:
    both = (SURVEY.value, SURVEY["rank"])
    expected = cli("compare --by site --other-ranks second", SURVEY)["difference"]["p_value"]
    assert rsstilt.compare(*both, by=SURVEY.site, other_ranks=SURVEY.second).difference.pvalue == expected
    north, south = SURVEY[:18], SURVEY[18:]
    apart = rsstilt.compare(
        north.value, north["rank"], south.value, south["rank"], other_rankers=(north.second, south.second)
    )
    assert apart.difference.pvalue == expected
    found = rsstilt.compare(*both, by=SURVEY.site, post_stratified=True)
    assert (
        found.difference.pvalue == cli("compare --by site --post-stratified", SURVEY)["difference"]["p_value"]
    )


def test_a_frames_sheet_has_the_set_size_and_the_rankers_mean() -> None:
    last = rsstilt.sample(SURVEY.value, [2, 2, 2], seed=5).to_records()[-1]
    expected = cli("sample --ranker value --design 2,2,2 --seed 5", SURVEY)
    assert (last["ranker"], last["set_size"]) == (expected["units"][-1]["ranker"], 3)
    assert last["ranker_mean"] == expected["ranker_mean"]
