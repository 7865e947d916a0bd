# One `ear` cell in base R: normal data, design D2, 2,000 replicates of 500 resamples, two-sided.
# Usage: Rscript ear_cell.R steps|tables. Prints the seconds taken and the size.
#
# Each replicate handles all its resamples at once. "steps" draws, sorts and keeps as the article
# does; "tables" borrows this project's shortcut, to show how much of the gain is the algorithm's.
sampler <- commandArgs(trailingOnly = TRUE)[1]
counts <- c(8, 3, 3, 2, 4)
replicates <- 2000
resamples <- 500

k <- length(counts)
n <- sum(counts)
rank <- rep(seq_len(k), counts)
averager <- outer(rank, seq_len(k), "==") / counts[rank]

# For matrices with a row for each resample and a column for each value.
statistic <- function(values) {
  means <- values %*% averager
  variances <- (values^2 %*% averager - means^2) %*% (1 / (counts - 1))
  rowSums(means) / sqrt(pmax(variances, 0))
}

# Sets lie end to end, so one radix sort of set number and position orders all of them.
sets <- resamples * n
set_offset <- rep((seq_len(sets) - 1L) * as.integer(n), each = k)
kept <- (seq_len(sets) - 1L) * k + rep(rank, each = resamples)
by_steps <- function(support, weights) {
  drawn <- sample.int(n, sets * k, replace = TRUE, prob = weights)
  support[drawn[order(drawn + set_offset, method = "radix")[kept]]]
}

by_tables <- function(support, weights) {
  cumulative <- pmin(c(0, cumsum(weights)), 1)
  of_rank <- function(r) {
    chances <- pmax(diff(pbeta(cumulative, r, k - r + 1)), 0)
    sample.int(n, resamples * counts[r], replace = TRUE, prob = chances)
  }
  support[unlist(lapply(seq_len(k), of_rank))]
}
resample <- if (sampler == "tables") by_tables else by_steps

tilt <- function(points) {
  lambda <- uniroot(function(l) sum(points * exp(l * points)), c(-1, 1), extendInt = "upX", tol = 1e-10)$root
  proportions(exp(lambda * points))
}

rejects <- function() {
  units <- matrix(rnorm(k * n), k)
  x <- matrix(units[order(col(units), units)], k)[cbind(rank, seq_len(n))]
  means <- drop(x %*% averager)
  weights <- if (min(means) < 0 && max(means) > 0) (tilt(means) / counts)[rank] else tilt(x)
  ascending <- order(x)
  resampled <- statistic(matrix(resample(x[ascending], weights[ascending]), resamples))
  observed <- drop(statistic(matrix(x, 1)))
  2 * min(sum(resampled < observed), sum(resampled > observed)) / resamples < 0.05
}

set.seed(1)
seconds <- system.time(size <- mean(replicate(replicates, rejects())))[["elapsed"]]
cat(seconds, size, "\n")
