# Writes R's data frames with ranks added into a folder, and an index of their numeric columns.
# `make check-released` runs it.
folder <- commandArgs(trailingOnly = TRUE)[[1]]
source("scripts/r-datasets.R")

set_size <- 3
most_rows <- 90

is_grouping <- function(values) {
  !is.numeric(values) && length(unique(values)) %in% 2:4
}

export_frame <- function(frame, name) {
  frame <- as.data.frame(frame)
  # Rows from the whole length of the frame, so that a sorted one keeps its groups.
  rows <- round(seq(1, nrow(frame), length.out = min(nrow(frame), most_rows)))
  frame <- frame[rows, , drop = FALSE]
  values <- names(Filter(is_population, as.list(frame)))
  if (length(values) == 0) {
    return(NULL)
  }
  groups <- names(Filter(is_grouping, as.list(frame)))
  ranker <- tail(values, 1)
  sets <- (seq_along(rows) - 1) %/% set_size
  frame$rank <- ave(as.numeric(frame[[ranker]]), sets, FUN = function(set) rank(set, ties.method = "first"))
  file <- paste0(name, ".csv")
  write.csv(frame, file.path(folder, file))
  ranker_mean <- signif(mean(frame[[ranker]], na.rm = TRUE), 3)
  data.frame(file, value = values, ranker, ranker_mean, group = groups[1])
}

index <- do.call(rbind, Map(export_frame, frames, names(frames)))
write.csv(index, file.path(folder, "index.csv"), row.names = FALSE, na = "")
