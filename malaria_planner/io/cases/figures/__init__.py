"""The third stage of importing: the figures of each table, and their sums by area and reporting year."""
