"""The options of `backtest`."""

from malaria_planner.app.api.backtesting import backtest
from malaria_planner.app.commands.options import add_fit_options

run = backtest


add_arguments = add_fit_options
