"""What the built program leaves out, and what it must add to PyInstaller's own choice."""

import re
from pathlib import PurePath

from product import LANGUAGES
from PyInstaller.depend import bindepend
from qt_libraries import DEBIAN_PACKAGES

Entry = tuple[str, str, str]  # PyInstaller's: the name inside the program, the file that it comes from, its kind

UNUSED_MODULES = [
    *("tkinter", "readline", "curses", "sqlite3", "lib2to3", "pydoc_data", "setuptools", "pkg_resources", "pip"),
    *("PySide6.QtNetwork", "PySide6.QtDBus", "PySide6.QtUiTools", "PySide6.QtQml", "PySide6.QtQuick"),
    *("pyqtgraph.examples", "pyqtgraph.opengl", "pyqtgraph.jupyter", "pyqtgraph.flowchart", "pyqtgraph.canvas"),
    *("matplotlib.pyplot", "matplotlib.backends.qt_compat", "PIL.AvifImagePlugin", "PIL.ImageTk", "PIL.ImageQt"),
    *("PIL._avif", "PIL._webp", "PIL._imagingtk", "PIL._imagingcms", "lxml.objectify"),
    "pandas",  # only read_cases uses it, and the built program offers no Python interface
]

# The window draws without OpenGL, and reaches a Wayland desktop through XWayland.
_USED_QT_PLUGINS = re.compile(
    r"platforms/(lib)?q(xcb|windows|cocoa|offscreen)\.|styles/|imageformats/(lib)?q(svg|ico)\.|iconengines/"
    r"|platforminputcontexts/lib(compose|ibus)|platformthemes/libqxdgdesktopportal"
)
_UNUSED_FILES = re.compile(
    r"opengl32sw\.dll|mpl-data/(sample_data|images|plot_directive)/|\.(pyi|pyx|pxd|h)$|pyqtgraph/icons/peegee/"
    r"|PySide6/(Qt/)?translations/(?!qtbase_)"
    # Babel's 1,000 locales take 30 MB. Those of the program's languages cover every region that speaks one.
    rf"|babel/locale-data/(?!(root|{'|'.join(LANGUAGES)})[_.])"
)


def is_used(entry: Entry) -> bool:
    name = PurePath(entry[0]).as_posix()
    _before, is_plugin, plugin = name.partition("/plugins/")
    if is_plugin and name.startswith("PySide6/"):
        return bool(_USED_QT_PLUGINS.match(plugin))
    return not _UNUSED_FILES.search(name)


def without_orphans(binaries: list[Entry], dropped: list[Entry]) -> list[Entry]:
    """Leaves out the libraries that only the dropped plugins needed, such as all of GTK."""
    by_name = {PurePath(entry[0]).name.lower(): entry for entry in binaries}

    def needed_by(entries: list[Entry]) -> set[Entry]:
        found: set[Entry] = set()
        waiting = list(entries)
        while waiting:
            names = (PurePath(name).name.lower() for name, _path in bindepend.get_imports(waiting.pop()[1]))
            new = {by_name[name] for name in names if name in by_name} - found
            found |= new
            waiting += new
        return found

    suspects = needed_by(dropped)
    orphans = suspects - needed_by([entry for entry in binaries if entry not in suspects])
    return [entry for entry in binaries if entry not in orphans]


def linux_libraries(binaries: list[Entry]) -> list[Entry]:
    """PyInstaller trusts every desktop to have OpenGL's front and xcb. Qt does not start without them."""
    wanted = {*DEBIAN_PACKAGES, "libGLX.so.0", "libGLdispatch.so.0"} - {entry[0] for entry in binaries}
    plugin = next(source for name, source, _kind in binaries if name.endswith("libqxcb.so"))
    return [(name, path, "BINARY") for name, path in sorted(bindepend.get_imports(plugin)) if name in wanted]
