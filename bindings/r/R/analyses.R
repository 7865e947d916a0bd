# Analyses of a sample in hand.

rss_test <- function(y, rank = NULL, mu = 0, method = NULL, alternative = "two.sided", conf.level = 0.95,
                     data = NULL, set.size = NULL, ranking.noise = NULL, resamples = 9999, seed = NULL,
                     subset = NULL, na.action = NULL, cycle = NULL) {
  level <- level_settings(alternative, conf.level)
  more <- in_data(substitute(list("subset" = subset, "cycle" = cycle)), y, rank, data, parent.frame())
  sample <- as_sample(y, rank, data, set.size, more, na.action)
  settings <- list(
    mu0 = mu, ranking_noise = ranking.noise, resamples = if (!missing(resamples)) resamples,
    seed = seed_or_drawn(seed), methods = unlist(method)
  )
  name <- data_name(y, substitute(y), substitute(rank))
  for_each(method, function(method) {
    result <- run_core("test", sample, level, settings, list(method = method))
    row <- result$tests[[1L]]
    title <- sprintf("Ranked set test of a mean (%s)", row$method)
    about <- c(level, list(method = title, data.name = name, design = result$design))
    inference <- c(row, result[c("estimate", "std_error")])
    test <- as_htest(inference, "mean", mu, about, statistic_name(row$method))
    extended(test, NULL, list(
      p.value.mcse = unless_missing(row$p_value_mcse), lambda = unless_missing(row$lambda),
      seed = result$seed, cautions = result$cautions, is.recommended = !is.na(result$recommended),
      l.skewness = unless_missing(result$l_skewness)
    ))
  })
}

rss_estimate <- function(y, rank = NULL, mu = NULL, method = NULL, alternative = "two.sided",
                         conf.level = 0.95, data = NULL, set.size = NULL, population.size = NULL,
                         ranker = NULL, ranker.mean = NULL, post.stratified = FALSE, resamples = 9999,
                         seed = NULL, subset = NULL, na.action = NULL, cycle = NULL, other.ranks = NULL,
                         group = NULL, sizes = NULL, below = NULL, detection.limit = NULL,
                         half.width = NULL) {
  level <- level_settings(alternative, conf.level)
  columns <- substitute(list(
    "ranker" = ranker, "subset" = subset, "cycle" = cycle, "other.ranks" = other.ranks, "group" = group,
    "below" = below
  ))
  more <- in_data(columns, y, rank, data, parent.frame())
  sample <- as_sample(y, rank, data, set.size, more, na.action)
  limits <- as_limits(limit_in_data(detection.limit, substitute(detection.limit), more, parent.frame()))
  settings <- list(
    mu0 = mu, population_size = population.size, ranker_mean = ranker.mean, post_stratified = post.stratified,
    resamples = resamples, seed = seed_or_drawn(seed), half_width = half.width, methods = unlist(method),
    sizes = if (!is.null(sizes)) by_name(sizes, "sizes")
  )
  about <- c(level, data.name = data_name(y, substitute(y), substitute(rank)))
  for_each(method, function(method) {
    result <- run_core("estimate", sample, limits, level, settings, list(method = method))
    if (is.null(more$group)) as_estimate(result, mu, about) else as_groups(result, mu, about)
  })
}

rss_compare <- function(y, rank = NULL, group = NULL, mu = 0, alternative = "two.sided", conf.level = 0.95,
                        data = NULL, set.size = NULL, subset = NULL, na.action = NULL, method = NULL,
                        resamples = 9999, seed = NULL, below = NULL, detection.limit = NULL,
                        other.ranks = NULL, post.stratified = FALSE) {
  level <- level_settings(alternative, conf.level)
  name <- data_name(y, substitute(y), substitute(rank))
  columns <- substitute(list(
    "group" = group, "subset" = subset, "below" = below, "other.ranks" = other.ranks
  ))
  more <- in_data(columns, y, rank, data, parent.frame())
  limits <- as_limits(limit_in_data(detection.limit, substitute(detection.limit), more, parent.frame()))
  if (is.null(more$group)) {
    name <- sub(" by ", " and ", name, fixed = TRUE)
    samples <- lapply(two_tables(y, rank, data, set.size, more, na.action), c, limits)
  } else {
    samples <- c(as_sample(y, rank, data, set.size, more, na.action), limits)
  }
  result <- run_core("compare", samples, level, list(
    null = mu, method = method, resamples = if (!missing(resamples)) resamples,
    post_stratified = post.stratified,
    # Welch's method takes nothing from R's generator.
    seed = if (identical(method, "shape")) seed_or_drawn(seed)
  ))
  groups <- unlist(result$groups)
  design <- stats::setNames(lapply(result$samples, `[[`, "design"), groups)
  about <- function(title) c(level, list(method = title, data.name = name, design = design))
  title <- paste0("Ranked set comparison of two means", if (result$method == "shape") " (shape)")
  test <- as_htest(result$difference, "difference in means", mu, about(title))
  extended(test, "rss_compare", list(
    means = stats::setNames(result$means, if (!is.null(more$group)) groups),
    auc = as_htest(result$auc, "AUC", 0.5, about("Ranked set comparison by the AUC")),
    cautions = result$cautions, counted = unless_missing(result$counted)
  ))
}

two_tables <- function(first, second, data, set.size, more, na.action) {
  if (inherits(first, "formula") || !(is.matrix(second) || is.list(second))) {
    stop("give group, or two matrices with a column for each rank", call. = FALSE)
  }
  if (!is.null(data)) warn_unused("`data` has no effect, since both samples are given as tables")
  if (length(set.size) > 2L) stop("set.size must be one whole number, or one for each sample", call. = FALSE)
  if (setequal(names(set.size), c("first", "second"))) set.size <- set.size[c("first", "second")]
  sizes <- if (is.null(set.size)) list(NULL, NULL) else as.list(rep_len(set.size, 2L))
  side <- function(table, size) as_sample(table, NULL, NULL, size, more, na.action)
  list(first = side(first, sizes[[1L]]), second = side(second, sizes[[2L]]))
}

