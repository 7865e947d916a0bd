# Printing results.

print.rss_result <- function(x, ...) {
  NextMethod()
  if (!is.null(x$stderr)) cat("standard error:", format(x$stderr, digits = 5), "\n")
  designs <- designs_of(x)
  for (at in seq_along(designs)[lengths(designs) > 0L]) {
    whose <- if (length(designs) > 1L) paste(" of", names(designs)[at]) else ""
    cat(sprintf("design%s: %s (sets of %d)\n", whose, toString(designs[[at]]), length(designs[[at]])))
  }
  if (!is.null(x$counted)) cat("counted:", x$counted, "\n")
  if (!is.null(x$l.skewness)) {
    cat("L-skewness:", format(x$l.skewness, digits = 2), "(which the recommended interval allows for)\n")
  }
  if (is_improved(x)) {
    best <- x$recommended
    shown <- format(c(best$estimate, best$conf.int), digits = 5, trim = TRUE)
    cat(sprintf("recommended (%s):", method_of(best)), "")
    cat(sprintf("%s, interval %s to %s\n", shown[1L], shown[2L], shown[3L]))
  }
  invisible(x)
}

is_improved <- function(x) !is.null(x$recommended) && x$recommended$method != x$method

print.rss_estimate <- function(x, ...) {
  NextMethod()
  print(x$ranks, row.names = FALSE)
  cat(
    "\npopulation variance:", format(x$population.variance, digits = 5),
    "\ngain over a simple random sample:", format(x$efficiency, digits = 3),
    "\np-value against perfect ranking:", format.pval(x$ranking.check$p_value, digits = 3), "\n"
  )
  if (!is.null(x$rankers)) {
    cat("gain from the other rankers:", format(x$rankers$gain, digits = 3), "\n")
    print(x$rankers$others, row.names = FALSE, digits = 3)
  }
  if (!is.null(x$total)) print(x$total, ...)
  if (!is.null(x$goal)) print_verdict(x$goal)
  print_batch(x$goal)
  invisible(x)
}

print.rss_compare <- function(x, ...) {
  NextMethod()
  cat("the difference is", paste(names(x$design), collapse = " minus "), "\n")
  print(replace(x$auc, "design", NULL), ...)
  invisible(x)
}

print.rss_results <- function(x, ...) {
  table <- as.data.frame(x)
  is_same <- table$recommended.method == table$method
  table[is_same %in% TRUE, startsWith(names(table), "recommended")] <- NA
  print(without_empty_columns(table), row.names = FALSE, ...)
  invisible(x)
}

print.rss_groups <- function(x, ...) {
  print.rss_results(x, ...)
  if (!is.null(x$goal)) print_verdict(x$goal)
  for (name in names(x$groups)) print_batch(x$groups[[name]]$goal, paste("next batch of", name))
  invisible(x)
}

print.rss_cdf <- function(x, ...) {
  print(replace(unclass(x), "cautions", NULL), ...)
  invisible(x)
}
