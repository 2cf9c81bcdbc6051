from malaria_planner.io.document import KeyFigure, KeyFigures
from malaria_planner.ui.widgets.blocks import BlocksView


def test_tiles_follow_the_figures(window):
    view = BlocksView(window.context)
    view.setParent(window)
    view.show_blocks([KeyFigures((KeyFigure("1", "a", "up"), KeyFigure("2", "b"), KeyFigure("3", "c")))])
    view.show_blocks([KeyFigures((KeyFigure("9,514", "Local cases", "up 8%"), KeyFigure("0.64", "Rc")))])
    first, second = view.views[0].tiles
    assert (first.value.text(), first.label.text(), first.detail.text()) == ("9,514", "Local cases", "up 8%")
    assert second.detail.isHidden()


def test_a_label_that_wraps_to_many_lines_is_shown_whole(window, qtbot):
    view = BlocksView(window.context)
    qtbot.addWidget(view)
    view.setFixedSize(600, 500)
    view.show_blocks([KeyFigures((KeyFigure("1", "a long label " * 8, "up"),) * 4)])
    view.show()
    label = view.views[0].tiles[0].label
    qtbot.waitUntil(lambda: label.height() >= label.heightForWidth(label.width()), timeout=1000)
