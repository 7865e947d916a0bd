wide <- matrix(c(7, 9.5, 5.5, 8.6, 6.1, 17.6, 9.2, 11.4, 12.9, 10.3, 17.4, 19.2, 16.1, 21.6, 14.8), 5)
long <- data.frame(value = c(wide), rank = rep(1:3, each = 5), cycle = 1:5)
words <- c("low", "mid", "high")
welch <- function(...) rss_test(..., mu = 12, method = "wt")$p.value
expected <- welch(wide)

# Wide or long, with the columns and labels that people use.
random_table <- function() {
  cycles <- sample(3:7, 1)
  values <- matrix(round(rnorm(3 * cycles, c(9, 12, 15), 2), sample(0:2, 1)), cycles, byrow = TRUE)
  if (runif(1) < 0.3) values[sample(length(values), 1)] <- NA
  colnames(values) <- sample(list(paste0("rank", 1:3), words, paste0("V", 1:3), 1:3), 1)[[1]]
  if (runif(1) < 0.4) {
    table <- data.frame(rank = rep(colnames(values), each = cycles), value = c(values))
    return(table[sample(nrow(table)), ])
  }
  table <- as.data.frame(values)
  if (runif(1) < 0.3) table <- table[sample(3)]
  if (runif(1) < 0.2) table$mean <- round(rowMeans(table, na.rm = TRUE), 3)
  if (runif(1) < 0.6) table <- cbind(setNames(data.frame(1:cycles), sample(c("cycle", "X", "id"), 1)), table)
  table
}

test_that("random tables agree with the command line, or are refused", {
  set.seed(1)
  agreed <- 0
  for (table in replicate(150, random_table(), simplify = FALSE)) {
    ours <- function() if ("rank" %in% names(table)) welch(value ~ rank, table) else welch(table)
    found <- tryCatch(suppressWarnings(ours()), error = function(error) NULL)
    if (is.null(found)) next
    # A file does not say that headings like 3, 1, 2 are headings.
    theirs <- cli("test", written(table), "--mu0 12 --method wt --header-row 1")
    expect_identical(found, theirs$tests$p_value)
    agreed <- agreed + 1
  }
  expect_gte(agreed, 135)
})

test_that("a table's columns are ranks only where the command line says so", {
  expect_identical(welch(data.frame(cycle = 1:5, wide)), expected)
  expect_identical(welch(data.frame(X = 1:5, wide)), expected)
  expect_identical(welch(split(long$value, words[long$rank])), expected)
  expect_identical(welch(setNames(as.data.frame(wide), c("a", "b", "c"))), expected)
  with_mean <- data.frame(rbind(wide, colMeans(wide)), row.names = c(1:5, "Mean"))
  expect_match(capture_warnings(expect_identical(welch(with_mean), expected)), "left out")
  expect_error(welch(data.frame(rank_id = long$rank, y = long$value)), "rank_id")
  expect_error(welch(split(long$value, long$rank)[c(1, 3)]), "rank 2 has no values")
})

test_that("a factor means what it declares", {
  for (blank in c("", ".", NA)) {
    ranks <- factor(c(words[long$rank], blank), c(blank, words), exclude = NULL)
    expect_warning(expect_identical(welch(c(long$value, 99), ranks), expected), "position 16")
  }
  expect_error(welch(long$value, factor(words[long$rank])), '"high", "low", "mid"')
  expect_error(welch(long$value, factor(c("poor", "fair", "good")[long$rank])), "fair < good < poor")
  expect_error(welch(long$value, factor(long$rank, 1:4)), "rank 4 has no values")
  expect_error(welch(long$value, factor(c(1, 3, 4)[long$rank])), "rank 2 has no values")
  expect_identical(rss_estimate(long$value, ordered(4 - long$rank, 3:1))$ranks$mean, colMeans(wide))
  tally <- table(words[c(1, 1, 2, 2, 2, 3, 3, 3, 3)])
  expect_identical(tabulate(rss_sample(1:60, tally)$rank), 2:4)
})

test_that("a classed number is its value, or an error", {
  expect_error(rss_test(wide, mu = factor(12)), "class factor")
  spss <- c("haven_labelled_spss", "haven_labelled")
  coded <- structure(c(long$value, -9, 999), na_values = -9, na_range = c(900, Inf), class = spss)
  expect_warning(expect_identical(welch(coded, c(long$rank, 1, 2)), expected), "left out 2")
  skip_if_not_installed("bit64")
  expect_error(rss_test(wide, mu = bit64::as.integer64(12)), "class integer64")
  expect_identical(welch(long$value, bit64::as.integer64(long$rank)), expected)
})

test_that("liu takes cycles", {
  sorted <- long[order(long$value), ]
  liu <- function(...) rss_test(value ~ rank, sorted, mu = 12, method = "liu", ...)$p.value
  expect_identical(liu(cycle = cycle), cli("test", written(sorted), "--mu0 12 --method liu")$tests$p_value)
  expect_identical(liu(), liu(cycle = cycle))
  sorted$cycle <- NULL
  expect_warning(expect_false(liu(cycle = long$cycle[order(long$value)]) == liu()), "taken to be")
})

