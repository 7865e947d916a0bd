# From R's kinds of vector to plain numbers, and to codes with their levels.

as_values <- function(y, name = "y") {
  if (is.object(y)) y <- without_class(y, name)
  if (!is.numeric(y) && !is.logical(y)) {
    stop(name, " must be numeric, not ", class(y)[1L], call. = FALSE)
  }
  as.numeric(y)
}

# Classes that store something other than the numbers that they show.
without_class <- function(y, name) {
  if (inherits(y, "integer64") && !requireNamespace("bit64", quietly = TRUE)) {
    stop(name, " is an integer64, which needs the package bit64", call. = FALSE)
  }
  if (!inherits(y, "haven_labelled")) return(y)
  values <- as.vector(unclass(y))
  range <- attr(y, "na_range")
  if (!is.null(range)) values[which(values >= range[1L] & values <= range[2L])] <- NA
  replace(values, values %in% attr(y, "na_values"), NA)
}

optional_values <- function(y, name) {
  if (!is.null(y)) as_values(y, name)
}

# Text may hold non-detects like "<0.5", which the core reads.
as_measured <- function(y) {
  if (is.character(y) && !inherits(y, "haven_labelled")) enc2utf8(as.vector(y)) else as_values(y)
}

as_labels <- function(x, name) {
  if (is.null(x)) return(NULL)
  if (inherits(x, c("haven_labelled", "integer64"))) x <- without_class(x, name)
  order <- if (is.ordered(x)) "declared" else if (is.factor(x)) "listed" else "none"
  if (!is.factor(x)) x <- factor(x)
  list(codes = as.numeric(x), levels = enc2utf8(levels(x)), order = order)
}

# The core decides what the labels mean.
as_ranks <- function(rank, name = "rank") {
  if (is.factor(rank) || is.character(rank)) as_labels(rank, name) else as_values(rank, name)
}

# One vector, or the columns of a list or matrix.
as_other_ranks <- function(ranks) {
  if (is.null(ranks)) return(NULL)
  columns <- if (is.matrix(ranks) || is.list(ranks)) columns_of(ranks) else list(ranks)
  numbered <- paste("ranker", seq_along(columns) + 1L)
  given <- if (is.null(names(columns))) numbered else names(columns)
  stats::setNames(lapply(columns, as_ranks, "other.ranks"), ifelse(nzchar(given), given, numbered))
}

columns_of <- function(table) {
  if (!is.matrix(table)) return(as.list(table))
  stats::setNames(lapply(seq_len(ncol(table)), function(column) table[, column]), colnames(table))
}

# A table may also have columns of dates and the like, which are only labels.
as_table_column <- function(column) {
  if (is.numeric(column) || is.logical(column)) as_values(column) else enc2utf8(as.character(column))
}

# A tally says by its names which rank each count is.
as_design <- function(design) {
  if (is.character(design)) return(list(design = design))
  list(design = as_values(design, "design"), design_labels = names(design), is_tally = is.table(design))
}
