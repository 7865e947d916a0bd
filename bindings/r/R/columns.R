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

# The core reads only UTF-8. A byte that is no character is spelt out.
as_utf8 <- function(text) {
  if (!is.null(text)) iconv(enc2utf8(as.character(text)), "UTF-8", "UTF-8", sub = "byte")
}

with_utf8_names <- function(x) stats::setNames(x, as_utf8(names(x)))

# Text may hold non-detects like "<0.5", or yes and no, which the core reads. A factor of numbers is a slip.
as_measured <- function(y, name = "y") {
  is_text <- if (is.factor(y)) anyNA(suppressWarnings(as.numeric(levels(y)))) else is.character(y)
  if (is_text && !inherits(y, "haven_labelled")) as_utf8(y) else as_values(y, name)
}

# A number for each group, by name.
by_name <- function(numbers, name) {
  with_utf8_names(stats::setNames(as.list(as_values(unlist(numbers), name)), names(numbers)))
}

as_set_size <- function(set.size, is_grouped) {
  if (is_grouped && !is.null(names(set.size))) by_name(set.size, "set.size") else set.size
}

# One limit, or one for each value.
as_limits <- function(limit) {
  if (length(limit) <= 1L) return(list(detection_limit = limit))
  list(limits = as_measured(limit, "detection.limit"))
}

as_labels <- function(x, name) {
  if (is.null(x)) return(NULL)
  if (inherits(x, c("haven_labelled", "integer64"))) x <- without_class(x, name)
  order <- if (is.ordered(x)) "declared" else if (is.factor(x)) "listed" else "none"
  if (!is.factor(x)) x <- factor(x)
  list(codes = as.numeric(x), levels = as_utf8(levels(x)), order = order)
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
  stats::setNames(lapply(columns, as_ranks, "other.ranks"), ifelse(nzchar(given), as_utf8(given), numbered))
}

columns_of <- function(table) {
  if (!is.matrix(table)) return(as.list(table))
  stats::setNames(lapply(seq_len(ncol(table)), function(column) table[, column]), colnames(table))
}

# A table may also have columns of dates and the like, which are only labels.
as_table_column <- function(column) {
  if (is.numeric(column) || is.logical(column)) as_values(column) else as_utf8(column)
}

# One that the call does not name. Only its different labels are written out, since that is slow for dates.
as_unnamed_column <- function(column) {
  if (is.numeric(column)) return(as_values(column))
  column <- without_class(column, "a column")
  seen <- unique(column)
  list(codes = as.numeric(match(column, seen)), levels = as_utf8(seen))
}

# A tally says by its names which rank each count is.
as_design <- function(design) {
  if (is.character(design)) return(list(design = design))
  labels <- as_utf8(names(design))
  list(design = as_values(design, "design"), design_labels = labels, is_tally = is.table(design))
}
