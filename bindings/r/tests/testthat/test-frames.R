# Sets of 4 at the marsh, and of 3 elsewhere.
field <- utils::read.csv("field.csv")
upland <- field[field$site == "upland", c("cycle", "rank", "y")]
quietly <- function(result) suppressWarnings(result, classes = "rss_warning")
mean_of <- function(...) quietly(rss_estimate(y ~ rank, ..., method = "wt", resamples = 99, seed = 1))

test_that("a column of set sizes holds for each sample and group", {
  expect_error(mean_of(field), 'row 25, column "set_size": the set size changes to 4')
  lacking <- field[field$rank < 4, ]
  expect_error(mean_of(lacking, group = site), 'group "marsh": rank 4 has no values')
  expect_error(mean_of(lacking, subset = site == "marsh"), "rank 4 has no values")
  expect_error(mean_of(field, group = site, set.size = 3), "not that of `set.size`")
  expect_identical(mean_of(field, group = site)$groups$marsh$design, rep(6, 4))
})

test_that("set sizes go by their names", {
  two <- field[field$site != "dune", c("site", "rank", "y")]
  sized <- function(...) mean_of(two, group = site, set.size = c(...))
  expect_identical(sized(upland = 3, marsh = 4)$groups$marsh$design, rep(6, 4))
  expect_identical(sized(upland = 3, marsh = 4), sized(4, 3))
  expect_error(sized(upland = 4, marsh = 3), "above `set.size` 3")
  expect_error(sized(upland = 3), 'none for the group "marsh"')
  expect_error(sized(upland = 3, mersh = 4), 'names "mersh"')
})

test_that("marks that the call does not name are warned of, and can be named", {
  marked <- transform(upland, flag = ifelse(y < 1, "<", ""), y = pmax(y, 1))
  expect_warning(exact <- rss_estimate(y ~ rank, marked), '"flag".*`below`', class = "rss_marks")
  expect_identical(exact$estimate, mean_of(marked[c("rank", "y")])$estimate)
  expected <- cli("estimate", written(marked), "--method wt")
  expect_same(mean_of(marked, below = flag), expected)
  expect_same(mean_of(marked, below = flag == "<"), expected)
  blank <- transform(marked, y = replace(y, flag == "<", NA))
  expect_same(mean_of(blank, below = flag, detection.limit = rep(1, 24), na.action = na.omit), expected)
})

test_that("limits are looked for in the data first", {
  texts <- transform(upland, y = ifelse(y < 1, "ND", y), limit = 1)
  limit <- 99
  expected <- coef(mean_of(texts, detection.limit = 1))
  expect_identical(coef(quietly(rss_estimate(y ~ rank, texts, detection.limit = limit))), expected)
})

test_that("a subset keeps a factor's top level, as filtering first does", {
  factored <- transform(field[c("site", "rank", "y")], rank = factor(rank))
  expect_error(mean_of(factored, subset = site == "upland"), "rank 4 has no values")
})

test_that("a factor whose second level is no is counted so, with a warning", {
  answers <- factor(c("yes", "no")[c(1, 2, 2, 1, 2, 2, 2, 1, 2)], c("yes", "no"))
  expect_warning(rss_proportion(answers, rep(1:3, 3)), '"no"', class = "rss_counted_answer")
  usual <- quietly(rss_proportion(relevel(answers, "no"), rep(1:3, 3)))
  expect_false("counted-answer" %in% usual$cautions$code)
})

test_that("a matrix with cycles r and ranks m is not transposed", {
  values <- c(41, 44, 39, 43, 45, 50, 47, 52, 49, 51, 58, 61, 57, 63, 59)
  found <- rss_estimate(matrix(values, 5, dimnames = list(paste("r =", 1:5), paste("m =", 1:3))))
  expect_identical(found$design, c(5, 5, 5))
  expect_identical(round(found$stderr, 3), 0.583)
})

