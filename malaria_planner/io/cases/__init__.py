"""Case returns: file, then cell grid, then layout, then a tidy table."""
