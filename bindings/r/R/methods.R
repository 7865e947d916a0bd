# Printing, tabulating and plotting results.

print.rss_result <- function(x, ...) {
  NextMethod()
  designs <- if (is.list(x$design)) x$design else list(x$design)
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

method_of <- function(x) {
  if (any(grepl("(", x$method, fixed = TRUE))) sub(".*\\((.*)\\)", "\\1", x$method) else NA_character_
}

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
  print(table[!vapply(table, function(column) all(is.na(column)), TRUE)], row.names = FALSE, ...)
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

or_missing <- function(value) if (is.null(value)) NA_real_ else unname(value)

ends_of <- function(x) if (is.null(x$conf.int)) c(NA_real_, NA_real_) else x$conf.int

one_row <- function(x) {
  ends <- ends_of(x)
  best <- x$recommended
  designs <- if (is.list(x$design)) x$design else list(x$design)
  data.frame(
    quantity = names(x$estimate), estimate = unname(x$estimate), std.error = or_missing(x$stderr),
    conf.low = ends[1L], conf.high = ends[2L], statistic = or_missing(x$statistic),
    df = or_missing(x$parameter), p.value = or_missing(x$p.value),
    method = method_of(x), design = paste(vapply(designs, paste, "", collapse = ","), collapse = "; "),
    recommended.method = method_of(best), recommended.estimate = or_missing(best$estimate),
    recommended.low = ends_of(best)[1L], recommended.high = ends_of(best)[2L]
  )
}

as.data.frame.rss_result <- function(x, row.names = NULL, optional = FALSE, ...) {
  do.call(rbind, lapply(Filter(Negate(is.null), list(x, x$auc, x$total)), one_row))
}

as.data.frame.rss_results <- function(x, row.names = NULL, optional = FALSE, ...) {
  do.call(rbind, lapply(unname(x), as.data.frame))
}

as.data.frame.rss_groups <- function(x, row.names = NULL, optional = FALSE, ...) {
  overall <- Filter(Negate(is.null), list(x$stratified, x$total))
  rows <- do.call(rbind, lapply(c(unname(unclass(x$groups)), overall), one_row))
  cbind(group = c(names(x$groups), rep(NA, length(overall))), rows)
}

as.data.frame.rss_cdf <- function(x, row.names = NULL, optional = FALSE, ...) x$cdf

as.data.frame.rss_plan <- function(x, row.names = NULL, optional = FALSE, ...) {
  data.frame(rank = seq_along(x$design), count = x$design, sd = x$rank.sds)
}

# What tells the rows of a table of results apart.
row_labels <- function(table) {
  if (!is.null(table$group)) return(ifelse(is.na(table$group), table$quantity, table$group))
  if (anyDuplicated(table$quantity) > 0L) paste0(table$quantity, " (", table$method, ")") else table$quantity
}

first_result <- function(x) {
  if (inherits(x, "rss_groups")) x <- c(unclass(x$groups), list(x$stratified))
  if (inherits(x, "htest")) x else first_result(Find(Negate(is.null), rev(unclass(x))))
}

confint.rss_result <- function(object, parm, level = NULL, ...) {
  result <- first_result(object)
  own <- attr(result$conf.int, "conf.level")
  if (!is.null(level) && !isTRUE(all.equal(level, own))) {
    stop("the interval is at level ", own, "; for another, run it again with conf.level", call. = FALSE)
  }
  table <- if (inherits(object, "htest")) one_row(object) else as.data.frame(object)
  ends <- matrix(c(table$conf.low, table$conf.high), ncol = 2L)
  dimnames(ends) <- list(row_labels(table), c("lower", "upper"))
  if (missing(parm)) ends else ends[parm, , drop = FALSE]
}

confint.rss_results <- confint.rss_result
confint.rss_groups <- confint.rss_result

# Draws with these `defaults`, unless the user's `...` say otherwise.
plot_with <- function(draw, defaults, ...) {
  do.call(draw, utils::modifyList(defaults, list(...)))
}

plot.rss_result <- function(x, ...) {
  table <- if (inherits(x, "htest")) one_row(x) else as.data.frame(x)
  table <- table[table$quantity != "total" | nrow(table) == 1L, ]
  heights <- rev(seq_len(nrow(table)))
  shown <- unlist(table[c("estimate", "conf.low", "conf.high")])
  plot_with(graphics::plot, list(
    x = table$estimate, y = heights, xlim = range(shown, finite = TRUE), ylim = c(0.5, nrow(table) + 0.5),
    xlab = "estimate and interval", ylab = "", yaxt = "n", pch = 19
  ), ...)
  edges <- graphics::par("usr")
  graphics::segments(pmax(table$conf.low, edges[1L]), heights, pmin(table$conf.high, edges[2L]))
  graphics::text(table$estimate, heights, row_labels(table), pos = 3L, xpd = NA)
  invisible(x)
}

plot.rss_results <- plot.rss_result
plot.rss_groups <- plot.rss_result

plot.rss_estimate <- function(x, ...) {
  ranks <- x$ranks
  low <- ranks$mean - ranks$sd
  high <- ranks$mean + ranks$sd
  plot_with(graphics::plot, list(
    x = ranks$rank, y = ranks$mean, ylim = range(ranks$mean, low, high, x$conf.int, finite = TRUE),
    xlab = "rank", ylab = "mean and standard deviation", xaxt = "n", pch = 19
  ), ...)
  graphics::axis(1L, ranks$rank)
  graphics::segments(ranks$rank, low, y1 = high)
  graphics::abline(h = c(x$estimate, x$conf.int), lty = c(1L, 2L, 2L))
  invisible(x)
}

plot.rss_cdf <- function(x, ...) {
  curves <- x$cdf[-1L]
  styles <- seq_along(curves)
  plot_with(graphics::matplot, list(
    x = x$cdf$value, y = curves, type = "s", xlab = "value", ylab = "F(value)", lty = styles, col = styles
  ), ...)
  graphics::legend("bottomright", names(curves), lty = styles, col = styles)
  invisible(x)
}

plot.rss_plan <- function(x, ...) {
  defaults <- list(height = x$design, names.arg = seq_along(x$design), xlab = "rank", ylab = "units")
  plot_with(graphics::barplot, defaults, ...)
  invisible(x)
}
