# PyInstaller's recipe, run by freeze.py. It freezes the installed package, so the program holds what a wheel holds.
import sys
from pathlib import Path

from PIL import Image
from PyInstaller.utils.hooks import collect_data_files, collect_submodules

sys.path.insert(0, SPECPATH)

import contents
import licences
from installer import WINDOWS_ICON
from product import ICON, NAME, PACKAGING, TITLE, VERSION

analysis = Analysis(
    [str(PACKAGING / "frozen_main.py")],
    # Pages, commands and models are imported by name when first needed.
    hiddenimports=collect_submodules("malaria_planner", on_error="raise"),
    datas=collect_data_files("malaria_planner") + collect_data_files("font_source_sans_pro", includes=["**/*.ttf"]),
    excludes=contents.UNUSED_MODULES,
    hooksconfig={"matplotlib": {"backends": ["Agg", "SVG", "PDF"]}},
    # python-docx finds its header template through parts/.., so that folder must exist.
    module_collection_mode={"docx.parts": "pyz+py"},
)

binaries = [entry for entry in analysis.binaries if contents.is_used(entry)]
binaries = contents.without_orphans(binaries, dropped=[entry for entry in analysis.binaries if entry not in binaries])
# PyInstaller links some libraries into the top folder. A link goes when its library does.
kept = {name for name, _source, _kind in binaries}
datas = [entry for entry in analysis.datas if contents.is_used(entry) and (entry[2] != "SYMLINK" or entry[1] in kept)]
if sys.platform == "linux":
    binaries += contents.linux_libraries(binaries)
    datas.append(("fonts.conf", str(PACKAGING / "linux/fonts.conf"), "DATA"))

terms = Path(workpath, "licences")
licences.gather({Path(entry[1]) for entry in (*analysis.scripts, *analysis.pure, *binaries, *datas)}, terms)
archive = PYZ(analysis.pure)


def windows_details(name):
    from PyInstaller.utils.win32 import versioninfo as info

    numbers = (*map(int, VERSION.split(".")), 0)
    texts = {
        "ProductName": TITLE,
        "FileDescription": TITLE,
        "ProductVersion": VERSION,
        "FileVersion": VERSION,
        "OriginalFilename": f"{name}.exe",
    }
    british_english_in_unicode = info.StringTable("080904B0", [info.StringStruct(*text) for text in texts.items()])
    version = info.VSVersionInfo(
        info.FixedFileInfo(filevers=numbers, prodvers=numbers),
        [info.StringFileInfo([british_english_in_unicode]), info.VarFileInfo([info.VarStruct("Translation", [0x809, 1200])])],
    )
    Image.open(ICON).save(WINDOWS_ICON)
    return {"version": version, "icon": str(WINDOWS_ICON)}


def program(name, console):
    details = windows_details(name) if sys.platform == "win32" else {}
    return EXE(archive, analysis.scripts, exclude_binaries=True, name=name, console=console, upx=False, **details)


programs = [program(NAME, console=True)]
if sys.platform == "win32":
    programs.append(program(TITLE, console=False))

COLLECT(*programs, binaries, datas, Tree(str(terms), prefix="licences"), name=NAME, upx=False)
