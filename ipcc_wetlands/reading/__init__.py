"""One reader for every table that people hand in: CSV, workbook or data frame."""
