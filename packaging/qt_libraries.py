"""The system libraries that Qt needs on Linux and that its wheel does not bring."""

import os
import shutil
import subprocess
import sys
from pathlib import Path
from xml.sax.saxutils import escape

import debian
from environment import say

DEBIAN_PACKAGES = {
    "libEGL.so.1": "libegl1",
    "libGL.so.1": "libgl1",
    "libX11.so.6": "libx11-6",
    "libX11-xcb.so.1": "libx11-xcb1",
    "libdbus-1.so.3": "libdbus-1-3",
    "libfontconfig.so.1": "libfontconfig1",
    "libfreetype.so.6": "libfreetype6",
    "libglib-2.0.so.0": "libglib2.0-0",
    "libxcb.so.1": "libxcb1",
    "libxcb-cursor.so.0": "libxcb-cursor0",
    "libxcb-icccm.so.4": "libxcb-icccm4",
    "libxcb-image.so.0": "libxcb-image0",
    "libxcb-keysyms.so.1": "libxcb-keysyms1",
    "libxcb-randr.so.0": "libxcb-randr0",
    "libxcb-render.so.0": "libxcb-render0",
    "libxcb-render-util.so.0": "libxcb-render-util0",
    "libxcb-shape.so.0": "libxcb-shape0",
    "libxcb-shm.so.0": "libxcb-shm0",
    "libxcb-sync.so.1": "libxcb-sync1",
    "libxcb-util.so.1": "libxcb-util1",
    "libxcb-xfixes.so.0": "libxcb-xfixes0",
    "libxcb-xkb.so.1": "libxcb-xkb1",
    "libxkbcommon.so.0": "libxkbcommon0",
    "libxkbcommon-x11.so.0": "libxkbcommon-x11-0",
}
# Qt links to OpenGL but the window draws without it, so the large drivers that these depend on can stay away.
_OPENGL_FRONT = ("libegl1", "libgl1", "libglx0", "libglvnd0")

_PRINT_UNLOADABLE = """
import ctypes, sys
for name in sys.argv[1:]:
    try:
        ctypes.CDLL(name)
    except OSError:
        print(name)
"""


def provide(environment: Path) -> dict[str, str]:
    """Gets what is missing, and returns the variables to run Qt with. A failure only warns: commands need no Qt."""
    private = environment / "system-libraries"
    if sys.platform == "linux" and (names := missing(_variables(private))):
        say("Fetching system libraries that the window needs...")
        _fetch(names, private)
        if names := missing(_variables(private)):
            say(advice(names))
    return _variables(private)


def missing(variables: dict[str, str]) -> list[str]:
    # The loader reads LD_LIBRARY_PATH only when a process starts.
    command = [sys.executable, "-S", "-c", _PRINT_UNLOADABLE, *DEBIAN_PACKAGES]
    return subprocess.run(command, env=variables, capture_output=True, text=True).stdout.split()


def advice(names: list[str]) -> str:
    text = f"The window needs system libraries that could not be fetched: {', '.join(names)}.\n"
    if shutil.which("apt-get"):
        return text + "With a network, run: sudo apt-get install " + " ".join(DEBIAN_PACKAGES[name] for name in names)
    if command := _rpm_command(names):
        return text + "With a network, run: sudo " + " ".join(f"'{word}'" if "(" in word else word for word in command)
    return text + "Install the packages that hold them with your system's package manager."


def _fetch(names: list[str], private: Path) -> None:
    packages = [DEBIAN_PACKAGES[name] for name in names]
    is_root = os.geteuid() == 0
    if shutil.which("apt-get") and is_root:
        debian.install(packages)
    elif shutil.which("apt-get"):
        ordinary = [package for package in packages if package not in _OPENGL_FRONT]
        debian.unpack(private, with_dependencies=ordinary, alone=_OPENGL_FRONT if ordinary != packages else ())
    elif is_root and (command := _rpm_command(names)):
        subprocess.run(command, stdout=sys.stderr)


def _rpm_command(names: list[str]) -> list[str]:
    manager = next(filter(shutil.which, ("dnf", "zypper")), None)
    return [manager, "install", "-y", *(f"{name}()(64bit)" for name in names)] if manager else []


def _variables(private: Path) -> dict[str, str]:
    variables = dict(os.environ)
    if folders := [str(folder) for folder in sorted(private.glob("**/lib/*-linux-gnu*"))]:
        variables["LD_LIBRARY_PATH"] = os.pathsep.join(filter(None, [*folders, variables.get("LD_LIBRARY_PATH")]))
    if (fonts := private / "usr/share/fonts").is_dir():
        settings = private / "fonts.conf"
        settings.write_text(
            f"<fontconfig><dir>{escape(str(fonts))}</dir><cachedir>{escape(str(private / 'cache'))}</cachedir>"
            f"<include>{escape(str(private / 'usr/share/fontconfig/conf.avail/60-latin.conf'))}</include>"
            f"<include>{escape(str(private / 'usr/share/fontconfig/conf.avail/49-sansserif.conf'))}</include>"
            "</fontconfig>",
            encoding="utf-8",
        )
        variables.setdefault("FONTCONFIG_FILE", str(settings))
    return variables