test_that("subset and na.action work as in lm", {
  more <- rbind(long, data.frame(value = c(NA, 99), rank = 1, cycle = 6:7))
  expect_identical(expect_silent(welch(value ~ rank, more, subset = cycle < 6)), expected)
  expect_identical(expect_silent(welch(value ~ rank, more, subset = -17, na.action = na.omit)), expected)
  expect_error(welch(value ~ rank, more, na.action = na.fail), "missing values")
})

test_that("rankers, strata, non-detects, sheets and plans are the command line's", {
  table <- cbind(rbind(long, transform(long, value = 2 * value)), site = rep(c("north", "south"), each = 15))
  table$second <- replace(table$rank, seq(1, 30, 4), 2)
  low <- table$value < 7
  table$value <- ifelse(low, "<7", table$value)
  file <- written(table)
  sizes <- c(south = 2.5, north = 10)
  suppressWarnings({
    found <- rss_estimate(value ~ rank, table, group = site, sizes = sizes, other.ranks = second)
    both <- rss_compare(value ~ rank, table, site, method = "shape", seed = 1)
    marked <- rss_estimate(pmax(value, 7) ~ rank, long, below = value < 7, population.size = 90, seed = 1)
    plan <- rss_plan(wide, total = 30, balanced = TRUE, two.samples = TRUE, replicates = 50, seed = 1)
  })
  flags <- "--by site --sizes north=10,south=2.5 --other-ranks second"
  expect_same(found$total, cli("estimate", file, flags)$total)
  expect_same(both, cli("compare", file, "--by site --method shape")$difference)
  expect_same(marked$total, cli("estimate", written(table[1:15, ]), "--population-size 90")$total)
  expect_output(print(both), "design of north: 5, 5, 5.*north minus south")
  expect_identical(rownames(confint(found)), c("north", "south", "stratified mean", "total"))
  theirs <- cli("plan --total 30 --balanced --two-samples --replicates 50 --pilot", written(long))
  expect_identical(plan$simulation$half_width, theirs$simulation$half_width)
  expect_message(sheet <- rss_sheet(c(2, 2, 3), seed = 4), "Never swap")
  expect_equal(sheet$rank, cli("sample --design 2,2,3 --seed 4")$sets$rank)
})

test_that("results say what they are, and tabulate and plot", {
  share <- rss_proportion(factor(value > 10, labels = c("light", "heavy")) ~ rank, long)
  expect_output(print(share), "design: 5, 5, 5.*counted: heavy")
  expect_named(rss_estimate(wide, mu = 12, method = "el")$statistic, "X-squared")
  several <- rss_test(wide, mu = 12, method = c("wt", "el"))
  expect_identical(as.data.frame(several)$p.value[1], expected)
  quartiles <- suppressWarnings(rss_quantile(wide, p = c(0.25, 0.5)))
  expect_identical(c(confint(quartiles, 2)), c(rss_quantile(wide)$conf.int))
  expect_error(confint(share, level = 0.9), "conf.level")
  grDevices::pdf(NULL)
  on.exit(grDevices::dev.off())
  for (result in list(share, several, quartiles, rss_estimate(wide), rss_cdf(wide))) {
    expect_identical(expect_silent(plot(result, main = "title")), result)
  }
})

test_that("do.call does not spell out the data, and neither threads nor a fork change a result", {
  expect_identical(do.call(rss_test, list(long$value, long$rank))$data.name, "y by rank")
  shape <- function(...) rss_test(wide, mu = 12, seed = 1)$p.value
  first <- shape()
  expect_identical(parallel::mccollect(parallel::mcparallel(shape()))[[1]], first)
  before <- options(rsstilt.threads = 1)
  on.exit(options(before))
  expect_identical(shape(), first)
  options(rsstilt.threads = 0)
  expect_error(shape(), "threads")
})

test_that("nothing that shows the design is passed over", {
  lost <- transform(long, value = ifelse(rank == 3, NA, value))
  expect_error(welch(value ~ rank, lost, na.action = na.omit), "rank 3 has no values")
  expect_error(welch(value ~ rank, transform(long, set_size = 4)), "rank 4 has no values")
  expect_identical(welch(`rownames<-`(t(wide), words)), expected)
  expect_error(welch(xtabs(value ~ rank + cycle, long)), "holds ranks")
  expect_error(welch(cbind(long$value, long$rank)), "seem to be ranks")
  expect_error(welch(split(c(wide, wide), list(rep(long$rank, 2), rep(c("a", "b"), each = 15)))), "table")
  expect_identical(tabulate(rss_sample(1:60, c(high = 4, low = 2, mid = 3))$rank), 2:4)
  expect_identical(tabulate(rss_sample(1:60, c(b = 4, a = 2))$rank), c(4L, 2L))
})
