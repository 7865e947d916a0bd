\name{rss_compare}
\alias{rss_compare}
\title{Compare two ranked set samples}
\description{
Tests the first mean minus the second, and the AUC: the chance that a unit of the first population
exceeds one of the second. Designs and set sizes may differ. Values of yes and no count as 1 and 0.
}
\usage{
rss_compare(y, rank = NULL, group = NULL, mu = 0, alternative = "two.sided",
  conf.level = 0.95, data = NULL, set.size = NULL, subset = NULL,
  na.action = NULL, method = NULL, resamples = 9999, seed = NULL, below = NULL,
  detection.limit = NULL, other.ranks = NULL, post.stratified = FALSE)
}
\arguments{
  \item{y}{the measurements; or a formula \code{value ~ rank}; or a matrix, data frame or list with
    a column for each rank, padded with \code{NA}; see \link{rsstilt}.}
  \item{rank}{the rank of each value in its set, from 1 up; or a factor with its levels from lowest
    to highest. A pair with an \code{NA} is left out, with a warning. Without \code{group}, the
    second sample as a matrix or list.}
  \item{group}{which of two samples each value belongs to; its first level is the first sample. It
    is looked for in \code{data}.}
  \item{mu}{the difference under the null hypothesis.}
  \item{alternative}{\code{"two.sided"}, \code{"less"} or \code{"greater"}.}
  \item{conf.level}{the confidence of the interval.}
  \item{data}{a data frame that holds the formula's variables. A field sheet's own columns, such as
    \code{set_size}, are used too; see \link{rsstilt}.}
  \item{set.size}{the set size of both samples, or of each, by name or in their order.}
  \item{subset}{the rows to use, as in \code{\link{lm}}. It is looked for in \code{data}.}
  \item{na.action}{such as \code{na.omit} or \code{na.fail}; by default incomplete rows are left out
    with a warning.}
  \item{method}{\code{"welch"} (the default), or \code{"shape"} if the less precise sample is
    skewed.}
  \item{resamples}{the number of bootstrap resamples.}
  \item{seed}{a whole number; by default it is drawn from R's generator.}
  \item{below}{\code{TRUE} for a non-detect, whose value is its limit; or marks like \code{"<"}. It is
    looked for in \code{data}. Values may also be text like \code{"<0.5"}.}
  \item{detection.limit}{the limit of non-detects that do not state their own, such as \code{"ND"};
    or a vector or column of \code{data} with a limit for each value.}
  \item{other.ranks}{other rankers' ranks of the measured units, as in \code{\link{rss_estimate}}.}
  \item{post.stratified}{whether simple random samples were ranked after they were drawn, so that
    ranks may be empty.}
}
\value{
An \code{htest} for the difference, with the two \code{means} and a second \code{htest}, \code{auc}.
}
\examples{
plots <- data.frame(
  rank = rep(1:3, each = 4),
  mass = c(7, 9.5, 5.5, 8.6, 17.6, 9.2, 11.4, 12.9, 17.4, 19.2, 16.1, 21.6)
)
trial <- rbind(plots, transform(plots, mass = 0.8 * mass))
trial$site <- rep(c("north", "south"), each = 12)
rss_compare(mass ~ rank, data = trial, group = site)

trial$second <- c(1, 2, 1, 1, 3, 1, 2, 2, 3, 3, 2, 3)
rss_compare(mass ~ rank, data = trial, group = site, other.ranks = second)
}
