# Results as tables: as.data.frame(), broom's tidy(), coef() and confint().

or_missing <- function(value) if (is.null(value)) NA_real_ else unname(value)

ends_of <- function(x) if (is.null(x$conf.int)) c(NA_real_, NA_real_) else x$conf.int

designs_of <- function(x) if (is.list(x$design)) x$design else list(x$design)

method_of <- function(x) {
  if (any(grepl("(", x$method, fixed = TRUE))) sub(".*\\((.*)\\)", "\\1", x$method) else NA_character_
}

# Every htest in a result, each with its `group` if there are groups.
parts_of <- function(x) {
  if (inherits(x, "htest")) return(Filter(Negate(is.null), list(x, x$auc, x$total)))
  if (!inherits(x, "rss_groups")) return(do.call(c, lapply(unname(x), parts_of)))
  overall <- Filter(Negate(is.null), list(x$stratified, x$total))
  groups <- c(names(x$groups), rep(NA, length(overall)))
  unname(Map(replace, c(unclass(x$groups), overall), "group", groups))
}

# The same, but a single result stands for itself, without its AUC or total.
main_parts <- function(x) if (inherits(x, "htest")) list(x) else parts_of(x)

one_row <- function(x) {
  ends <- ends_of(x)
  best <- x$recommended
  row <- data.frame(
    quantity = names(x$estimate), estimate = unname(x$estimate), std.error = or_missing(x$stderr),
    conf.low = ends[1L], conf.high = ends[2L], statistic = or_missing(x$statistic),
    df = or_missing(x$parameter), p.value = or_missing(x$p.value), method = method_of(x),
    design = paste(vapply(designs_of(x), paste, "", collapse = ","), collapse = "; "),
    recommended.method = method_of(best), recommended.estimate = or_missing(best$estimate),
    recommended.low = ends_of(best)[1L], recommended.high = ends_of(best)[2L],
    recommended.std.error = or_missing(best$stderr)
  )
  if (is.null(x[["group"]])) row else cbind(group = x[["group"]], row)
}

rows_of <- function(parts) do.call(rbind, lapply(parts, one_row))

without_empty_columns <- function(table, keep = NULL) {
  table[names(table) %in% keep | !vapply(table, function(column) all(is.na(column)), TRUE)]
}

as.data.frame.rss_result <- function(x, row.names = NULL, optional = FALSE, ...) rows_of(parts_of(x))
as.data.frame.rss_results <- as.data.frame.rss_result
as.data.frame.rss_groups <- as.data.frame.rss_result

as.data.frame.rss_cdf <- function(x, row.names = NULL, optional = FALSE, ...) x$cdf

as.data.frame.rss_plan <- function(x, row.names = NULL, optional = FALSE, ...) {
  data.frame(rank = seq_along(x$design), count = x$design, sd = x$rank.sds)
}

# What tells the rows of a table of results apart.
row_labels <- function(table) {
  labels <- table$quantity
  if (!is.null(table$group)) labels <- ifelse(is.na(table$group), labels, table$group)
  if (anyDuplicated(labels) > 0L) paste0(labels, " (", table$method, ")") else labels
}

# An interval is found with its result, so it cannot be had at another level afterwards.
check_level <- function(parts, level) {
  own <- unlist(lapply(parts, function(part) attr(part$conf.int, "conf.level")))[1L]
  if (!is.null(level) && !isTRUE(all.equal(level, own))) {
    stop("the interval is at level ", own, "; for another, run it again with conf.level", call. = FALSE)
  }
}

confint.rss_result <- function(object, parm, level = NULL, ...) {
  # A total or an AUC is given if it is asked for by name.
  parts <- if (!missing(parm) && is.character(parm)) parts_of(object) else main_parts(object)
  check_level(parts, level)
  table <- rows_of(parts)
  ends <- matrix(c(table$conf.low, table$conf.high), ncol = 2L)
  dimnames(ends) <- list(row_labels(table), c("lower", "upper"))
  if (missing(parm)) ends else ends[parm, , drop = FALSE]
}
confint.rss_results <- confint.rss_result
confint.rss_groups <- confint.rss_result

confint.rss_plan <- function(object, parm, level = NULL, ...) {
  stop("a plan has no interval yet; the half-width to expect is in its simulation", call. = FALSE)
}

confint.rss_cdf <- function(object, parm, level = NULL, ...) {
  stop("the curves have no intervals; rss_quantile() and rss_proportion() give one at a point", call. = FALSE)
}

coef.rss_result <- function(object, ...) {
  table <- rows_of(main_parts(object))
  stats::setNames(table$estimate, row_labels(table))
}
coef.rss_results <- coef.rss_result
coef.rss_groups <- coef.rss_result

coef.rss_plan <- function(object, ...) stats::setNames(object$design, paste("rank", seq_along(object$design)))

coef.rss_cdf <- function(object, ...) stats::setNames(object$moments$mean, object$moments$estimator)

as_tidy <- function(table) if (requireNamespace("tibble", quietly = TRUE)) tibble::as_tibble(table) else table

# The columns that broom gives any htest come first, in its order and under its names.
tidy_results <- function(x, conf.level = NULL, ...) {
  parts <- main_parts(x)
  check_level(parts, conf.level)
  table <- rows_of(parts)
  text <- function(field) vapply(parts, function(part) c(part[[field]], NA_character_)[1L], "")
  tidied <- cbind(
    table[intersect(c("group", "estimate", "statistic", "p.value"), names(table))], parameter = table$df,
    table[c("conf.low", "conf.high")], method = text("method"), alternative = text("alternative"),
    term = table$quantity, table["std.error"], table[startsWith(names(table), "recommended")],
    counted = text("counted")
  )
  as_tidy(without_empty_columns(tidied, keep = "std.error"))
}

tidy_plan <- function(x, ...) {
  table <- cbind(as.data.frame(x), top.up = or_missing(x$top.up), std.error = x$stderr)
  as_tidy(without_empty_columns(table))
}

tidy_cdf <- function(x, ...) {
  curves <- x$cdf[-1L]
  estimator <- rep(names(curves), each = nrow(curves))
  as_tidy(data.frame(estimator, value = x$cdf$value, cdf = unlist(curves, use.names = FALSE)))
}

tidy_rates <- function(x, ...) as_tidy(as.data.frame(x))
