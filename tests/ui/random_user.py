"""Does ordinary things to the real window, at random and mostly without waiting for the results."""

import random

from PySide6.QtCore import QPoint, Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QAbstractButton, QApplication, QDialog, QListWidget, QMenu, QTabBar

from malaria_planner.app.project.examples import EXAMPLES
from malaria_planner.ui.charts.map_canvas import MapCanvas
from malaria_planner.ui.province.overview import ORIGINS
from malaria_planner.ui.shell.pages import PAGES
from malaria_planner.ui.widgets.inputs import Choice, NumberField, Slider, WholeNumber
from tests.io.boundaries.samples import feature, geojson, polygon, square, written

TYPED = ["0", "1", "2,5", "30", "100", "480", "1e-8", "1e6", "1e12", "-3", "", "many"]


class RandomUser:
    def __init__(self, window, folder, seed):
        self.window, self.folder, self.random = window, folder, random.Random(seed)
        self.done = []
        context = window.context
        context.ask_open_paths = lambda *_: [self.case_file()]
        context.ask_open_path = lambda *_: self.random.choice([None, self.case_file()])
        context.ask_save_path = lambda title, name, kinds: folder / f"saved{next(iter(kinds))}"
        context.ask_folder = lambda *_: folder

    def weights(self):
        return {
            self.turn_page: 5, self.open_tab: 4, self.press: 8, self.choose: 5, self.slide: 5, self.type: 5,
            self.pick: 2, self.edit_cell: 2, self.import_file: 1, self.open_example: 1, self.switch_area: 2,
            self.undo: 3, self.redo: 1, self.save_and_reopen: 1, self.pause: 10, self.drop_map: 1, self.use_map: 2,
        }  # fmt: skip

    def act(self):
        weights = self.weights()
        (action,) = self.random.choices(list(weights), list(weights.values()))
        self.done.append(action.__name__)
        action()
        QApplication.processEvents()
        for dialog in self.window.findChildren(QDialog):
            dialog.reject()

    def one(self, kind):
        found = [widget for widget in self.window.findChildren(kind) if widget.isVisible() and widget.isEnabled()]
        if not found:
            return None
        widget = self.random.choice(found)
        self.done[-1] += f" {widget.accessibleName() or getattr(widget, 'text', str)()}"
        return widget

    def case_file(self):
        lines = ["District,Year,Local,Imported,Deaths,Population"]
        for area in self.random.sample(["North", "South", "<b>East</b> & =West"], 2):
            for year in range(2023 - self.random.choice([1, 3, 6]), 2023):
                local, imported = (self.random.choice([0, 0, 3, 40, 900, ""]) for _ in range(2))
                lines.append(f"{area},{year},{local},{imported},0,80000")
        path = self.folder / "cases.csv"
        path.write_text("\n".join(lines), encoding="utf-8")
        return path

    def turn_page(self):
        self.window.sidebar.setCurrentRow(self.random.randrange(len(PAGES)))
        self.done[-1] += f" {self.window.sidebar.currentRow()}"

    def open_tab(self):
        if bar := self.one(QTabBar):
            bar.setCurrentIndex(self.random.choice([index for index in range(bar.count()) if bar.isTabVisible(index)]))
            self.done[-1] += f" {bar.tabText(bar.currentIndex())}"

    def press(self):
        button = self.one(QAbstractButton)
        menu = button.menu() if hasattr(button, "menu") else None
        if menu:
            self.use_menu(menu)
        elif button:
            button.click()

    def use_menu(self, menu):
        menu.aboutToShow.emit()
        actions = [action for action in menu.actions() if action.isEnabled() and not action.isSeparator()]
        if actions:
            action = self.random.choice(actions)
            self.done[-1] += f" > {action.text()}"
            inner = [each for each in menu.findChildren(QMenu) if each.menuAction() is action]
            self.use_menu(inner[0]) if inner else action.trigger()

    def choose(self):
        if (choice := self.one(Choice)) is not None and choice.count():
            choice.setCurrentIndex(self.random.randrange(choice.count()))

    def slide(self):
        if slider := self.one(Slider):
            slider.setSliderDown(True)
            ends = slider.minimum(), slider.maximum()
            for _ in range(3):
                slider.setValue(self.random.choice([*ends, self.random.randint(*ends)]))
            slider.setSliderDown(False)

    def type(self):
        if self.random.random() < 0.2 and (box := self.one(WholeNumber)):
            box.stepBy(self.random.randint(-6, 6))
        elif field := self.one(NumberField):
            field.enter(self.random.choice(TYPED))

    def pick(self):
        if (items := self.one(QListWidget)) is not None and items.count():
            items.setCurrentRow(self.random.randrange(items.count()))

    def edit_cell(self):
        workspace = self.window.show_page("data").workspace
        if workspace and workspace.isVisible():
            model = workspace.grid.model()
            cell = model.index(self.random.randrange(model.rowCount()), self.random.randrange(model.columnCount()))
            if model.flags(cell) & Qt.ItemFlag.ItemIsEditable:
                model.setData(cell, self.random.choice(TYPED))

    def import_file(self):
        self.window.open_paths([self.case_file()])
        QTest.qWait(200)
        if preview := self.window.page("data").preview:
            preview.accept()

    def drop_map(self):
        names = self.random.sample(["North", "Soutth", "<b>East</b> & =West", "Riverside (made up)"], 3)
        content = geojson([feature(name, polygon(square(30 + at, -20))) for at, name in enumerate(names)])
        self.window.open_paths([written(self.folder, {"map.geojson": content[: self.random.choice([None, None, 50])]})])

    def use_map(self):
        if canvas := self.one(MapCanvas):
            at = QPoint(self.random.randrange(canvas.width()), self.random.randrange(canvas.height()))
            self.random.choice([QTest.mouseClick, QTest.mouseDClick])(canvas, Qt.MouseButton.LeftButton, pos=at)

    def open_example(self):
        self.window.page("data").open_example(self.random.choice(EXAMPLES))

    def switch_area(self):
        area = self.window.header.area
        area.setCurrentIndex(self.random.randrange(area.count())) if area.count() else None

    def undo(self):
        self.window.menus.undo.trigger()

    def redo(self):
        self.window.menus.redo.trigger()

    def save_and_reopen(self):
        project = self.window.context.project
        assert self.window.files.save_to(self.folder / "work.mplan")
        assert self.window.files.open(self.folder / "work.mplan")
        assert self.window.context.project == project

    def pause(self):
        QTest.qWait(self.random.choice([5, 50, 300]))


class BudgetUser(RandomUser):
    """Keeps to the Budget page and the Origins tab, and fills in their dialogs."""

    def weights(self):
        return {
            self.see_budget: 6, self.see_origins: 2, self.fill_dialog: 3, self.open_tab: 2, self.press: 4,
            self.choose: 2, self.slide: 4, self.type: 4, self.use_map: 1, self.undo: 2, self.save_and_reopen: 1,
            self.pause: 4,
        }  # fmt: skip

    def see_budget(self):
        self.window.show_page("budget")

    def see_origins(self):
        self.window.show_page("province").overview.tabs.setCurrentIndex(ORIGINS)

    def fill_dialog(self):
        controls = self.window.show_page("budget").controls
        self.random.choice([controls.limits, controls.abroad]).click()
        dialog = self.one(QDialog)
        for choice in dialog.findChildren(Choice)[:3]:
            choice.setCurrentIndex(self.random.randrange(choice.count()))
        for field in dialog.findChildren(NumberField)[:2]:
            field.enter(self.random.choice(TYPED[:5]))
        dialog.accept()
