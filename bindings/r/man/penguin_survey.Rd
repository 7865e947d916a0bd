\name{penguin_survey}
\docType{data}
\alias{penguin_survey}
\title{A ranked set sample of penguins}
\description{
Eighteen sets of three were drawn at random from 342 penguins and ranked by flipper length, and one
bird of each was weighed. The 342 weigh 1,437 kg in all.
}
\usage{penguin_survey}
\format{
A data frame of each \code{set}, its \code{cycle}, the \code{rank} measured, and the \code{mass} in kg.
}
\source{
Gorman, Williams and Fraser, through the data set \code{penguins} of the R package modeldata 1.1.0
(MIT licence).
}
\examples{
rss_estimate(mass ~ rank, penguin_survey)
}
