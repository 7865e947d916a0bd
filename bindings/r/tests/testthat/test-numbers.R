test_that("every method gives the command line's numbers", {
  for (side in c("two-sided", "less")) {
    rows <- cli("test", as_file(plots), "--mu0 12 --seed 7 --ranking-noise 2 --alternative", side)$tests
    for (row in split(rows, rows$method)) {
      noise <- if (row$method %in% c("ieat", "iear")) 2
      test <- rss_test(plots$value, plots$rank, 12, row$method, side, ranking.noise = noise, seed = 7)
      expect_same(test, row)
    }
  }
})

test_that("the other analyses do too", {
  file <- as_file(plots)
  expected <- cli("estimate", file, "--mu0 12 --alpha 0.1")
  mean <- rss_estimate(value ~ rank, plots, mu = 12, conf.level = 0.9, seed = 1)
  expect_same(mean, expected)
  expect_identical(mean$ranks$sd, expected$ranks$sd)
  expect_same(rss_quantile(value ~ rank, plots, 0.6, 10), cli("quantile", file, "--p 0.6 --null 10"))
  share <- suppressWarnings(rss_proportion(factor(value > 10) ~ rank, plots, null = 0.5))
  expect_same(share, cli("proportion", file, "--above 10 --null 0.5"))
  spread <- suppressWarnings(rss_bootstrap(value ~ rank, plots, "sd", seed = 1))
  expect_identical(c(spread$conf.int), cli("bootstrap", file, "--statistic sd")$interval)
  tilts <- cli("cdf", file, "--mu0 12")$estimators
  expect_identical(rss_cdf(value ~ rank, plots, 12)$cdf$ear, tilts$cdf[tilts$estimator == "ear"][[1]])

  other <- transform(plots, value = 0.8 * value)
  expected <- cli("compare", file, as_file(other))
  both <- cbind(rbind(plots, other), site = rep(c("a", "b"), each = 14))
  expect_same(rss_compare(value ~ rank, both, site), expected$difference)
  expect_same(rss_compare(split(plots$value, plots$rank), split(other$value, other$rank))$auc, expected$auc)
})

test_that("plans, samples and simulations do too", {
  plan <- rss_plan(sd = 10, correlation = 0.7, half.width = 4, seed = 1)
  expected <- cli("plan --sd 10 --correlation 0.7 --half-width 4")
  expect_identical(plan$simulation$half_width, expected$simulation$half_width)
  expect_output(print(plan), toString(expected$design))
  units <- cli("sample", as_file(frame), "--ranker x --design 3,2,4 --seed 5")$units
  expect_equal(rss_sample(frame$x, c(3, 2, 4), seed = 5)$row, units$row)
  rates <- cli("simulate --population exponential --design D2 --delta 0,0.5 --method shape,ear")$rates
  expect_identical(rss_simulate("exponential", "D2", c(0, 0.5), c("shape", "ear"), seed = 1)$rate, rates$rate)
})
