"""The area and the model, which all pages share."""

from dataclasses import replace

from PySide6.QtCore import Qt
from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import QSizePolicy

from malaria_planner.app.project import Project
from malaria_planner.base.language import _
from malaria_planner.models import catalogue
from malaria_planner.ui.context import Context
from malaria_planner.ui.widgets.basics import PAGE_MARGIN, Label, row, tooltip
from malaria_planner.ui.widgets.inputs import Choice
from malaria_planner.ui.widgets.view import View


class Header(View):
    def __init__(self, context: Context) -> None:
        super().__init__(context)
        self.setProperty("role", "panel")
        self.setAttribute(Qt.WidgetAttribute.WA_StyledBackground)
        models = catalogue.models().values()
        self.area = Choice(_("Area"), width=20)
        self.area.setPlaceholderText(_("No data yet"))
        self.model = Choice(_("Model"), {model.name: model.title for model in models})
        self.model.setSizeAdjustPolicy(Choice.SizeAdjustPolicy.AdjustToContents)
        for index, model in enumerate(models):
            self.model.setItemData(index, tooltip(f"{model.purpose} {model.needs}"), Qt.ItemDataRole.ToolTipRole)
        self._purpose = Label(role="note")
        self._purpose.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Ignored)
        self._cases: object = None
        names = [Label(text, wrap=False) for text in (_("&Area"), _("&Model"))]
        for name, choice in zip(names, (self.area, self.model), strict=True):
            name.setBuddy(choice)
        layout = row(names[0], self.area, names[1], self.model, (self._purpose, 1))
        layout.addStretch()
        self._about_model = (names[1], self.model, self._purpose)
        layout.insertSpacing(2, 10)
        layout.setContentsMargins(PAGE_MARGIN, 4, PAGE_MARGIN, 4)
        self.setLayout(layout)
        self.setFixedHeight(44)
        self.area.chosen.connect(self._choose_area)
        self.model.chosen.connect(lambda name: context.edit(context.project.with_model(name), _("choice of model")))

    def follow(self, project: Project) -> None:
        if project.cases is not self._cases:
            self._cases = project.cases
            self.area.set_options({area: area for area in sorted(project.cases.areas, key=str.casefold)})
            self.area.setEnabled(bool(project.cases.rows))
        self.area.show_key(project.area)
        self.area.setToolTip(tooltip(project.area))
        self.model.show_key(project.model_name)
        about = f"{project.model.purpose} {project.model.needs}"
        self._purpose.setText(about)
        self.model.setToolTip(tooltip(about))

    def show_model(self, shown: bool) -> None:
        for widget in self._about_model:
            widget.setVisible(shown)

    def resizeEvent(self, event: QResizeEvent) -> None:
        """In a narrow window the sentence would be cut, and the tooltip still has it."""
        super().resizeEvent(event)
        self._purpose.setMaximumHeight(40 if self.width() > 1060 else 0)

    def _choose_area(self, area: str) -> None:
        self.context.edit(replace(self.context.project, area=area, preset="", overrides={}), _("choice of area"))
