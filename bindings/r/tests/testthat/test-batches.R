test_that("a survey in batches has the command line's goal, and prints calls that draw the batch", {
  found <- rss_estimate(value ~ rank, plots, half.width = 1, seed = 1)
  expected <- cli("estimate", as_file(plots), "--half-width 1")$goal
  expect_equal(unname(found$goal), unname(expected))
  calls <- sub(".*: ", "", grep("top.up", capture.output(found), value = TRUE))
  expect_length(calls, 2)
  for (call in calls) {
    drawn <- suppressMessages(eval(str2lang(call), list(ranker = frame$x)))
    expect_identical(tabulate(drawn$rank), expected$top_up)
  }
  expect_output(print(rss_estimate(value ~ rank, rbind(plots, plots), half.width = 9)), "survey is done")
})

test_that("each group has its batch", {
  both <- cbind(rbind(plots, transform(plots, value = 9 * value)), site = rep(1:2, each = 14))
  sizes <- c(`1` = 5, `2` = 5)
  found <- rss_estimate(value ~ rank, both, group = site, sizes = sizes, half.width = 2, seed = 1)
  expected <- cli("estimate", as_file(both), "--by site --sizes 1=5,2=5 --half-width 2")
  expect_identical(found$goal$reached, expected$goal$reached)
  expect_equal(found$groups[["2"]]$goal$top.up, expected$groups$goal$top_up[[2]])
  expect_output(print(found), "not met.*next batch of 2: ")
})

test_that("a plan takes the mean of positive values, and says what it assumed", {
  plan <- function(...) rss_plan(..., total = 30, replicates = 50, seed = 1)
  expected <- cli("plan --sd 10 --mean 10 --correlation 0.7 --total 30 --replicates 50")
  found <- plan(sd = 10, mean = 10, correlation = 0.7)
  expect_identical(c(found$stderr, found$skewness), c(expected$std_error, 2))
  expect_output(print(plan(sd = 10, correlation = 0.7)), "assumed: normal values.*`mean`")
  expect_output(print(suppressWarnings(plan(value ~ rank, plots))), "cheaper: .*`half.width`")
  expect_error(plan(proportion = 0.2, mean = 10, correlation = 0.7), "mean goes with sd")
})
