\name{rss_cdf}
\alias{rss_cdf}
\title{Estimate the distribution function}
\description{
Estimates the distribution function, plain and exponentially tilted to a mean.
}
\usage{
rss_cdf(y, rank = NULL, mu = NULL, probs = c(0.05, 0.25, 0.5, 0.75, 0.95),
  data = NULL, set.size = NULL, subset = NULL, na.action = NULL)
}
\arguments{
  \item{y}{the measurements; or a formula \code{value ~ rank}; or a matrix, data frame or list with
    a column for each rank, padded with \code{NA}; see \link{rsstilt}.}
  \item{rank}{the rank of each value in its set, from 1 up; or a factor with its levels from lowest
    to highest. A pair with an \code{NA} is left out, with a warning.}
  \item{mu}{the mean to tilt to; by default the estimate.}
  \item{probs}{the probabilities at which to give quantiles.}
  \item{data}{a data frame that holds the formula's variables. A field sheet's own columns, such as
    \code{set_size}, are used too; see \link{rsstilt}.}
  \item{set.size}{the number of units in a set; by default the column \code{set_size}, or the largest
    rank.}
  \item{subset}{the rows to use, as in \code{\link{lm}}. It is looked for in \code{data}.}
  \item{na.action}{such as \code{na.omit} or \code{na.fail}; by default incomplete rows are left out
    with a warning.}
}
\value{
A list of data frames. \code{cdf}, \code{quantiles}, \code{weights} and \code{lambda} have a column
for each estimator, which is \code{NA} if its tilt does not exist; \code{moments} has a row for
each.
}
\examples{
plots <- data.frame(
  rank = rep(1:3, each = 4),
  mass = c(7, 9.5, 5.5, 8.6, 17.6, 9.2, 11.4, 12.9, 17.4, 19.2, 16.1, 21.6)
)
rss_cdf(mass ~ rank, data = plots, mu = 12)$quantiles
}
