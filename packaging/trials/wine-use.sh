#!/bin/bash
# Uses what wine-build.sh made as a new user would, by mouse and keyboard: installs, imports a workbook, calibrates,
# exports the three reports, saves, upgrades and uninstalls. Look at the screenshots that it names.
set -euo pipefail
. "$(dirname "$0")/wine.sh"

user=$WINE_FOLDER/root/.wine/drive_c/users/$WINDOWS_USER
installed=$user/AppData/Local/Programs/Malaria\ Planner
shortcut="AppData/Roaming/Microsoft/Windows/Start Menu/Programs/Malaria Planner.lnk"
work=$user/Documents/Província
setup=$(cd "$WINE_FOLDER" && echo opt/source/dist/*-setup.exe)
release_1=opt/installers/malaria-planner-1.0.0-windows-x86_64-setup.exe

as_windows() {
    local path=${1/#$WINE_FOLDER\/root\/.wine\/drive_c/C:}
    echo "${path//\//\\}"
}

on_desktop() {
    windows explorer /desktop=shell,1366x768 "$@" &
}

# await WHAT COMMAND...
await() {
    local what=$1
    shift
    for _ in $(seq 300); do
        "$@" > /dev/null && return
        sleep 1
    done
    screenshot failure
    fail "waited in vain for $what"
}

# Waits until the screen has stayed the same for three looks, or changes only by a blinking cursor.
settle() {
    local looks=()
    while [ ${#looks[@]} -lt 3 ] || [ "${looks[-1]}" != "${looks[-2]}" ] || [ "${looks[-2]}" != "${looks[-3]}" ]; do
        sleep 2
        looks+=("$(import -window root ppm:- | convert - -scale 5% -depth 4 gray:- | cksum)")
    done
}

click() {
    xdotool mousemove "$1" "$2" click 1
    settle
}

press() {
    xdotool key "$@"
    settle
}

answer_file_dialog() {
    xdotool key End shift+Home # over the suggested name
    xdotool type --delay 250 "$(as_windows "$1")" # any quicker, and accents get lost
    press Return
}

has_window() {
    xdotool search --name "$1"
}

planner() {
    windows "$(as_windows "$installed/malaria-planner.exe")" "$@"
}

step "A new Windows user"
rm -rf "$WINE_FOLDER/root/.wine"
start_windows
mkdir -p "$work"
cp "$CHECKOUT/malaria_planner/ui/self_test/samples/cases.xlsx" "$work"

step "Installing"
on_desktop "Z:/$setup"
await "the installer" has_window Setup
settle
screenshot wine-installer
click 795 554
await "the Start-menu entry" test -f "$user/$shortcut"
settle
click 795 554 # Finish, which starts the program
await "the window" has_window "Untitled.*Malaria Planner"
settle
screenshot wine-welcome

step "Importing a workbook"
press ctrl+i
answer_file_dialog "$work/cases.xlsx"
screenshot wine-import
press space

step "Calibrating"
press ctrl+2
click 270 115
screenshot wine-calibrate
press ctrl+3
screenshot wine-explore

step "Exporting the three reports"
press ctrl+5
screenshot wine-report
for button in pdf:490 docx:585 xlsx:665; do
    click "${button#*:}" 115
    answer_file_dialog "$work/report.${button%:*}"
    await "the .${button%:*} report" test -s "$work/report.${button%:*}"
    click 1315 110 # Dismiss
done

step "Saving the project inside the program's own folder, the worst place for it"
press ctrl+s
answer_file_dialog "$installed/cases.mplan"
await "the project" test -s "$installed/cases.mplan"
windows "Z:/$setup" /S && fail "the installer ran over the open program"
press ctrl+q

step "Upgrading"
windows "Z:/$setup" /S

step "The commands"
planner calibrate "$(as_windows "$work/cases.xlsx")" | grep "Região Norte.*0\.25"
cp -r "$work" "$WORK/screenshots/"

step "Opening the project by the Start-menu entry's program and the file association"
# Wine does not consult a user's own associations, so the registered command is read and run here.
windows reg export 'HKCU\Software\Classes' 'C:\classes.reg' /y
iconv -f utf-16 "$user/../../classes.reg" | grep -F 'Malaria Planner.exe\" \"%1\""'
on_desktop start "$(as_windows "$user/$shortcut")" "$(as_windows "$installed/cases.mplan")"
await "the project's window" has_window "cases.*Malaria Planner"
settle
screenshot wine-reopened
press ctrl+q

step "Uninstalling"
windows "$(as_windows "$installed/Uninstall.exe")" /S
await "the uninstaller" test ! -e "$user/$shortcut"
sleep 2
[ "$(ls -A "$installed")" = cases.mplan ] || fail "the folder should hold the project alone: $(ls -A "$installed")"
windows reg query 'HKCU\Software\Classes\.mplan' && fail "the file association is still there"
[ ! -e "$user/AppData/Local/Malaria Planner/errors.log" ] || fail "the program logged an unexpected error"
step "Passed"
