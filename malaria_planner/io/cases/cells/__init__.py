"""What one cell says: a number, a period, a measure or the heading of a column."""
