#!/bin/bash
# Uses what wine-build.sh made as a new user would, by mouse and keyboard. Look at the screenshots that it names.
# It upgrades from release 1, so run `wine-build.sh bbdd7f7` first, and then `wine-build.sh`.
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

# The keys that release 1 gave.
yearly_rows() {
    python3 -c 'import json, sys
print([[row[key] for key in "area year local imported deaths population".split()] for row in json.load(sys.stdin)["rows"]])'
}

planner() {
    windows "$(as_windows "$installed/malaria-planner.exe")" "$@"
}

step "A new Windows user"
rm -rf "$WINE_FOLDER/root/.wine"
start_windows
mkdir -p "$work"
cp "$CHECKOUT/malaria_planner/ui/self_test/samples/cases.xlsx" "$work"

step "Release 1, with a project of its own"
windows "Z:/$release_1" /S
planner calibrate "$(as_windows "$work/cases.xlsx")" --save "$(as_windows "$work/old.mplan")" > /dev/null
old_rows=$(planner read "$(as_windows "$work/old.mplan")" --json | yearly_rows)

step "Installing over it"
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
planner --version | grep -v " 1\.0\.0"
[ "$(planner read "$(as_windows "$work/old.mplan")" --json | yearly_rows)" = "$old_rows" ] || fail "the old project changed"

step "Importing a workbook"
press ctrl+i
answer_file_dialog "$work/cases.xlsx"
screenshot wine-import
press space

step "Calibrating"
press ctrl+4
click 270 115
screenshot wine-calibrate
press ctrl+5
screenshot wine-explore

step "Exporting the three reports"
press ctrl+8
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

step "A province: its map, a bulletin and a budget"
press ctrl+n
press ctrl+1
click 900 520 # A made-up province
press ctrl+2
screenshot wine-province
press ctrl+3
screenshot wine-months
click 1190 105 # Save bulletin
answer_file_dialog "$work/bulletin.pdf"
await "the bulletin" test -s "$work/bulletin.pdf"
press ctrl+7
screenshot wine-budget
click 250 701 # Export the work plan
answer_file_dialog "$work/plan.xlsx"
await "the work plan" test -s "$work/plan.xlsx"
press ctrl+s
answer_file_dialog "$work/province.mplan"
await "the province's project" test -s "$work/province.mplan"

step "Another language"
press alt+l
press Up Up Return # Português, the last of the languages
screenshot wine-language
click 1200 110 # Start again now
await "the window, started again" has_window "province.*Malaria Planner"
settle
press ctrl+2
screenshot wine-portuguese
press ctrl+q

step "Installing once more"
windows "Z:/$setup" /S

step "The commands"
planner calibrate "$(as_windows "$work/cases.xlsx")" --language en | grep "Região Norte.*0\.25"
province=$(as_windows "$work/province.mplan")
planner report "$province" --all-areas --language fr --out "$(as_windows "$work/rapport.pdf")"
for cores in 1 3; do
    rm -rf "$user/AppData/Local/Malaria Planner/fits"
    CORES=$cores planner calibrate "$province" --all-areas --method yearly --json > "$WORK/cores-$cores.json"
done
cmp "$WORK"/cores-{1,3}.json
for language in pt fr es; do
    planner self-test --language "$language" | tail -n 1
done
cp -r "$work" "$WORK/screenshots/"

step "Opening release 1's project by the Start-menu entry's program and the file association"
# Wine does not consult a user's own associations, so the registered command is read and run here.
windows reg export 'HKCU\Software\Classes' 'C:\classes.reg' /y
iconv -f utf-16 "$user/../../classes.reg" | grep -F 'Malaria Planner.exe\" \"%1\""'
on_desktop start "$(as_windows "$user/$shortcut")" "$(as_windows "$work/old.mplan")"
await "the project's window" has_window "old.*Malaria Planner"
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
