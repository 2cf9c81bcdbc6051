#!/bin/bash
# Tries the Linux archive in dist/ on a minimal Debian: no Python, desktop libraries, fonts, locale or network.
# It runs as an ordinary user, from a read-only mount.
set -euo pipefail
. "$(dirname "$0")/common.sh"

folder=$WORK/minimal
place="/media/clé USB"
home=/home/trial

as_user() {
    inside "$folder" unshare --net sh -ec '
        mount --bind -o ro "$0" "$0"
        exec setpriv --reuid=nobody --regid=nogroup --clear-groups "$@"' "$place" \
        env -i --chdir="$home" PATH=/usr/bin HOME="$home" DISPLAY="$DISPLAY" "$@"
}

planner() {
    as_user "$place/malaria-planner/malaria-planner" "$@"
}

step "Getting Debian and unpacking the program"
debian_folder "$folder" bookworm
inside "$folder" sh -c '! command -v python3' || fail "this Debian has Python"
rm -rf "${folder:?}$place" "${folder:?}$home"
mkdir -p "$folder$place"
install -d -o nobody "$folder$home"
(cd "$CHECKOUT/dist" && sha256sum --check ./*linux*.sha256 && tar -xf ./*linux*.tar.gz -C "$folder$place")
start_screen

for language in en pt fr es; do
    step "self-test, in $language"
    planner self-test --language "$language"
done

step "A report by command"
planner report kzn --out report.pdf
[ -s "$folder$home/report.pdf" ] || fail "no report was written"

step "The menu entry"
as_user "$place/malaria-planner/add-to-menu.sh"
grep -F "Exec=\"$place/" "$folder$home/.local/share/applications/malaria-planner.desktop"
as_user "$place/malaria-planner/add-to-menu.sh" --remove

step "The window"
planner &
window=$(timeout 60 xdotool search --sync --onlyvisible --name "Malaria Planner" | head -n 1)
sleep 3
screenshot minimal-debian
xdotool windowfocus --sync "$window" key ctrl+q
wait $!
step "Passed"
