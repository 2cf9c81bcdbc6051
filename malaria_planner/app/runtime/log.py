"""The local log of unexpected errors."""

import logging
import traceback
from logging.handlers import RotatingFileHandler
from pathlib import Path

from malaria_planner.app.runtime.folders import user_folder
from malaria_planner.base.language import _
from malaria_planner.base.version import VERSION


def log_path() -> Path:
    return user_folder() / "errors.log"


def explain_unexpected(error: BaseException) -> str:
    """Logs a fault of the program's own, and gives the calm message to show.

    The log holds the kind of error and where it arose, but not its text, which could quote a patient's record.
    """
    where = "".join(traceback.format_tb(error.__traceback__))
    message = _("Something unexpected went wrong ({kind}). Your work is unharmed, and you can still save it.")
    message = message.format(kind=type(error).__name__)
    try:
        log_path().parent.mkdir(parents=True, exist_ok=True)
        handler = RotatingFileHandler(log_path(), maxBytes=500_000, backupCount=1, encoding="utf-8")
    except OSError:
        return message
    handler.setFormatter(logging.Formatter("%(asctime)s %(message)s"))
    handler.handle(logging.makeLogRecord({"msg": f"version {VERSION}: {type(error).__name__}\n{where}"}))
    handler.close()
    return message + " " + _("The details are in {file}.").format(file=log_path())
