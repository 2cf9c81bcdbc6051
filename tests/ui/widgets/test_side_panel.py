from PySide6.QtWidgets import QCheckBox

from malaria_planner.ui.widgets.basics import column, holding
from malaria_planner.ui.widgets.side_panel import SidePanel


def test_it_widens_for_a_long_text_and_then_holds_still(qtbot):
    box = QCheckBox("Nets")
    panel = SidePanel(holding(column(box), "panel"), 150)
    qtbot.addWidget(panel)
    panel.show()
    assert panel.width() == 150
    box.setText("Administração reativa de medicamentos")
    qtbot.waitUntil(lambda: panel.viewport().width() >= box.sizeHint().width())
    assert panel.horizontalScrollBar().maximum() == 0
    widened = panel.width()
    box.setText("Nets")
    qtbot.wait(20)
    assert panel.width() == widened
