plots <- data.frame(
  rank = rep(1:3, c(5, 4, 5)),
  value = c(7, 9.5, 5.5, 8.6, 6.1, 17.6, 9.2, 11.4, 12.9, 17.4, 19.2, 16.1, 21.6, 14.8)
)
frame <- data.frame(x = (0:99 * 37) %% 101 / 7)

as_file <- function(table) {
  path <- tempfile(fileext = ".csv")
  utils::write.csv(lapply(table, function(column) sprintf("%.17g", column)), path, row.names = FALSE)
  path
}

written <- function(table) {
  path <- tempfile(fileext = ".csv")
  utils::write.csv(table, path, row.names = FALSE)
  path
}

cli <- function(...) {
  binary <- Sys.getenv("RSSTILT_BINARY")
  testthat::skip_if(binary == "", "RSSTILT_BINARY does not name the command line")
  output <- suppressWarnings(system2(binary, c(..., "--json"), stdout = TRUE, stderr = FALSE))
  # NULL if it refuses the data.
  if (!identical(attr(output, "status"), 1L)) jsonlite::fromJSON(output)
}

expect_same <- function(test, expected) {
  ends <- as.numeric(unlist(expected$interval))
  theirs <- c(expected$statistic, expected$df, expected$p_value, ends)
  ours <- c(test$statistic, test$parameter, test$p.value, test$conf.int)
  testthat::expect_identical(unname(ours[is.finite(ours)]), theirs[!is.na(theirs)])
}
