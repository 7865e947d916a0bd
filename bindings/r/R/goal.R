# A survey in batches: whether it is done, and what to measure next.

as_goal <- function(goal) {
  if (!is.list(goal)) return(NULL)
  list(
    half.width = goal$half_width, reached = goal$reached, met = goal$met,
    top.up = unless_missing(goal$top_up), units = goal$units, expected.total = goal$expected_total
  )
}

print_verdict <- function(goal) {
  reached <- format(goal$reached, digits = 3)
  widths <- sprintf("the half-width is %s, and %s is wanted", reached, format(goal$half.width))
  if (goal$met) return(cat("goal: met, so the survey is done:", widths, "\n"))
  too_few <- if (isTRUE(goal$reached <= goal$half.width)) ", but the sample is too small to stop"
  outlook <- if (!is.na(goal$expected.total)) sprintf("; expect about %.0f units in all", goal$expected.total)
  cat("goal: not met: ", widths, too_few, outlook, "\n", sep = "")
}

print_batch <- function(goal, label = "next batch") {
  if (is.null(goal) || goal$units == 0L) return(invisible())
  if (is.null(goal$top.up)) {
    return(cat(sprintf("%s: %.0f more units, drawn at random and then ranked\n", label, goal$units)))
  }
  counts <- toString(sprintf("%.0f", goal$top.up))
  cat(sprintf("%s: %s (%.0f more units)\n", label, counts, goal$units))
  cat(sprintf("  by eye: rss_sheet(c(%s), top.up = TRUE)\n", counts))
  cat(sprintf("  from a frame: rss_sample(ranker, c(%s), top.up = TRUE)\n", counts))
}
