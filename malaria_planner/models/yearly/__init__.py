"""Fitting a run of years: the year-by-year method, the uncertainty of both methods, and the backtest."""
