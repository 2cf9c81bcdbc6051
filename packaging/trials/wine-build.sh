#!/bin/bash
# Builds the Windows program and its installer under Wine, for wine-use.sh. For a trial only, never for a release:
# Qt is held back to a version that Wine can load. It also needs micromamba, for conda-forge's Python for Windows.
# It builds the commit that is named, or else the last one, and keeps the installer beside those of other versions.
set -euo pipefail
. "$(dirname "$0")/wine.sh"

python_folder=$WINE_FOLDER/opt/python

step "Getting Wine 10"
# The installer is a 32-bit program.
debian_folder "$WINE_FOLDER" trixie wine wine64 wine32:i386 fonts-wine fonts-liberation

step "Getting Python for Windows and the libraries"
rm -rf "$python_folder" "$WINE_SOURCE" "$WORK/downloads"
mkdir -p "$WINE_SOURCE" "$WORK/downloads"
git -C "$CHECKOUT" archive "${1:-HEAD}" | tar -x -C "$WINE_SOURCE"
cd "$WORK/downloads"
micromamba create --yes --quiet --prefix "$python_folder" --platform win-64 --override-channels --channel conda-forge python=3.11
# Outside an activated environment, Python finds these only beside its own modules.
cp "$python_folder"/Library/bin/{ffi,libbz2,libcrypto,libexpat,liblzma,libssl}*.dll "$python_folder/DLLs"
rm -rf "$python_folder"/{lib,Lib/site-packages,api-ms-win-*.dll}
rm -f "$WINDOWS_C_LIBRARY"
mv "$python_folder/ucrtbase.dll" "$WINDOWS_C_LIBRARY"
start_windows

# Later Qt needs Windows' own ICU, which Wine 10 lacks.
sed -E 's/^(pyside6-essentials|shiboken6)==.*/\1==6.9.3/' "$WINE_SOURCE/packaging/constraints.txt" > constraints.txt
python3 -m pip wheel --quiet --no-deps "$WINE_SOURCE"
# pip judges "only on Windows" by the host, so those libraries are named.
python3 -m pip install --quiet --no-compile --no-warn-conflicts --target "$python_folder/Lib/site-packages" --constraint constraints.txt \
    --platform win_amd64 --python-version 3.11 --only-binary :all: \
    malaria_planner-*.whl pyinstaller pefile pywin32-ctypes tzdata

step "Freezing, packing and running self-test"
windows 'Z:\opt\python\python.exe' 'Z:\opt\source\packaging\freeze.py'
python3 "$WINE_SOURCE/packaging/installer.py"
mkdir -p "$WINE_INSTALLERS"
cp --verbose "$WINE_SOURCE"/dist/*-setup.exe "$WINE_INSTALLERS"
