survey <- data.frame(
  site = rep(c("north", "south"), each = 18), rank = 1:3, second = c(1, 2, 3, 2, 1, 3, 1, 3, 3),
  value = round(exp(1:3 / 2 + (1:36 * 7) %% 11 / 5), 1)
)

test_that("a warning has its code, and the result keeps it", {
  falling <- function() rss_test(plots$value, 4 - plots$rank, mu = 12, method = "wt")
  caught <- tryCatch(falling(), rss_rank_order = identity)
  expect_s3_class(caught, c("rss_warning", "simpleWarning"))
  expect_identical(caught$code, "rank-order")
  kept <- expect_silent(suppressWarnings(falling(), classes = "rss_rank_order"))$cautions
  expect_identical(kept, data.frame(code = "rank-order", text = conditionMessage(caught)))
  expect_identical(nrow(rss_estimate(value ~ rank, plots)$cautions), 0L)
})

test_that("a warning names R's argument", {
  skewed <- suppressWarnings(rss_test(value ~ rank, survey, method = "wt"))
  expect_match(skewed$cautions$text, 'method = "shape"', fixed = TRUE, all = FALSE)
})

test_that("the recommended mean and total are the command line's, and are shown", {
  sizes <- c(north = 10, south = 30)
  found <- suppressWarnings(
    rss_estimate(value ~ rank, survey, group = site, sizes = sizes, other.ranks = second, seed = 1)
  )
  expected <- cli("estimate", written(survey), "--by site --sizes north=10,south=30 --other-ranks second")
  expect_same(found$recommended, expected$recommended)
  expect_same(found$total$recommended, expected$recommended$total)
  expect_identical(as.data.frame(found)$recommended.high[4], expected$recommended$total$interval[2])
  expect_output(print(found$groups$north), "recommended (several-rankers-shape)", fixed = TRUE)
  expect_output(print(found), "recommended.low")
})

test_that("a comparison takes other rankers and post-stratified samples", {
  both <- function(...) suppressWarnings(rss_compare(value ~ rank, survey, site, ...))
  theirs <- function(flags) cli("compare", written(survey), "--by site", flags)$difference
  expect_same(both(other.ranks = second), theirs("--other-ranks second"))
  expect_same(both(post.stratified = TRUE), theirs("--post-stratified"))
})

test_that("a frame's sheet has the set size and the ranker's mean", {
  chosen <- rss_sample(frame$x, c(2, 2, 2), seed = 5)
  expect_named(chosen, c("row", "rank", "ranker", "set_size", "ranker_mean"))
  expected <- cli("sample", as_file(frame), "--ranker x --design 2,2,2 --seed 5")
  expect_identical(c(chosen$set_size[6], chosen$ranker_mean[6]), c(3, expected$ranker_mean))
})
