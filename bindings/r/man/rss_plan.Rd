\name{rss_plan}
\alias{rss_plan}
\title{Plan a ranked set survey}
\description{
Chooses a design, and confirms it by simulation. The basis is a pilot sample in \code{y}, a
\code{population}, or \code{sd} with \code{correlation}. The goal is a \code{total}, a
\code{half.width} or a \code{delta}.
}
\usage{
rss_plan(y = NULL, rank = NULL, data = NULL, population = NULL, ranker = NULL,
  sd = NULL, correlation = NULL, total = NULL, half.width = NULL, delta = NULL,
  power = NULL, set.size = NULL, cost.ratio = NULL, top.up = FALSE,
  method = NULL, alternative = "two.sided", conf.level = 0.95,
  replicates = 2000, seed = NULL, balanced = FALSE, proportion = NULL,
  two.samples = FALSE, mean = NULL, subset = NULL, na.action = NULL)
}
\arguments{
  \item{y}{the measurements; or a formula \code{value ~ rank}; or a matrix, data frame or list with
    a column for each rank, padded with \code{NA}; see \link{rsstilt}.}
  \item{rank}{the rank of each value in its set, from 1 up; or a factor with its levels from lowest
    to highest. A pair with an \code{NA} is left out, with a warning.}
  \item{data}{a data frame that holds the formula's variables. A field sheet's own columns, such as
    \code{set_size}, are used too; see \link{rsstilt}.}
  \item{population}{\code{"normal"}, \code{"exponential"}, \code{"logistic"}, \code{"lognormal"}, or
    the value of every unit.}
  \item{ranker}{for a population of values, what ranks each unit; by default its value.}
  \item{sd}{the standard deviation of the values, which are taken to be normal unless \code{mean} is given.}
  \item{correlation}{the correlation of the ranker with the value.}
  \item{total}{the number of units to share among the ranks.}
  \item{half.width}{the median half-width that the interval is to reach.}
  \item{delta}{a difference from the null mean to detect.}
  \item{power}{the chance of detecting it; by default 0.8.}
  \item{set.size}{by default the pilot's, or the cheapest at \code{cost.ratio}, or 3.}
  \item{cost.ratio}{the cost of measuring a unit over that of finding and ranking one.}
  \item{top.up}{whether the pilot's values will be part of the survey.}
  \item{method}{the test: \code{"shape"} (the default), \code{"wt"}, \code{"pt"}, \code{"edf"},
    \code{"eat"}, \code{"ear"}, \code{"el"}, \code{"baklizi"} or
    \code{"liu"}.}
  \item{alternative}{\code{"two.sided"}, \code{"less"} or \code{"greater"}.}
  \item{conf.level}{the confidence of the interval.}
  \item{replicates}{the number of simulated samples.}
  \item{seed}{a whole number, which gives the results of the command line's \code{--seed}. By
    default it is drawn from R's generator, so \code{\link{set.seed}} governs it.}
  \item{balanced}{whether every rank is to have the same count.}
  \item{proportion}{a true share to plan for, with \code{correlation}.}
  \item{two.samples}{whether to plan each sample of a comparison.}
  \item{mean}{with \code{sd}, the rough mean of positive values such as weights or counts, to plan for
    their skewness.}
  \item{subset}{the pilot's rows to use, as in \code{\link{lm}}. It is looked for in \code{data}.}
  \item{na.action}{such as \code{na.omit} or \code{na.fail}; by default incomplete rows are left out
    with a warning.}
}
\value{
A list with the \code{design}, any \code{top.up}, the expected \code{stderr} and \code{efficiency},
\code{rank.sds}, \code{ranking.pays}, the \code{balanced} design, a pilot's \code{margin},
and the data frames \code{costs} and \code{simulation}. From \code{sd} it has the \code{skewness} that was
assumed, and that \code{assumption} in words; from a pilot, a \code{cheaper.way}.
}
\examples{
rss_plan(sd = 10, correlation = 0.7, half.width = 4)
rss_plan(sd = 10, mean = 14, correlation = 0.7, delta = 6, replicates = 500)
}
