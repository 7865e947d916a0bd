\name{rss_estimate}
\alias{rss_estimate}
\title{Estimate the mean and variance}
\description{
Estimates the population mean and variance, and checks what ranking gained.
}
\usage{
rss_estimate(y, rank = NULL, mu = NULL, method = NULL,
  alternative = "two.sided", conf.level = 0.95, data = NULL, set.size = NULL,
  population.size = NULL, ranker = NULL, ranker.mean = NULL,
  post.stratified = FALSE, resamples = 9999, seed = NULL, subset = NULL,
  na.action = NULL, cycle = NULL, other.ranks = NULL, group = NULL,
  sizes = NULL, below = NULL, detection.limit = NULL, half.width = NULL)
}
\arguments{
  \item{y}{the measurements; or a formula \code{value ~ rank}; or a matrix, data frame or list with
    a column for each rank, padded with \code{NA}; see \link{rsstilt}.}
  \item{rank}{the rank of each value in its set, from 1 up; or a factor with its levels from lowest
    to highest. A pair with an \code{NA} is left out, with a warning.}
  \item{mu}{a mean to test.}
  \item{method}{the test: \code{"shape"} (the default), \code{"wt"}, \code{"pt"}, \code{"edf"},
    \code{"eat"}, \code{"ear"}, \code{"el"}, \code{"baklizi"} or
    \code{"liu"}. Several give a list of results. With \code{ranker}, \code{post.stratified} or
    \code{other.ranks}, and for the total from \code{sizes}, the default is \code{"wt"}, and
    \code{"shape"} allows for skewness.}
  \item{alternative}{\code{"two.sided"}, \code{"less"} or \code{"greater"}.}
  \item{conf.level}{the confidence of the interval.}
  \item{data}{a data frame that holds the formula's variables. A field sheet's own columns, such as
    \code{set_size}, are used too; see \link{rsstilt}.}
  \item{set.size}{the number of units in a set; by default the column \code{set_size}, or the largest
    rank. With \code{group} there may be one for each group, by name or in their order.}
  \item{population.size}{the size of a finite population whose sets shared no unit.}
  \item{ranker}{the ranker of each measured unit, to adjust the mean by regression. It is looked for
    in \code{data}.}
  \item{ranker.mean}{the ranker's mean in the population.}
  \item{post.stratified}{whether a simple random sample was ranked after it was drawn, so that ranks
    may be empty.}
  \item{resamples}{the number of bootstrap resamples.}
  \item{seed}{a whole number, which gives the results of the command line's \code{--seed}. By
    default it is drawn from R's generator, so \code{\link{set.seed}} governs it.}
  \item{subset}{the rows to use, as in \code{\link{lm}}. It is looked for in \code{data}.}
  \item{na.action}{such as \code{na.omit} or \code{na.fail}; by default incomplete rows are left out
    with a warning.}
  \item{cycle}{which values form a cycle, for \code{"liu"}. It is looked for in \code{data}, and is
    by default the column \code{cycle}.}
  \item{other.ranks}{other rankers' ranks of the measured units: a vector, or a matrix, data frame
    or list of them. It is looked for in \code{data}.}
  \item{group}{the group of each value, for an estimate in each. It is looked for in \code{data}.}
  \item{sizes}{each group's number of units or area, by name, for the stratified mean and the
    total.}
  \item{below}{\code{TRUE} for a non-detect, whose value is its limit; or marks like \code{"<"}. It is
    looked for in \code{data}. Values may also be text like \code{"<0.5"}.}
  \item{detection.limit}{the limit of non-detects that do not state their own, such as \code{"ND"};
    or a vector or column of \code{data} with a limit for each value.}
  \item{half.width}{for a survey in batches, half the length of the interval at which it is done. On a
    heavy tail such a survey stops too early.}
}
\value{
An \code{htest} that also has the data frames \code{ranks} and \code{ranking.check}, the
\code{population.variance}, and the \code{efficiency} against a simple random sample; and
where they apply the \code{total} and the other \code{rankers}. With \code{group}, a list of the
\code{groups}, the \code{stratified} mean and the \code{total}.

Each mean and total has a \code{recommended} one, which is the one to report. It is printed where it
differs. \code{l.skewness} is there if the sample is markedly skewed.

With \code{half.width}, the \code{goal} says whether it is \code{met}, the half-width \code{reached}, the
next batch by rank (\code{top.up}) and in \code{units}, and the \code{expected.total}. Each group has
its own batch.
}
\examples{
plots <- data.frame(
  rank = rep(1:3, each = 4),
  mass = c(7, 9.5, 5.5, 8.6, 17.6, 9.2, 11.4, 12.9, 17.4, 19.2, 16.1, 21.6)
)
rss_estimate(mass ~ rank, data = plots)

# Is the survey done, and if not, what is the next batch?
rss_estimate(mass ~ rank, penguin_survey, half.width = 0.2)

# Two sites of known size give a stratified mean and a total.
sites <- rbind(cbind(plots, site = "upland"), cbind(transform(plots, mass = mass / 2), site = "marsh"))
rss_estimate(mass ~ rank, sites, group = site, sizes = c(upland = 120, marsh = 300))

# A second person ranked the same sets.
plots$second <- c(1, 2, 1, 1, 3, 1, 2, 2, 3, 3, 2, 3)
rss_estimate(mass ~ rank, plots, other.ranks = second)

# A laboratory reports a non-detect as its limit, with a mark; or as text.
lead <- data.frame(rank = plots$rank, level = pmax(plots$mass, 8), flag = ifelse(plots$mass < 8, "<", ""))
rss_estimate(level ~ rank, lead, below = flag)
rss_estimate(ifelse(lead$flag == "<", "ND", lead$level), lead$rank, detection.limit = 8)

# The total of a finite population.
rss_estimate(mass ~ rank, penguin_survey, population.size = 342)$total

# A simple random sample that was ranked afterwards.
rss_estimate(mass ~ rank, plots, post.stratified = TRUE)

# The regression on a ranker whose mean is known.
chosen <- rss_sample(faithful$waiting, c(5, 5, 5), seed = 1)
chosen$value <- faithful$eruptions[chosen$row]
rss_estimate(value ~ rank, chosen, ranker = ranker, ranker.mean = mean(faithful$waiting))
}
