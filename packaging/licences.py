"""Gathers the terms of everything that others made and the built program holds."""

import re
import shutil
import subprocess
import sys
import sysconfig
from importlib import metadata
from pathlib import Path

from product import NAME, PACKAGING, TITLE, VERSION

_LICENCE_FILE = re.compile(r"licen[cs]e|copying|notice|authors", re.IGNORECASE)
_QT = """
Qt and PySide6 are used unchanged under the GNU LGPL, version 3 (LGPL-3.0.txt, which adds to GPL-3.0.txt).
They are separate files in _internal, which you may replace with your own builds. Their source is at
https://code.qt.io, and the terms of the code that Qt itself includes are at
https://doc.qt.io/qt-6/licenses-used-in-qt.html.
"""


def gather(sources: set[Path], folder: Path) -> None:
    """`sources` are the files that went into the program."""
    shutil.copytree(PACKAGING / "licence-texts", folder, dirs_exist_ok=True)
    lines = [_python(folder)]
    for library in sorted(metadata.distributions(), key=lambda library: library.name.lower()):
        files = {Path(str(file.locate())): file for file in library.files or ()}
        if library.name != NAME and not sources.isdisjoint(files):
            lines.append(f"{library.name} {library.version}: {_terms(library)}")
            for path, inside in files.items():
                if _LICENCE_FILE.search(str(inside)) and inside.suffix not in (".py", ".pyc"):
                    _keep(path, folder / library.name, inside.name)
        sources = sources - files.keys()
    lines += _system_libraries({path for path in sources if ".so" in path.suffixes}, folder)
    heading = f"{TITLE} {VERSION} includes this work by others. The full terms are in the folders beside this file.\n\n"
    (folder / "README.txt").write_text(heading + "\n".join(lines) + "\n" + _QT, encoding="utf-8")


def _terms(library: metadata.Distribution) -> str:
    details = library.metadata
    classes = [line.rpartition(":: ")[2] for line in details.get_all("Classifier", []) if line.startswith("License")]
    return ", ".join(details.get_all("License-Expression") or classes or details.get_all("License", [])).partition(
        "\n"
    )[0]


def _keep(file: Path, folder: Path, name: str) -> None:
    """Flat, for Windows' limit on the length of paths. Texts that share a name follow each other in one file."""
    folder.mkdir(exist_ok=True)
    with (folder / name).open("ab") as kept:
        kept.write(file.read_bytes() + b"\n")


def _python(folder: Path) -> str:
    for place in (sysconfig.get_path("stdlib"), sys.base_prefix):
        if (file := Path(place, "LICENSE.txt")).is_file():
            _keep(file, folder / "Python", file.name)
            break
    return f"Python {sys.version.split()[0]}: PSF-2.0"


def _system_libraries(libraries: set[Path], folder: Path) -> list[str]:
    foreign = sorted(path for path in libraries if "python" not in path.as_posix().lower())
    if not shutil.which("dpkg-query"):
        return [f"{path.name}: see the system that this was built on" for path in foreign]
    patterns = [f"*/{path.parent.name}/{path.name}" for path in foreign]
    owners = subprocess.run(["dpkg-query", "--search", *patterns], capture_output=True, text=True).stdout
    packages = {line.partition(":")[0] for line in owners.splitlines()}
    packages |= {package.name for package in Path(sys.prefix).glob("system-libraries/usr/share/doc/*")}
    for package in packages:
        for root in (Path("/"), Path(sys.prefix, "system-libraries")):
            if (file := root / "usr/share/doc" / package / "copyright").is_file():
                _keep(file, folder / "system", f"{package}.txt")
    # Debian's copyright files point to these for the full texts.
    shutil.copytree("/usr/share/common-licenses", folder / "system/common-licenses")
    return [f"{package}: system/{package}.txt" for package in sorted(packages)]
