# R's own data frames, for the scripts that source this file from the project's root.
data_frames <- function(package) {
  # An item such as "beaver1 (beavers)" names the object, and then the file that holds it.
  items <- sub(" .*", "", data(package = package)$results[, "Item"])
  objects <- lapply(items, getExportedValue, ns = package)
  names(objects) <- paste(package, items, sep = "-")
  Filter(is.data.frame, objects)
}

# A matrix is written as several columns under other headings, and a constant is rightly refused.
is_population <- function(values) {
  is.numeric(values) && NCOL(values) == 1 && length(unique(values[!is.na(values)])) > 1
}

frames <- c(data_frames("datasets"), data_frames("MASS"))
