# Calling the core, and shaping what it returns.

# This is where R notices an interrupt.
pause <- function() Sys.sleep(0.001)

run_core <- function(operation, ...) {
  result <- .Call(c_run, operation, c(..., list(threads = getOption("rsstilt.threads"))), pause)
  for (caution in result$cautions) warning(as_condition(caution))
  result$cautions <- as_cautions(result$cautions)
  result
}

# The code "heavy-tail" is also the class "rss_heavy_tail".
as_condition <- function(caution) {
  classes <- c(paste0("rss_", chartr("-", "_", caution$code)), "rss_warning", "simpleWarning")
  warningCondition(caution$text, code = caution$code, class = classes)
}

warn_unused <- function(text) warning(as_condition(list(code = "unused-setting", text = text)))

# Not by data.frame(), which takes longer than a small test does.
as_cautions <- function(cautions) {
  field <- function(name) vapply(cautions, `[[`, "", name)
  list2DF(list(code = field("code"), text = field("text")))
}

level_settings <- function(alternative, conf.level) {
  if (!identical(alternative, "two.sided")) {
    alternative <- match.arg(sub("-", ".", alternative, fixed = TRUE), c("two.sided", "less", "greater"))
  }
  if (!is.numeric(conf.level) || length(conf.level) != 1L || !isTRUE(conf.level > 0 && conf.level < 1)) {
    stop("conf.level must be one number between 0 and 1", call. = FALSE)
  }
  list(alternative = if (alternative == "two.sided") "two-sided" else alternative, conf.level = conf.level)
}

# Drawn from R's generator, so that set.seed() governs it.
seed_or_drawn <- function(seed) {
  if (is.null(seed)) sample.int(.Machine$integer.max, 1L) else seed
}

as_table <- function(rows) {
  if (length(rows) == 0L) return(data.frame())
  do.call(rbind, lapply(rows, as.data.frame))
}

unless_missing <- function(value) {
  if (length(value) > 0L && !anyNA(value)) value
}

statistic_name <- function(method) {
  switch(method, el = , baklizi = , liu = "X-squared", pt = , sign = "z", "t")
}

named <- function(value, name) {
  if (length(value) == 0L || is.na(value)) return(NULL)
  value <- as.numeric(value)
  names(value) <- name
  value
}

# `inference` has the core's fields; `about` has the htest's method and data.name, the level and the design.
as_htest <- function(inference, quantity, null, about, statistic = "t") {
  interval <- inference$interval
  if (length(interval) == 2L) {
    interval[is.na(interval)] <- c(-Inf, Inf)[is.na(interval)]
    attributes(interval) <- list(conf.level = about$conf.level)
  }
  test <- list(
    statistic = named(inference$statistic, statistic),
    parameter = if (!is.null(null)) named(inference$df, "df"),
    p.value = unless_missing(inference$p_value),
    conf.int = if (length(interval) == 2L) interval,
    estimate = named(inference$estimate, quantity),
    null.value = named(null, quantity),
    stderr = unless_missing(inference$std_error),
    alternative = if (!is.null(null)) chartr("-", ".", about$alternative),
    method = about$method,
    data.name = about$data.name,
    design = about$design
  )
  test <- test[lengths(test) > 0L]
  class(test) <- c("rss_result", "htest")
  test
}

# The fields of `test`, then those of `more` that hold something, under a further class.
extended <- function(test, class, more) {
  structure(c(test, more[lengths(more) > 0L]), class = c(class, class(test)))
}

# One result, or a list of those for several `choices`.
for_each <- function(choices, answer) {
  if (length(choices) <= 1L) return(answer(choices))
  structure(stats::setNames(lapply(choices, answer), choices), class = "rss_results")
}
