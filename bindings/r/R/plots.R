# Plotting results.

# Draws with these `defaults`, unless the user's `...` say otherwise.
plot_with <- function(draw, defaults, ...) {
  do.call(draw, utils::modifyList(defaults, list(...)))
}

# Intervals from `low` to `high` at these `places` on the other axis. An unbounded end is an arrow.
draw_intervals <- function(low, high, places, is_upright = FALSE) {
  edges <- graphics::par("usr")[if (is_upright) 3:4 else 1:2]
  ends <- list(low = pmax(low, edges[1L]), high = pmin(high, edges[2L]))
  draw <- function(line, from, to, at) if (is_upright) line(at, from, at, to) else line(from, at, to, at)
  arrow <- function(...) graphics::arrows(..., length = 0.1)
  draw(graphics::segments, ends$low, ends$high, places)
  for (at in which(low == -Inf)) draw(arrow, ends$high[at], ends$low[at], places[at])
  for (at in which(high == Inf)) draw(arrow, ends$low[at], ends$high[at], places[at])
}

plot.rss_result <- function(x, ...) {
  parts <- main_parts(x)
  if (length(parts) > 1L) parts <- Filter(function(part) names(part$estimate) != "total", parts)
  table <- rows_of(parts)
  nulls <- unique(unlist(lapply(parts, `[[`, "null.value")))
  heights <- rev(seq_len(nrow(table)))
  shown <- c(unlist(table[c("estimate", "conf.low", "conf.high")]), nulls)
  plot_with(graphics::plot, list(
    x = table$estimate, y = heights, xlim = range(shown, finite = TRUE), ylim = c(0.5, nrow(table) + 0.5),
    xlab = "estimate and interval", ylab = "", yaxt = "n", pch = 19
  ), ...)
  graphics::abline(v = nulls, lty = 3L)
  draw_intervals(table$conf.low, table$conf.high, heights)
  graphics::text(table$estimate, heights, row_labels(table), pos = 3L, xpd = NA)
  invisible(x)
}

plot.rss_results <- plot.rss_result
plot.rss_groups <- plot.rss_result

plot.rss_estimate <- function(x, ...) {
  ranks <- x$ranks
  low <- ranks$mean - ranks$sd
  high <- ranks$mean + ranks$sd
  shown <- c(ranks$mean, low, high, x$conf.int, x$null.value)
  plot_with(graphics::plot, list(
    x = ranks$rank, y = ranks$mean, ylim = range(shown, finite = TRUE),
    xlab = "rank", ylab = "mean and standard deviation", xaxt = "n", pch = 19
  ), ...)
  graphics::axis(1L, ranks$rank)
  graphics::segments(ranks$rank, low, y1 = high)
  graphics::abline(h = c(x$estimate, x$conf.int), lty = c(1L, 2L, 2L))
  graphics::abline(h = x$null.value, lty = 3L)
  if (any(is.infinite(x$conf.int))) draw_intervals(x$conf.int[1L], x$conf.int[2L], 1.5, is_upright = TRUE)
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
