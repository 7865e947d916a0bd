# Real tables that nobody wrote with this reader in mind. See check-r-datasets.sh.
arguments <- commandArgs(trailingOnly = TRUE)
binary <- arguments[[1]]
folder <- arguments[[2]]

source("scripts/r-datasets.R")

read_population <- function(path, column) {
  messages <- file.path(folder, "messages")
  flags <- c(
    "simulate", "--population", shQuote(path), "--value", shQuote(column),
    "--design 2,2 --method pt --replicates 2 --json"
  )
  output <- suppressWarnings(system2(binary, flags, stdout = TRUE, stderr = messages))
  result <- if (is.null(attr(output, "status"))) jsonlite::parse_json(paste(output, collapse = "\n"))
  list(result = result, messages = readLines(messages))
}

judge <- function(result, values) {
  if (is.null(result)) {
    return("refused")
  }
  left_out <- result$read_as$rows_left_out
  counts <- vapply(left_out, function(entry) entry$count, numeric(1))
  records <- unlist(lapply(left_out, function(entry) entry$rows)) - 1
  if (sum(counts) != sum(is.na(values)) || !all(is.na(values[records]))) {
    return("lost rows")
  }
  if (!isTRUE(all.equal(result$mean, mean(values, na.rm = TRUE)))) {
    return("misread")
  }
  warnings <- as.character(result$warnings)
  is_expected <- anyNA(values) & grepl("missing values? (was|were) left out", warnings)
  if (all(is_expected)) "quiet" else "warned"
}

check_frame <- function(frame, name) {
  path <- file.path(folder, paste0(name, ".csv"))
  write.csv(frame, path)
  columns <- names(Filter(is_population, as.list(frame)))
  vapply(columns, function(column) {
    reading <- read_population(path, column)
    outcome <- judge(reading$result, as.numeric(frame[[column]]))
    if (outcome != "quiet") {
      writeLines(c(sprintf("%s, %s: %s", name, column, outcome), paste(" ", reading$messages)))
    }
    outcome
  }, character(1))
}

outcomes <- unlist(Map(check_frame, frames, names(frames)))
failures <- c("refused", "lost rows", "misread")
counts <- table(factor(outcomes, levels = c("quiet", "warned", failures)))
cat(sprintf(
  "%d data frames, %d numeric columns: %s\n",
  length(frames), length(outcomes), paste(counts, names(counts), collapse = ", ")
))
quit(status = as.integer(length(outcomes) == 0 || any(outcomes %in% failures)))