rss_quantile <- function(y, rank = NULL, p = 0.5, null = NULL, method = NULL, alternative = "two.sided",
                         conf.level = 0.95, data = NULL, set.size = NULL, subset = NULL, na.action = NULL,
                         below = NULL, detection.limit = NULL) {
  level <- level_settings(alternative, conf.level)
  more <- in_data(substitute(list("subset" = subset, "below" = below)), y, rank, data, parent.frame())
  sample <- as_sample(y, rank, data, set.size, more, na.action)
  name <- data_name(y, substitute(y), substitute(rank))
  limits <- as_limits(limit_in_data(detection.limit, substitute(detection.limit), more, parent.frame()))
  settings <- c(list(null = null, method = method), limits)
  for_each(p, function(p) {
    result <- run_core("quantile", sample, level, settings, list(p = p))
    title <- sprintf("Ranked set estimate of a quantile (%s)", result$method)
    about <- c(level, list(method = title, data.name = name, design = result$design))
    test <- as_htest(result, paste(p, "quantile"), null, about, statistic_name(result$method))
    extended(test, NULL, result["cautions"])
  })
}

rss_proportion <- function(y, rank = NULL, above = NULL, null = NULL, alternative = "two.sided",
                           conf.level = 0.95, data = NULL, set.size = NULL, subset = NULL, na.action = NULL,
                           below = NULL, detection.limit = NULL) {
  level <- level_settings(alternative, conf.level)
  name <- data_name(y, substitute(y), substitute(rank))
  more <- in_data(substitute(list("subset" = subset, "below" = below)), y, rank, data, parent.frame())
  counted <- if (is.null(above)) "1, TRUE or yes" else paste("values above", above[1L])
  # As in glm(), a factor's second level is the success.
  success <- NULL
  convert <- function(y) {
    if (!is.null(above) || !is.factor(y)) return(as_measured(y))
    labels <- setdiff(levels(y), c("", ".", NA))
    if (length(labels) != 2L) return(as_measured(y))
    success <<- labels[2L]
    match(as.character(y), labels) - 1
  }
  if (is.null(rank) && shares_levels(y)) y <- lapply(y, convert)
  sample <- as_sample(y, rank, data, set.size, more, na.action, convert)
  limits <- as_limits(limit_in_data(detection.limit, substitute(detection.limit), more, parent.frame()))
  settings <- c(list(above = above, null = null, success = as_utf8(success)), limits)
  result <- run_core("proportion", sample, level, settings)
  if (!is.null(success)) counted <- success
  if (!is.na(result$counted)) counted <- result$counted
  title <- "Ranked set estimate of a proportion"
  about <- c(level, list(method = title, data.name = name, design = result$design))
  test <- as_htest(result, "proportion", null, about)
  extended(test, NULL, list(counted = counted, cautions = result$cautions))
}

shares_levels <- function(table) {
  is.list(table) && all(vapply(table, is.factor, TRUE)) && length(unique(lapply(table, levels))) == 1L
}

rss_bootstrap <- function(y, rank = NULL, statistic = "mean", scheme = "within-ranks", conf.level = 0.95,
                          data = NULL, set.size = NULL, resamples = 9999, seed = NULL, subset = NULL,
                          na.action = NULL) {
  level <- level_settings("two.sided", conf.level)
  more <- in_data(substitute(list("subset" = subset)), y, rank, data, parent.frame())
  sample <- as_sample(y, rank, data, set.size, more, na.action)
  name <- data_name(y, substitute(y), substitute(rank))
  settings <- list(scheme = scheme, resamples = resamples, seed = seed_or_drawn(seed))
  for_each(statistic, function(statistic) {
    result <- run_core("bootstrap", sample, level, settings, list(statistic = statistic))
    title <- sprintf("Ranked set bootstrap (%s, percentile interval)", scheme)
    about <- c(level, list(method = title, data.name = name, design = result$design))
    test <- as_htest(result[c("estimate", "std_error", "interval")], result$statistic, NULL, about)
    extended(test, NULL, result[c("bias", "seed", "cautions")])
  })
}

rss_cdf <- function(y, rank = NULL, mu = NULL, probs = c(0.05, 0.25, 0.5, 0.75, 0.95), data = NULL,
                    set.size = NULL, subset = NULL, na.action = NULL) {
  more <- in_data(substitute(list("subset" = subset)), y, rank, data, parent.frame())
  sample <- as_sample(y, rank, data, set.size, more, na.action)
  result <- run_core("cdf", sample, list(mu0 = mu, quantiles = probs))
  estimators <- stats::setNames(result$estimators, vapply(result$estimators, `[[`, "", "estimator"))
  # An estimator without a tilt has no values, and so a column of NA.
  beside <- function(keys, field) {
    cbind(keys, lapply(estimators, function(estimator) estimator[[field]][seq_len(nrow(keys))]))
  }
  moments <- c("estimator", "mean", "variance", "variance_about_pooled_mean")
  structure(class = c("rss_cdf", "list"), list(
    cdf = beside(data.frame(value = result$distinct_values), "cdf"),
    quantiles = beside(data.frame(p = result$probabilities), "quantiles"),
    weights = beside(data.frame(rank = result$ranks, value = result$values), "weights"),
    lambda = beside(data.frame(rank = seq_len(result$set_size)), "lambdas"),
    moments = as_table(lapply(result$estimators, `[`, moments)), design = result$design,
    cautions = result$cautions
  ))
}
