\name{rss_quantile}
\alias{rss_quantile}
\title{Estimate a quantile}
\description{
Estimates a quantile, with an interval that suits any design and ranker. An end that the sample
cannot bound is infinite.
}
\usage{
rss_quantile(y, rank = NULL, p = 0.5, null = NULL, method = NULL,
  alternative = "two.sided", conf.level = 0.95, data = NULL, set.size = NULL,
  subset = NULL, na.action = NULL, below = NULL, detection.limit = NULL)
}
\arguments{
  \item{y}{the measurements; or a formula \code{value ~ rank}; or a matrix, data frame or list with
    a column for each rank, padded with \code{NA}; see \link{rsstilt}.}
  \item{rank}{the rank of each value in its set, from 1 up; or a factor with its levels from lowest
    to highest. A pair with an \code{NA} is left out, with a warning.}
  \item{p}{the quantile's probability. Several give a list of results.}
  \item{null}{a value to test.}
  \item{method}{\code{"effective-size"} (the default), or \code{"sign"} for the classical sign test,
    which needs perfect ranking.}
  \item{alternative}{\code{"two.sided"}, \code{"less"} or \code{"greater"}.}
  \item{conf.level}{the confidence of the interval.}
  \item{data}{a data frame that holds the formula's variables. A field sheet's own columns, such as
    \code{set_size}, are used too; see \link{rsstilt}.}
  \item{set.size}{the number of units in a set; by default the column \code{set_size}, or the largest
    rank.}
  \item{subset}{the rows to use, as in \code{\link{lm}}. It is looked for in \code{data}.}
  \item{na.action}{such as \code{na.omit} or \code{na.fail}; by default incomplete rows are left out
    with a warning.}
  \item{below}{\code{TRUE} for a non-detect, whose value is its limit; or marks like \code{"<"}. It is
    looked for in \code{data}. Values may also be text like \code{"<0.5"}.}
  \item{detection.limit}{the limit of non-detects that do not state their own, such as \code{"ND"};
    or a vector or column of \code{data} with a limit for each value.}
}
\value{
An \code{htest}.
}
\examples{
plots <- data.frame(
  rank = rep(1:3, each = 4),
  mass = c(7, 9.5, 5.5, 8.6, 17.6, 9.2, 11.4, 12.9, 17.4, 19.2, 16.1, 21.6)
)
rss_quantile(mass ~ rank, data = plots, p = 0.5, null = 10)
}
