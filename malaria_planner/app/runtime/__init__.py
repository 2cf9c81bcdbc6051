"""What work needs while the program runs: threads, remembered results, the log and the user folder."""
