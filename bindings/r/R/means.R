# The results of rss_estimate(), from the core's.

# A mean with its total, if it has one. `result` is the core's own, or its recommendation.
mean_and_total <- function(result, quantity, title, mu, about) {
  titled <- function(title) c(about, method = sprintf("%s (%s)", title, result$method))
  list(
    mean = as_htest(result, quantity, mu, titled(title), statistic_name(result$method)),
    total = if (is.list(result$total)) {
      as_htest(result$total, "total", NULL, titled("Ranked set estimate of a total"))
    }
  )
}

# The same, each with the one to report as its `recommended`.
with_recommended <- function(result, ...) {
  asked <- mean_and_total(result, ...)
  if (!is.list(result$recommended)) return(asked)
  best <- mean_and_total(result$recommended, ...)
  for (part in names(asked)[lengths(asked) > 0L]) asked[[part]]$recommended <- best[[part]]
  asked
}

as_estimate <- function(result, mu, about) {
  about$design <- result$design
  parts <- with_recommended(result, "mean", "Ranked set estimate of a mean", mu, about)
  # A group in which nothing varies has only its estimate.
  if (is.null(result$efficiency)) {
    more <- c(result["cautions"], if (is.list(result$goal)) list(goal = as_goal(result$goal)))
    return(extended(replace(parts$mean, "conf.int", NULL), NULL, more))
  }
  rankers <- result$rankers
  extended(replace(parts$mean, "recommended", NULL), "rss_estimate", list(
    ranks = as_table(result$ranks), population.variance = result$population_variance,
    efficiency = result$efficiency, ranking.check = as.data.frame(result$ranking_check), seed = result$seed,
    total = parts$total,
    rankers = if (is.list(rankers)) list(others = as_table(rankers$others), gain = rankers$gain),
    cautions = result$cautions, recommended = parts$mean$recommended,
    l.skewness = unless_missing(result$l_skewness), goal = as_goal(result$goal)
  ))
}

as_groups <- function(result, mu, about) {
  of_group <- function(group) {
    name <- sprintf("%s, group %s", about$data.name, group$name)
    group$cautions <- as_cautions(group$cautions)
    as_estimate(c(group, seed = result$seed), mu, replace(about, "data.name", name))
  }
  groups <- stats::setNames(lapply(result$groups, of_group), vapply(result$groups, `[[`, "", "name"))
  overall <- if (is.list(result$total)) {
    with_recommended(result, "stratified mean", "Stratified ranked set estimate of a mean", mu, about)
  }
  structure(class = "rss_groups", list(
    groups = structure(groups, class = "rss_results"), stratified = overall$mean, total = overall$total,
    cautions = result$cautions, recommended = overall$mean$recommended, goal = as_goal(result$goal)
  ))
}
