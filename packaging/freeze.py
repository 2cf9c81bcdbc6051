"""The second half of the build, run inside its environment: freeze, pack, check, and only then fill dist/."""

import shutil
import subprocess
import sys
import sysconfig
import tarfile
from pathlib import Path

import gate
import installer
from environment import SetupError, say
from product import DIST, ICON, NAME, PACKAGING, VERSION, WORK


def freeze(staging: Path) -> Path:
    say("Freezing the program...")
    options = ["--noconfirm", "--log-level=WARN", f"--distpath={staging}", f"--workpath={WORK / 'pyinstaller'}"]
    if subprocess.run([sys.executable, "-P", "-m", "PyInstaller", *options, PACKAGING / f"{NAME}.spec"]).returncode:
        raise SetupError("PyInstaller stopped: see its message above.")
    program = staging / NAME
    # PyInstaller puts all data under _internal, where nobody would look for these.
    (program / "_internal/licences").rename(program / "licences")
    (program / "VERSION.txt").write_text(f"{VERSION}\n", encoding="utf-8")
    if sys.platform == "linux":
        for file in (PACKAGING / "linux/add-to-menu.sh", PACKAGING / f"linux/{NAME}.desktop"):
            shutil.copy(file, program)
        shutil.copy(ICON, program / f"{NAME}.png")
        strip_debug_symbols(program / "_internal")
    return program


def strip_debug_symbols(folder: Path) -> None:
    """Only where it pays. Stripping is known to break the patched libraries in NumPy's and SciPy's wheels."""
    patterns = ("libpython*", "python3*/**/*.so", "fontTools/**/*.so", "kiwisolver/*.so", "msgspec/*.so")
    subprocess.run(
        ["strip", "--strip-debug", *(file for pattern in patterns for file in folder.glob(pattern))], check=True
    )


def pack(program: Path) -> Path:
    say("Packing...")
    system = {"win32": "windows", "darwin": "macos"}.get(sys.platform, sys.platform)
    processor = sysconfig.get_platform().rpartition("-")[2].replace("amd64", "x86_64")
    stem = program.with_name(f"{NAME}-{VERSION}-{system}-{processor}")
    if system == "windows":
        return Path(shutil.make_archive(str(stem), "zip", program.parent, NAME))
    # make_archive would use level 9, which is several times slower for next to nothing.
    with tarfile.open(f"{stem}.tar.gz", "w:gz", compresslevel=6) as archive:
        archive.add(program, NAME)
    return Path(f"{stem}.tar.gz")


def main() -> None:
    staging = WORK / "staging"
    program = freeze(staging)
    archive = pack(program)
    gate.check_sizes(program, archive)
    gate.check_self_test(archive)
    gate.write_checksum(archive)
    if sys.platform == "win32":
        if installer.find_makensis():
            installer.make(program)
        else:
            say("No installer was made, because NSIS is missing. Install it, then run packaging/installer.py.")
    staging.rename(DIST)
    say(f"Built in {DIST}: " + ", ".join(sorted(path.name for path in DIST.iterdir())))


if __name__ == "__main__":
    try:
        main()
    except SetupError as error:
        sys.exit(f"The build failed. {error}")
