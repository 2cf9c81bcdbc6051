"""One file for each paper: its experiments, and the numbers that it prints."""
