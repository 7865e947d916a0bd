\name{rss_test}
\alias{rss_test}
\title{Test the mean of a ranked set sample}
\description{
Tests a population mean, with the interval that the test implies. The default, \code{"shape"}, is a
bootstrap that holds its level on skewed data. \code{"wt"} is Welch's test, and \code{"eat"} and
\code{"ear"} are the exponentially tilted bootstraps. \code{"ieat"} and \code{"iear"} need
\code{ranking.noise}, and \code{"baklizi"} and \code{"liu"} a balanced design.
}
\usage{
rss_test(y, rank = NULL, mu = 0, method = NULL, alternative = "two.sided",
  conf.level = 0.95, data = NULL, set.size = NULL, ranking.noise = NULL,
  resamples = 9999, seed = NULL, subset = NULL, na.action = NULL, cycle = NULL)
}
\arguments{
  \item{y}{the measurements; or a formula \code{value ~ rank}; or a matrix, data frame or list with
    a column for each rank, padded with \code{NA}; see \link{rsstilt}.}
  \item{rank}{the rank of each value in its set, from 1 up; or a factor with its levels from lowest
    to highest. A pair with an \code{NA} is left out, with a warning.}
  \item{mu}{the mean under the null hypothesis.}
  \item{method}{the test: \code{"shape"} (the default), \code{"wt"}, \code{"pt"}, \code{"edf"},
    \code{"eat"}, \code{"ear"}, \code{"ieat"}, \code{"iear"}, \code{"el"}, \code{"baklizi"} or
    \code{"liu"}. Several give a list of results.}
  \item{alternative}{\code{"two.sided"}, \code{"less"} or \code{"greater"}.}
  \item{conf.level}{the confidence of the interval.}
  \item{data}{a data frame that holds the formula's variables. A field sheet's own columns, such as
    \code{set_size}, are used too; see \link{rsstilt}.}
  \item{set.size}{the number of units in a set; by default the column \code{set_size}, or the largest
    rank.}
  \item{ranking.noise}{the standard deviation of the ranking error, in the units of the values.}
  \item{resamples}{the number of bootstrap resamples.}
  \item{seed}{a whole number, which gives the results of the command line's \code{--seed}. By
    default it is drawn from R's generator, so \code{\link{set.seed}} governs it.}
  \item{subset}{the rows to use, as in \code{\link{lm}}. It is looked for in \code{data}.}
  \item{na.action}{such as \code{na.omit} or \code{na.fail}; by default incomplete rows are left out
    with a warning.}
  \item{cycle}{which values form a cycle, for \code{"liu"}. It is looked for in \code{data}, and is
    by default the column \code{cycle}.}
}
\value{
An \code{htest}, as from \code{\link{t.test}}, with the \code{design} and \code{seed}, and where
they apply the tilt's \code{lambda} and the Monte Carlo error \code{p.value.mcse}.
\code{is.recommended} says whether the method is the one to report, and \code{l.skewness} is there if
it allowed for a marked skewness.
}
\examples{
plots <- data.frame(
  rank = rep(1:3, each = 4),
  mass = c(7, 9.5, 5.5, 8.6, 17.6, 9.2, 11.4, 12.9, 17.4, 19.2, 16.1, 21.6)
)
rss_test(mass ~ rank, data = plots, mu = 12)
rss_test(matrix(plots$mass, ncol = 3), mu = 12, method = "wt")
}
