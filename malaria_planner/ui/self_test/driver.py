"""The hands and eyes of the self-test."""

from __future__ import annotations

import math
import sys
import time
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Self

from PySide6.QtCore import (
    QCoreApplication,
    QEvent,
    QEventLoop,
    QMessageLogContext,
    QTimer,
    QtMsgType,
    qInstallMessageHandler,
)
from PySide6.QtWidgets import QAbstractButton, QLabel

from malaria_planner.app.project import Project
from malaria_planner.app.runtime.log import log_path
from malaria_planner.base.language import _
from malaria_planner.ui.application import application, report_errors_in
from malaria_planner.ui.shell.window import MainWindow

_PATIENCE_SECONDS = 300


class CheckFailed(Exception):
    pass


@dataclass(frozen=True)
class Check:
    name: str
    run: Callable[[Driver], None]


class Driver:
    def __init__(self, folder: Path) -> None:
        self.folder = folder
        self._qt, self._earlier_hook = application(), sys.excepthook
        self._earlier_handler = qInstallMessageHandler(_print_unless_about_no_screen)
        self.window = MainWindow()
        report_errors_in(self.window)
        self.window.resize(1366, 728)
        self.window.show()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_error: object) -> None:
        self.window.shut_down()
        self.window.deleteLater()
        QCoreApplication.sendPostedEvents(None, QEvent.Type.DeferredDelete)
        sys.excepthook = self._earlier_hook
        qInstallMessageHandler(self._earlier_handler)

    @property
    def project(self) -> Project:
        return self.window.context.project

    def start_afresh(self) -> None:
        """So that no check leans on another, or fails for another's fault."""
        self.window.show_page("data").cancel_import()
        self.window.context.session.start(Project())
        self.window.notices.dismiss()
        log_path().unlink(missing_ok=True)

    def open_page(self, name: str) -> Any:
        page = self.window.show_page(name)
        self.settle()
        return page

    def open_example(self, key: str) -> None:
        self.press(f"example_{key}")

    def press(self, name: str) -> None:
        buttons = [each for each in self.window.findChildren(QAbstractButton, name) if each.isVisible()]
        if not buttons or not buttons[0].isEnabled():
            raise CheckFailed(_("the button “{name}” cannot be pressed").format(name=name))
        buttons[0].click()
        self.settle()

    def settle(self) -> None:
        """Waits for the workers, and fails on any error that the window then shows."""
        deadline = time.monotonic() + _PATIENCE_SECONDS
        loop, idle_turns = QEventLoop(), 0
        while idle_turns < 2:  # a result may start more work on the next turn
            QTimer.singleShot(5, loop.quit)
            loop.exec()
            idle_turns = 0 if self.window.context.jobs.busy() else idle_turns + 1
            if time.monotonic() > deadline:
                raise CheckFailed(_("the work did not end"))
        if log_path().exists():
            raise CheckFailed(log_path().read_text(encoding="utf-8"))
        if (notice := self.window.notices.notice) and notice.problem:
            raise CheckFailed(notice.text)
        for label in self.window.findChildren(QLabel):
            if label.isVisible() and label.property("role") == "error" and label.text():
                raise CheckFailed(label.text())


def _print_unless_about_no_screen(_kind: QtMsgType, _place: QMessageLogContext, message: str) -> None:
    if not message.startswith("This plugin does not support"):
        print(message, file=sys.stderr)


def expect(what: str, found: object, wanted: object) -> None:
    if found != wanted:
        raise CheckFailed(_("{what}: found {found}, expected {wanted}").format(what=what, found=found, wanted=wanted))


def expect_near(what: str, found: float, wanted: float, within: float = 1e-4) -> None:
    if not math.isclose(found, wanted, rel_tol=within):
        expect(what, found, wanted)


def expect_in(what: str, text: str, wanted: str) -> None:
    if wanted not in text:
        raise CheckFailed(_("{what}: “{wanted}” is missing").format(what=what, wanted=wanted))


def require(holds: object, otherwise: str) -> None:
    if not holds:
        raise CheckFailed(otherwise)
