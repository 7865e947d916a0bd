# From R's ways of holding a sample to the core's arguments.

# The further columns of a sample, from a call like list(cycle = cycle), looked for first in its data.
in_data <- function(columns, y, rank, data, environment) {
  if (is.null(data) && is.list(rank) && inherits(y, "formula")) data <- rank
  more <- eval(columns, data, environment)
  attr(more, "written") <- columns
  attr(more, "data") <- data
  more
}

# A limit is mostly a number, so it is looked for in the data only if `written` names one of their columns.
limit_in_data <- function(limit, written, more, environment) {
  data <- attr(more, "data")
  if (any(all.vars(written) %in% names(data))) eval(written, data, environment) else limit
}

# `convert` turns the measurements into numbers or text.
as_sample <- function(y, rank, data, set.size, more = NULL, na.action = NULL, convert = as_measured) {
  row.names <- names(y)
  if (inherits(y, "formula")) {
    # As with t.test(), the data may follow the formula unnamed.
    if (is.null(data) && is.list(rank)) data <- rank else if (!is.null(rank)) stop_twice()
    frame <- formula_frame(y, data)
    sample <- from_frame(frame, data, attr(more, "written"), convert)
    if (!is.null(more$subset)) row.names <- row.names(frame)
  } else {
    sample <- without_formula(y, rank, data, convert)
  }
  sample$set_size <- as_set_size(set.size, !is.null(more$group))
  if (!all(vapply(more, is.null, TRUE))) sample <- c(sample, further(more, sample, row.names))
  if (is.null(na.action)) sample else with_na_action(sample, na.action)
}

# The formula's two columns, and those of the data that the call has not `written` into another role.
from_frame <- function(frame, data, written, convert) {
  group <- if (is.name(written$group)) as_utf8(written$group)
  headings <- list(values = as_utf8(names(frame)[1L]), ranks = as_utf8(names(frame)[2L]), group = group)
  sample <- list(values = convert(frame[[1L]]), ranks = as_ranks(frame[[2L]]), headings = headings)
  if (!is.data.frame(data) || nrow(data) != nrow(frame)) return(sample)
  named <- unlist(lapply(list(attr(frame, "terms"), written$below, written$other.ranks), all.vars))
  is_plain <- function(column) is.atomic(column) && is.null(dim(column))
  unnamed <- Filter(is_plain, as.list(data)[!names(data) %in% named])
  c(sample, list(unnamed = with_utf8_names(lapply(unnamed, as_unnamed_column))))
}

formula_frame <- function(formula, data) {
  if ("|" %in% all.names(formula[[length(formula)]])) {
    stop("the formula takes no groups; give them as group", call. = FALSE)
  }
  frame <- stats::model.frame(formula, data, na.action = stats::na.pass)
  if (length(formula) != 3L || ncol(frame) != 2L) {
    stop("the formula must have the form value ~ rank", call. = FALSE)
  }
  frame
}

without_formula <- function(y, rank, data, convert) {
  if (!is.null(data)) stop("data goes with a formula, as in value ~ rank", call. = FALSE)
  if (is.null(rank)) return(from_table(y))
  list(values = convert(y), ranks = as_ranks(rank))
}

further <- function(more, sample, row.names) {
  list(
    ranker = optional_values(more$ranker, "ranker"),
    below = if (!is.null(more$below)) as_measured(more$below, "below"),
    cycle = as_labels(more$cycle, "cycle"), group = as_labels(more$group, "group"),
    other_ranks = as_other_ranks(more$other.ranks),
    subset = kept(more$subset, length(sample$values), row.names)
  )
}

kept <- function(subset, count, row.names) {
  if (is.null(subset)) return(NULL)
  if (count == 0L) stop("subset needs a column of values and one of ranks", call. = FALSE)
  if (is.logical(subset)) return(as.numeric(subset))
  rows <- stats::setNames(seq_len(count), row.names)[subset]
  if (is.factor(subset) || anyNA(rows) || anyDuplicated(rows) > 0L) {
    stop("subset must be logical, or name different rows that exist", call. = FALSE)
  }
  as.numeric(seq_len(count) %in% rows)
}

# The rows that the action drops are left out without a warning.
with_na_action <- function(sample, na.action) {
  if (is.null(sample$values)) {
    warn_unused("`na.action` has no effect on a table with a column for each rank, where NA is padding")
    return(sample)
  }
  codes <- function(column) if (is.list(column)) column$codes else column
  columns <- lapply(Filter(Negate(is.null), sample[c("values", "ranks", "ranker", "group")]), codes)
  count <- length(sample$values)
  # The core says which length is wrong.
  if (!all(lengths(c(columns, sample[c("subset", "below")])) %in% c(0L, count))) return(sample)
  # A non-detect may have no number, and is not missing.
  columns$values[!sample$below %in% c(0, NA, "")] <- 0
  rows <- if (is.null(sample$subset)) seq_len(count) else which(sample$subset == 1)
  frame <- data.frame(columns, row = seq_len(count))[rows, ]
  # They become missing values, so that their ranks still show the set size.
  dropped <- setdiff(rows, match.fun(na.action)(frame)$row)
  sample$values[dropped] <- NA
  if (!is.null(sample$below)) sample$below[dropped] <- NA
  ungrouped <- intersect(dropped, which(is.na(columns$group)))
  if (length(ungrouped) > 0L) sample$subset <- as.numeric(seq_len(count) %in% setdiff(rows, ungrouped))
  sample$omits <- all(rows[!stats::complete.cases(frame)] %in% dropped)
  sample
}

from_table <- function(y) {
  if (!is.matrix(y) && !is.list(y)) {
    stop("give rank, a formula, or a matrix with a column for each rank", call. = FALSE)
  }
  labels <- if (is.data.frame(y)) attr(y, "row.names") else rownames(y)
  heading <- c(names(dimnames(y)), "")[1L]
  # Numbers without a heading are what subsetting leaves behind, and no names.
  is_named <- is.character(labels) && (nzchar(heading) || !all(grepl("^[0-9.]+$", labels)))
  list(
    table = with_utf8_names(lapply(columns_of(y), as_table_column)),
    row_names = if (is_named) as_utf8(labels), row_heading = as_utf8(heading)
  )
}

stop_twice <- function() {
  stop("the formula already gives the ranks; name the arguments that follow it", call. = FALSE)
}

# What the user wrote for the sample. From do.call() the values themselves come, and are not spelt out.
data_name <- function(y, written_y, written_rank) {
  written <- function(code, name) {
    if (is.name(code)) as.character(code) else if (is.call(code)) deparse(code, 500L, nlines = 1L) else name
  }
  if (inherits(y, "formula")) return(paste(written(y[[2L]], "y"), "by", written(y[[3L]], "rank")))
  if (is.null(written_rank)) return(written(written_y, "y"))
  paste(written(written_y, "y"), "by", written(written_rank, "rank"))
}
