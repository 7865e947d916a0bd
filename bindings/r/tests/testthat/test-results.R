both <- cbind(rbind(plots, transform(plots, value = 2 * value)), site = rep(c("a", "b"), each = 14))
results <- suppressWarnings(list(
  test = rss_test(value ~ rank, plots, mu = 12, method = "wt"),
  tests = rss_test(value ~ rank, plots, mu = 12, method = c("wt", "el")),
  estimate = rss_estimate(value ~ rank, plots, population.size = 90),
  groups = rss_estimate(value ~ rank, both, group = site, sizes = c(a = 1, b = 3)),
  methods = rss_estimate(value ~ rank, both, group = site, method = c("wt", "shape")),
  compare = rss_compare(value ~ rank, both, site),
  quantiles = rss_quantile(value ~ rank, plots, p = c(0.4, 0.6)),
  share = rss_proportion(value ~ rank, plots, above = 10),
  bootstrap = rss_bootstrap(value ~ rank, plots, resamples = 99)
))

test_that("coef, confint and tidy agree on every result", {
  skip_if_not_installed("broom")
  for (result in results) {
    tidied <- broom::tidy(result)
    expect_identical(names(coef(result)), rownames(confint(result)))
    expect_identical(anyDuplicated(names(coef(result))), 0L)
    expect_identical(tidied$estimate, unname(coef(result)))
    expect_identical(tidied$conf.high, unname(confint(result)[, "upper"]))
  }
  expect_identical(broom::tidy(results$groups)$std.error[4], results$groups$total$stderr)
  expect_identical(broom::tidy(results$groups)$recommended.low[3], results$groups$recommended$conf.int[1])
  expect_equal(c(confint(results$estimate, "total")), c(results$estimate$total$conf.int))
  expect_error(broom::tidy(results$test, conf.level = 0.5), "run it again")
})

test_that("tidy starts with the columns of any htest", {
  skip_if_not_installed("broom")
  for (result in Filter(function(result) inherits(result, "htest"), results)) {
    usual <- broom::tidy(structure(result, class = "htest"))
    expect_identical(lapply(broom::tidy(result)[seq_along(usual)], unname), lapply(usual, unname))
  }
})

test_that("plans, curves and simulations are tidy too", {
  skip_if_not_installed("broom")
  plan <- rss_plan(sd = 10, correlation = 0.7, total = 12, replicates = 50, seed = 1)
  expect_identical(broom::tidy(plan)$count, unname(coef(plan)))
  expect_error(confint(plan), "no interval yet")
  curves <- rss_cdf(value ~ rank, plots, mu = 12)
  expect_identical(with(broom::tidy(curves), cdf[estimator == "eat"]), curves$cdf$eat)
  expect_equal(coef(curves)[["eat"]], 12)
  rates <- rss_simulate("normal", c(3, 3), method = "wt", replicates = 50)
  expect_identical(broom::tidy(rates)$mcse, rates$mcse)
})

test_that("a result prints its standard error", {
  expect_output(print(results$test), paste("standard error:", format(results$test$stderr, digits = 5)))
  expect_output(print(results$groups), "std.error")
})

# The arguments of each call of this routine of the graphics engine.
drawn <- function(result, routine) {
  grDevices::pdf(NULL)
  on.exit(grDevices::dev.off())
  grDevices::dev.control("enable")
  plot(result)
  calls <- lapply(grDevices::recordPlot()[[1]], `[[`, 2L)
  lapply(Filter(function(call) identical(call[[1]]$name, routine), calls), function(call) as.list(call)[-1])
}

test_that("a plot has a line at the null, and an arrow at an unbounded end", {
  for (analysis in list(rss_test, rss_estimate)) {
    one_sided <- analysis(value ~ rank, plots, mu = 12.25, method = "wt", alternative = "less")
    expect_true(12.25 %in% unlist(lapply(drawn(one_sided, "C_abline"), `[`, 3:4)))
    expect_length(drawn(one_sided, "C_arrows"), 1)
  }
  expect_length(drawn(results$groups, "C_arrows"), 0)
})
