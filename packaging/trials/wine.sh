# Shared by the two Wine trials.
. "$(dirname "${BASH_SOURCE[0]}")/common.sh"

WINE_FOLDER=$WORK/wine
WINE_SOURCE=$WINE_FOLDER/opt/source
WINE_INSTALLERS=$WINE_FOLDER/opt/installers
# Microsoft's own, from wine-build.sh. Wine's lacks functions that NumPy needs.
WINDOWS_C_LIBRARY=$WORK/ucrtbase.dll
WINDOWS_USER="Zoë Ndlovu"

in_wine_folder() {
    inside "$WINE_FOLDER" env -i PATH=/usr/bin HOME=/root LANG=C.UTF-8 USER="$WINDOWS_USER" DISPLAY="$DISPLAY" \
        MALARIA_PLANNER_CORES="${CORES:-}" WINEDEBUG=-all WINEDLLOVERRIDES="mscoree,mshtml,winemenubuilder.exe=;ucrtbase=n,b" "$@"
}

# windows PROGRAM [ARGUMENT...]: Python under Wine needs pipes, not files, for its standard streams.
windows() {
    true | in_wine_folder wine "$@" 2>&1 | cat
}

# Wine's services are started first, so that they do not inherit a program's pipe and hold it open.
start_windows() {
    start_screen
    mkdir -p "$WINE_FOLDER/root/.wine"
    in_wine_folder wineserver --persistent > /dev/null 2>&1
    in_wine_folder wine wineboot --init > /dev/null 2>&1
    cp --remove-destination "$WINDOWS_C_LIBRARY" "$WINE_FOLDER/root/.wine/drive_c/windows/system32"
}

at_exit() {
    in_wine_folder wineserver --kill || true
}