test_that("text need not hold a non-detect", {
  texts <- transform(field, y = ifelse(y < 1, "<1", y))
  by_site <- lapply(split(texts, texts$site), mean_of)
  expect_equal(round(coef(by_site$dune), 4), c(mean = 7.6805))
  expect_identical(unname(sapply(by_site, coef)), unname(coef(mean_of(texts, group = site))))
})

test_that("yes and no count as 1 and 0, and a result says so", {
  answers <- transform(field[field$site != "dune", c("site", "rank", "y")], y = ifelse(y > 2, "Yes", "No"))
  file <- written(answers)
  first <- answers[answers$site == "upland", ]
  quietly({
    share <- rss_proportion(y ~ rank, first, null = 0.5)
    both <- rss_compare(factor(y) ~ rank, answers, factor(site, c("upland", "marsh")))
    plan <- rss_plan(y ~ rank, answers, subset = site == "upland", total = 30, replicates = 50, seed = 1)
    known <- rss_plan(population = answers$y, correlation = 0.5, total = 9, replicates = 50, seed = 1)
  })
  expect_same(share, cli("proportion", file, "--where site=upland --null 0.5"))
  expect_same(both, cli("compare", file, "--by site")$difference)
  expect_identical(plan$stderr, cli("plan --total 30 --replicates 50 --pilot", written(first))$std_error)
  for (result in list(share, both, plan, known)) expect_output(print(result), "counted: Yes")
  expect_error(rss_compare(replace(field$y, 1, "N"), field$rank, field$site == "dune"), '"N" is not a number')
})

test_that("Latin-1 names are kept", {
  latin <- function(text) iconv(text, "UTF-8", "latin1")
  names <- c("\u00e9t\u00e9", "for\u00eat")
  both <- cbind(rbind(upland, upland), site = rep(latin(names), each = 24))
  sizes <- stats::setNames(c(10, 30), latin(names))
  found <- mean_of(both, group = site, sizes = sizes, set.size = sizes * 0 + 3)
  expect_setequal(names(found$groups), names)
  expect_equal(unname(coef(found$total)), 40 * unname(coef(mean_of(upland))))
  wide <- matrix(upland$y[order(upland$rank)], 8)
  backwards <- stats::setNames(as.data.frame(wide[, 3:1]), latin(paste("r\u00e1ng", 3:1)))
  expect_identical(rss_estimate(backwards)$ranks, rss_estimate(wide)$ranks)
})

test_that("a frame's sheet has the regression recommended, unless only a part of it is used", {
  sheet <- rss_sample(frame$x, c(6, 6, 6), seed = 1)
  sheet$value <- sheet$ranker + sheet$row %% 3
  found <- rss_estimate(value ~ rank, sheet, seed = 1)
  expect_output(print(found), "recommended (regression-shape)", fixed = TRUE)
  expect_equal(c(found$recommended$conf.int), cli("estimate", written(sheet))$recommended$interval)
  expect_match(rss_estimate(value ~ rank, sheet, subset = -1)$recommended$method, "(shape)", fixed = TRUE)
})

test_that("the reader's doubts are warnings, which name no flag", {
  doubts <- list(
    "missing-code" = transform(upland, y = replace(y, 2, -999)),
    "pooled-groups" = field[field$set_size == 3, ],
    "mixed-units" = cbind(upland, unit = c("kg", "g")),
    "repeated-units" = cbind(upland, id = 1:24)[c(1:24, 1:3), ],
    "rows-left-out" = rbind(upland, data.frame(cycle = "Mean", rank = 1:3, y = c(1.6, 2.5, 5.7))),
    "marks" = cbind(upland, censored = c(TRUE, rep(FALSE, 23)))
  )
  for (code in names(doubts)) {
    cautions <- mean_of(doubts[[code]])$cautions
    expect_true(code %in% cautions$code, label = code)
    expect_no_match(cautions$text, "--")
  }
  expect_true("missing-code" %in% quietly(rss_test(doubts[[1]]$y, upland$rank, method = "wt"))$cautions$code)
  expect_warning(suppressMessages(rss_sheet(c(2, 2), c(1:8, 8))), class = "rss_repeated_units")
})

