"""Weekly and monthly counts: alert thresholds, the usual year, and forecasts of the next months.

Counts are arrays of (areas, periods), in which NaN is a missing return.
"""
