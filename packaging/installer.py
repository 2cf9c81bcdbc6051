"""Makes the Windows installer from the Windows program in dist/. Runs wherever NSIS does."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

import gate
from environment import SetupError, say
from product import DIST, NAME, PACKAGING, TITLE, VERSION, WORK

WINDOWS_ICON = WORK / "icon.ico"  # written by the spec


def find_makensis() -> str | None:
    return shutil.which("makensis") or shutil.which("makensis", path=os.path.expandvars(r"%ProgramFiles(x86)%\NSIS"))


def make(program: Path) -> None:
    makensis = find_makensis()
    if makensis is None:
        raise SetupError("makensis was not found. Install NSIS 3.")
    if not (program / f"{TITLE}.exe").is_file():
        raise SetupError(f"{program} holds no Windows program. Run packaging/build.py on Windows first.")
    say("Making the installer...")
    setup = program.with_name(f"{NAME}-{VERSION}-windows-x86_64-setup.exe")
    removals = WORK / "removals.nsh"
    removals.write_text(removal_commands(program), encoding="utf-8-sig")
    names = {"TITLE": TITLE, "NAME": NAME, "VERSION": VERSION, "KILOBYTES": gate.size_of(program) // 1024}
    paths = {"FILES": program / "*", "ICON": WINDOWS_ICON, "REMOVALS": removals, "OUT": setup}
    options = [f"-D{name}={value}" for name, value in (names | paths).items()]
    if subprocess.run([makensis, "-V2", "-WX", *options, PACKAGING / "windows/installer.nsi"]).returncode:
        raise SetupError("NSIS stopped: see its message above.")
    gate.check_sizes(program, setup)
    gate.write_checksum(setup)


def removal_commands(program: Path) -> str:
    """Names each installed file, so that uninstalling spares whatever the user saved among them."""
    lines = []
    for path in sorted(program.rglob("*"), reverse=True):  # a folder's contents before the folder
        name = "\\".join(path.relative_to(program).parts).replace("$", "$$")
        lines.append(f'{"RMDir" if path.is_dir() else "Delete"} "$INSTDIR\\{name}"\n')
    return "".join(lines)


if __name__ == "__main__":
    try:
        make(DIST / NAME)
    except SetupError as error:
        sys.exit(str(error))
