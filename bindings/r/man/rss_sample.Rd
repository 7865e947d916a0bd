\name{rss_sample}
\alias{rss_sample}
\title{Pick the units to measure}
\description{
Draws a ranked set sample from a frame, by something that is known of every unit. No unit is in two
sets.
}
\usage{
rss_sample(ranker, design, top.up = FALSE, seed = NULL)
}
\arguments{
  \item{ranker}{what ranks each unit of the frame.}
  \item{design}{the count of each rank, or one of the names \code{"D1"} to \code{"D6"}.}
  \item{top.up}{whether the units add to a sample in hand, so that a count may be 0 or 1.}
  \item{seed}{a whole number, which gives the results of the command line's \code{--seed}. By
    default it is drawn from R's generator, so \code{\link{set.seed}} governs it.}
}
\value{
A data frame of each chosen unit's \code{row}, \code{rank} and \code{ranker}, and its \code{label}
if the ranker has names; then the \code{set_size}, and the frame's \code{ranker_mean}. The \code{seed}
is an attribute. Add the values to it, and \code{\link{rss_estimate}} recommends the regression on the
ranker, which is more precise.
}
\examples{
chosen <- rss_sample(faithful$waiting, design = c(5, 5, 5), seed = 1)
chosen$value <- faithful$eruptions[chosen$row]
rss_estimate(value ~ rank, chosen)
}
