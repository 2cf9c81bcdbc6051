"""The report: which findings go into it, its first page, and exporting it."""
