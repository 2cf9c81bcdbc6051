"""Keeping finished fits on disk, so that the next run need not make them again."""
