"""One reader for each kind of boundary file."""
