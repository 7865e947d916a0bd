"""Plan and analyse ranked set samples, balanced or not.

A sample is two columns of one length: the measured ``values``, and the ``ranks`` from 1 up that they
had in their sets. Lists, numpy arrays and pandas or polars columns all serve. pandas columns are paired
by their index, and an ordered categorical gives its ranks in its own order. A pair with a missing part
is left out, with a warning. Without ``ranks``, ``values`` is a 2-D array, a frame or a dict with a
column for each rank. With a data frame as ``data``, columns may be given by their names.

Bad input raises ``ValueError``, and a caution about the data is an ``RssWarning``, which the result
keeps among its ``cautions``. For the same data and seed every number is that of the ``rsstilt``
command line.

>>> import rsstilt
>>> result = rsstilt.test([7.0, 9.5, 5.5, 13.6, 9.2, 11.4], [1, 1, 1, 2, 2, 2], mu0=12, method="wt")
>>> round(result.pvalue, 3)
0.038
"""

from ._analyses import bootstrap, cdf, compare, estimate, estimate_groups, proportion, quantile, test
from ._call import RssWarning, set_threads
from ._core import __version__
from ._designs import plan, sample, sheet, simulate
from ._results import (
    BootstrapResult,
    Caution,
    CdfResult,
    Comparison,
    ConfidenceInterval,
    Estimate,
    FieldSheet,
    GroupEstimates,
    Inference,
    MeanEstimate,
    Plan,
    Progress,
    Recommended,
    Selection,
    SimulationResult,
    TestResult,
)

__all__ = [
    "BootstrapResult",
    "Caution",
    "CdfResult",
    "Comparison",
    "ConfidenceInterval",
    "Estimate",
    "FieldSheet",
    "GroupEstimates",
    "Inference",
    "MeanEstimate",
    "Plan",
    "Progress",
    "Recommended",
    "RssWarning",
    "Selection",
    "SimulationResult",
    "TestResult",
    "__version__",
    "bootstrap",
    "cdf",
    "compare",
    "estimate",
    "estimate_groups",
    "plan",
    "proportion",
    "quantile",
    "sample",
    "set_threads",
    "sheet",
    "simulate",
    "test",
]
