\name{rss_sheet}
\alias{rss_sheet}
\title{Write a sheet for ranking by eye}
\description{
Lists the sets to rank in the field, in an order that stays balanced if the work stops early.
}
\usage{
rss_sheet(design, units = NULL, top.up = FALSE, seed = NULL)
}
\arguments{
  \item{design}{the count of each rank, or one of the names \code{"D1"} to \code{"D6"}.}
  \item{units}{the id of every unit, if there is a list of them.}
  \item{top.up}{whether the sets add to a sample in hand, so that a count may be 0 or 1.}
  \item{seed}{a whole number; by default it is drawn from R's generator.}
}
\value{
A data frame with the \code{rank} to measure in each set, its units if known, and a blank
\code{value}. Its attributes are the \code{seed} and the \code{rules} that keep the sample unbiased.
}
\examples{
rss_sheet(c(2, 2, 2), units = rownames(mtcars))
}
