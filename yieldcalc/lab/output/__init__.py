"""The `Report` that every laboratory function returns, and the files that it writes."""
