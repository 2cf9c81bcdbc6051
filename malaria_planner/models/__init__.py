"""The science: declarations, solving, calibration, analysis and planning."""
