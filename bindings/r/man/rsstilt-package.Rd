\name{rsstilt-package}
\alias{rsstilt}
\alias{rsstilt-package}
\title{Plan and analyse ranked set samples}
\description{
In a ranked set sample, small sets of units are put in order by something cheap, and one unit of each
is measured. Plan one with \code{\link{rss_plan}}, draw it with \code{\link{rss_sample}} or
\code{\link{rss_sheet}}, and analyse it with \code{\link{rss_estimate}}, \code{\link{rss_test}},
\code{\link{rss_compare}}, \code{\link{rss_quantile}} or \code{\link{rss_proportion}}.
}
\section{Samples}{
Give a formula \code{value ~ rank}, or two vectors. Ranks are numbers from 1 up, names in a plain order
such as low, mid and high, or a factor with its levels from lowest to highest. The levels \code{""},
\code{"."} and \code{NA} are missing, and so are haven's user-missing codes.

A formula uses the columns that it names, and those that a field sheet has: \code{set_size},
\code{cycle}, and \code{ranker} with \code{ranker_mean}. Any other can draw a warning, as a column of
\code{"<"} marks does until it is named in \code{below}.

A matrix, data frame or list with a column for each rank is read by its names, as the command line reads
a file: \code{cycle} is no rank, and \code{high} comes after \code{low}. Without names, the columns are
the ranks in order.
}
\section{Results}{
Results print as \code{\link{t.test}}'s do, and have methods for \code{as.data.frame},
\code{coef}, \code{confint}, \code{plot} and broom's \code{tidy}. A plot shows the null value as a dotted
line, and an unbounded end as an arrow. No result depends on \code{options(rsstilt.threads = )}, which limits
the threads; by default there is one for each core.
}
\section{Warnings}{
A warning is something to check or change. It has the class \code{rss_warning} and a stable \code{code},
such as \code{"heavy-tail"}, which is also a class: \code{rss_heavy_tail}. So
\code{suppressWarnings(..., classes = "rss_heavy_tail")} silences one kind. A result keeps its warnings
in the data frame \code{cautions}.
}
\examples{
# How many birds must be weighed, to know their mean mass to within 0.35 kg?
rss_plan(sd = 0.8, correlation = 0.85, half.width = 0.35, balanced = TRUE, replicates = 500)
head(rss_sheet(c(6, 6, 6), seed = 1))

# The sheet comes back filled in.
mass <- rss_estimate(mass ~ rank, penguin_survey, population.size = 342)
as.data.frame(mass)
plot(mass)
confint(rss_quantile(mass ~ rank, penguin_survey, p = c(0.25, 0.5, 0.75)))
}
