"""Calibration: fitting a model to an area's cases, checking it on past years, and what it finds."""
