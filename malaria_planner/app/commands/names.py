"""The commands, apart from their code, so that the window opens without loading it."""

from malaria_planner.base.language import _

BAD_INPUT = 2  # the exit status

# Each is a module here, with `add_arguments(parser)` and `run`, a function of `api` that gets them as keywords.
COMMANDS = {
    "read": _("print the table that was understood from data files"),
    "areas": _("give every area's cases and stratum, and the totals"),
    "alerts": _("compare each week or month with its threshold"),
    "outlook": _("forecast the next three months, and describe the season"),
    "bulletin": _("write the latest alerts and outlook as a PDF or Word file"),
    "calibrate": _("fit the model to an area's cases"),
    "simulate": _("run a model"),
    "analyse": _("give R0, equilibria, stability and sensitivity"),
    "plan": _("compare scenarios with the baseline"),
    "origins": _("say where the imported cases were infected"),
    "budget": _("find the best use of a yearly budget"),
    "backtest": _("forecast each past year from the years before it"),
    "report": _("write a PDF, Word or Excel report"),
    "template": _("write the blank data-entry workbook"),
}
