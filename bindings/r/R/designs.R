# Before the survey: choosing a design, trying it out, and picking the units.

as_population <- function(population, ranker) {
  if (!is.null(population)) population <- as_measured(population, "population")
  list(population = population, ranker = optional_values(ranker, "ranker"))
}

rss_plan <- function(y = NULL, rank = NULL, data = NULL, population = NULL, ranker = NULL, sd = NULL,
                     correlation = NULL, total = NULL, half.width = NULL, delta = NULL, power = NULL,
                     set.size = NULL, cost.ratio = NULL, top.up = FALSE, method = NULL,
                     alternative = "two.sided", conf.level = 0.95, replicates = 2000, seed = NULL,
                     balanced = FALSE, proportion = NULL, two.samples = FALSE, mean = NULL, subset = NULL,
                     na.action = NULL) {
  more <- in_data(substitute(list("subset" = subset)), y, rank, data, parent.frame())
  if (is.null(y) && length(c(rank, data, more$subset, na.action)) > 0L) {
    stop("rank, data, subset and na.action go with a pilot sample in y", call. = FALSE)
  }
  pilot <- if (is.null(y)) list(set_size = set.size) else as_sample(y, rank, data, set.size, more, na.action)
  level <- level_settings(alternative, conf.level)
  result <- run_core("plan", pilot, as_population(population, ranker), level, list(
    sd = sd, correlation = correlation, total = total, half_width = half.width, delta = delta, power = power,
    cost_ratio = cost.ratio, top_up = top.up, method = method, replicates = replicates,
    seed = seed_or_drawn(seed), balanced = balanced, proportion = proportion, two_samples = two.samples,
    mean = mean
  ))
  structure(class = "rss_plan", list(
    design = result$design, top.up = unless_missing(result$top_up), rank.sds = result$rank_sds,
    stderr = result$std_error, efficiency = result$efficiency, costs = as_table(result$costs),
    ranking.pays = as.logical(result$ranking_pays), simulation = as.data.frame(result$simulation),
    seed = result$seed, balanced = result$balanced, margin = if (is.list(result$margin)) result$margin,
    proportion = unless_missing(result$proportion), samples = result$samples, cautions = result$cautions,
    skewness = unless_missing(result$skewness), assumption = unless_missing(result$assumption),
    cheaper.way = unless_missing(result$cheaper_way), counted = unless_missing(result$counted)
  ))
}

print.rss_plan <- function(x, ...) {
  cat("design:", toString(x$design), sprintf("(%d units in sets of %d)\n", sum(x$design), length(x$design)))
  if (x$samples > 1L) cat("in each of two samples; the standard error is that of their difference\n")
  if (!is.null(x$proportion)) cat("for a proportion of", format(x$proportion, digits = 3), "\n")
  if (!is.null(x$counted)) cat("counted:", x$counted, "\n")
  if (!is.null(x$margin)) cat("margin: deviations times", format(x$margin$sd_factor, digits = 3), "\n")
  if (!is.null(x$top.up)) cat("top-up:", toString(x$top.up), "\n")
  if (!is.null(x$assumption)) writeLines(strwrap(paste("assumed:", x$assumption), exdent = 2L))
  if (!is.null(x$cheaper.way)) writeLines(strwrap(paste("cheaper:", x$cheaper.way), exdent = 2L))
  cat("standard error:", format(x$stderr, digits = 4), "\n")
  cat("if balanced:", format(x$balanced$std_error, digits = 4), "\n")
  cat("gain over a simple random sample:", format(x$efficiency, digits = 3), "\n\nsimulated:\n")
  print(Filter(Negate(anyNA), x$simulation), row.names = FALSE, digits = 4)
  if (nrow(x$costs) > 0L) print(x$costs, row.names = FALSE, digits = 4)
  invisible(x)
}

rss_sample <- function(ranker, design, top.up = FALSE, seed = NULL) {
  settings <- list(top_up = top.up, seed = seed_or_drawn(seed))
  result <- run_core("sample", list(ranker = as_values(ranker, "ranker")), as_design(design), settings)
  chosen <- as_table(result$units)
  chosen$label <- names(ranker)[chosen$row]
  chosen[c("set_size", "ranker_mean")] <- result[c("set_size", "ranker_mean")]
  structure(chosen, seed = result$seed)
}

rss_sheet <- function(design, units = NULL, top.up = FALSE, seed = NULL) {
  if (is.list(units) || NCOL(units) > 1L) {
    stop("units must be a vector of ids, and not a whole data frame", call. = FALSE)
  }
  settings <- list(ids = as_utf8(units), top_up = top.up, seed = seed_or_drawn(seed))
  result <- run_core("sheet", as_design(design), settings)
  sheet <- data.frame(set = seq_along(result$rank), cycle = result$cycle, set_size = result$set_size)
  members <- matrix(result$units, nrow = nrow(sheet), byrow = TRUE)
  for (place in seq_len(ncol(members))) sheet[[paste0("unit_", place)]] <- units[members[, place]]
  sheet[c("rank", "value", "notes")] <- list(result$rank, NA_real_, "")
  rules <- unlist(result$rules)
  message(paste(c("To keep the sample unbiased:", rules), collapse = "\n  "))
  structure(sheet, seed = result$seed, rules = rules, cautions = result$cautions)
}

rss_simulate <- function(population, design, delta = 0, method = NULL, ranker = NULL, ranking.noise = NULL,
                         measurement.noise = NULL, rule = "studentized", alternative = "two.sided",
                         alpha = 0.05, replicates = 2000, resamples = 500, seed = NULL) {
  result <- run_core("simulate", as_population(population, ranker), as_design(design), list(
    delta = delta, method = method, ranking_noise = ranking.noise,
    measurement_noise = measurement.noise, rule = rule, alpha = alpha,
    alternative = level_settings(alternative, 0.95)$alternative, replicates = replicates,
    resamples = if (!missing(resamples)) resamples, seed = seed_or_drawn(seed)
  ))
  rates <- as_table(lapply(result$rates, `[`, c("method", "delta", "rate", "mcse", "no_tilt")))
  class(rates) <- c("rss_rates", class(rates))
  structure(rates, efficiency = result$efficiency, seed = result$seed, cautions = result$cautions)
}
