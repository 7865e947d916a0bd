\name{rss_bootstrap}
\alias{rss_bootstrap}
\title{Bootstrap a statistic}
\description{
Gives the standard error and percentile interval of a statistic. For a quantile,
\code{\link{rss_quantile}} holds its coverage better.
}
\usage{
rss_bootstrap(y, rank = NULL, statistic = "mean", scheme = "within-ranks",
  conf.level = 0.95, data = NULL, set.size = NULL, resamples = 9999,
  seed = NULL, subset = NULL, na.action = NULL)
}
\arguments{
  \item{y}{the measurements; or a formula \code{value ~ rank}; or a matrix, data frame or list with
    a column for each rank, padded with \code{NA}; see \link{rsstilt}.}
  \item{rank}{the rank of each value in its set, from 1 up; or a factor with its levels from lowest
    to highest. A pair with an \code{NA} is left out, with a warning.}
  \item{statistic}{\code{"mean"}, \code{"median"}, \code{"variance"}, \code{"sd"}, or a quantile as
    in \code{"quantile:0.9"}. Several give a list of results.}
  \item{scheme}{\code{"within-ranks"}, or \code{"ranked-sets"}, which assumes perfect ranking.}
  \item{conf.level}{the confidence of the interval.}
  \item{data}{a data frame that holds the formula's variables. A field sheet's own columns, such as
    \code{set_size}, are used too; see \link{rsstilt}.}
  \item{set.size}{the number of units in a set; by default the column \code{set_size}, or the largest
    rank.}
  \item{resamples}{the number of bootstrap resamples.}
  \item{seed}{a whole number, which gives the results of the command line's \code{--seed}. By
    default it is drawn from R's generator, so \code{\link{set.seed}} governs it.}
  \item{subset}{the rows to use, as in \code{\link{lm}}. It is looked for in \code{data}.}
  \item{na.action}{such as \code{na.omit} or \code{na.fail}; by default incomplete rows are left out
    with a warning.}
}
\value{
An \code{htest} with the \code{bias} and \code{seed}.
}
\examples{
plots <- data.frame(
  rank = rep(1:3, each = 4),
  mass = c(7, 9.5, 5.5, 8.6, 17.6, 9.2, 11.4, 12.9, 17.4, 19.2, 16.1, 21.6)
)
rss_bootstrap(mass ~ rank, data = plots, statistic = "mean")
}
