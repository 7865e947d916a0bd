# A Welch test against t.test(), as ratios from one run.

seconds <- function(work, calls) {
  min(replicate(7L, system.time(for (call in seq_len(calls)) work())[["elapsed"]])) / calls
}

set.seed(1)
for (count in c(30L, 1000000L)) {
  calls <- if (count < 100L) 2000L else 3L
  rank <- rep_len(1:3, count)
  y <- stats::rnorm(count, rank)
  ours <- seconds(function() rsstilt::rss_test(y, rank, mu = 2, method = "wt"), calls)
  theirs <- seconds(function() stats::t.test(y, mu = 2), calls)
  cat(sprintf("%d values: %.3f ms, %.1f times t.test\n", count, 1000 * ours, ours / theirs))
}
