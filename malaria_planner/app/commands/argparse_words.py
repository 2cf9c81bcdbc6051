"""Translates what argparse itself says. Python brings no catalogue for it."""

import argparse

from malaria_planner.base.catalogues import ENGLISH
from malaria_planner.base.language import _, current_language


def translate_argparse() -> None:
    if current_language() == ENGLISH:
        return
    wrong_choice = _("“{value}” is not a choice. Choose from: {choices}.")
    words = {
        "usage: ": _("Usage:") + " ",
        # Translators: the heading, in a command's help, of the words that follow the command.
        "positional arguments": _("arguments"),
        "options": _("options"),
        "show this help message and exit": _("show this help"),
        "argument %(argument_name)s: %(message)s": "%(argument_name)s: %(message)s",
        "the following arguments are required: %s": _("Missing: {names}.").format(names="%s"),
        "unrecognized arguments: %s": _("Not understood: {words}.").format(words="%s"),
        "expected one argument": _("It needs a value."),
        "expected at least one argument": _("It needs a value."),
        "ignored explicit argument %r": _("It takes no value, so leave out {value}.").format(value="%r"),
        "invalid %(type)s value: %(value)r": _("“{value}” is not a whole number.").format(value="%(value)s"),
        "invalid choice: %(value)r (choose from %(choices)s)": wrong_choice.format(
            value="%(value)s", choices="%(choices)s"
        ),
    }
    vars(argparse)["_"] = lambda message: words.get(message, message)
