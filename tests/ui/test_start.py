"""What the window loads before it opens."""

import subprocess
import sys

SCRIPT = """
import sys
from malaria_planner.ui.application import MainWindow, application
application()
window = MainWindow()
window.show()
application().processEvents()
print(*{"scipy", "pandas", "pyqtgraph", "openpyxl", "reportlab", "docx"} & set(sys.modules), end="")
window.shut_down()
"""


def test_no_heavy_library_is_loaded_for_the_first_page():
    assert subprocess.check_output([sys.executable, "-c", SCRIPT], encoding="utf-8") == ""