test_that("a column that is not named removes no row", {
  totalled <- cbind(upland[c("rank", "y")], id = c(1:23, "Total"))
  found <- mean_of(totalled)
  expect_identical(found$design, c(8, 8, 8))
  expect_true("doubtful-rows" %in% found$cautions$code)
})

test_that("no argument is ignored in silence", {
  test <- function(...) rss_test(value ~ rank, plots, mu = 12, ...)
  unused <- function(result, name) expect_warning(result, name, class = "rss_unused_setting")
  unused(test(ranking.noise = 1), "`ranking.noise`")
  unused(test(cycle = 1:14), "`cycle`")
  unused(test(method = "wt", resamples = 99), "`resamples`")
  expect_silent(test(method = c("wt", "ieat"), ranking.noise = 1, resamples = 99))
  columns <- split(plots$value, plots$rank)
  unused(rss_test(columns, na.action = na.fail), "`na.action`")
  unused(rss_compare(columns, columns, data = plots), "`data`")
  unused(rss_compare(columns, columns, resamples = 99), "`resamples`")
  expect_warning(rss_quantile(value ~ rank, plots, detection.limit = 1), "`detection.limit` was not used")
  expect_error(rss_compare(columns, columns, set.size = c(3, 3, 3)), "one for each")
  expect_error(test(alternative = c("less", "greater")), "length 1")
  expect_error(rss_plan(data = plots, sd = 1, correlation = 0.5, total = 9), "go with a pilot")
})

random_site <- function(site, set_size) {
  rank <- rep(seq_len(set_size), sample(3:5, 1))
  second <- pmin(pmax(rank + sample(-1:1, length(rank), TRUE), 1), set_size)
  data.frame(site, set_size, rank, second, y = round(exp(rnorm(length(rank), rank / 2, 0.4)), 2))
}

# Some lack a value, a whole rank or their set sizes.
random_survey <- function() {
  sites <- sample(c("north", "south", "east"), sample(3, 1))
  table <- do.call(rbind, lapply(sites, function(site) random_site(site, sample(2:4, 1))))
  if (runif(1) < 0.25) table <- table[table$rank < 4, ]
  if (runif(1) < 0.3) table$set_size <- NULL
  if (runif(1) < 0.3) table$y[sample(nrow(table), 1)] <- NA
  is_low <- table$y < 1.5 & !is.na(table$y)
  marks <- sample(c("none", "text", "column"), 1)
  if (marks == "text") table$y <- ifelse(is_low, "<1.5", table$y)
  if (marks == "column") table[c("y", "flag")] <- list(pmax(table$y, 1.5), ifelse(is_low, "<", ""))
  table[sample(nrow(table)), ]
}

test_that("tables that cross groups, marks, rankers and set sizes go as on the command line", {
  set.seed(1)
  outcomes <- replicate(60, {
    table <- random_survey()
    sizes <- stats::setNames(10 * seq_along(unique(table$site)), unique(table$site))
    is_grouped <- runif(1) < 0.75
    has_rankers <- runif(1) < 0.5
    theirs <- cli(
      "estimate", written(table), "--value y --resamples 99", if (has_rankers) "--other-ranks second",
      if (is_grouped) c("--by site --sizes", paste0(names(sizes), "=", sizes, collapse = ","))
    )
    ours <- function() {
      quietly(rss_estimate(
        y ~ rank, table, group = if (is_grouped) factor(site, names(sizes)), sizes = if (is_grouped) sizes,
        other.ranks = if (has_rankers) second, below = table[["flag"]], resamples = 99, seed = 1
      ))
    }
    if (is.null(theirs)) expect_error(ours()) else expect_same(ours()$recommended, theirs$recommended)
    if (is.null(theirs)) "refused" else "agreed"
  })
  expect_gte(sum(outcomes == "agreed"), 40)
  expect_gte(sum(outcomes == "refused"), 5)
})
