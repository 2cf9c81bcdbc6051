#!/bin/sh
# Adds this copy of Malaria Planner to your applications menu, and opens .mplan files with it. --remove undoes that.
set -eu

here=$(cd "$(dirname "$0")" && pwd)
data=${XDG_DATA_HOME:-$HOME/.local/share}
entry=$data/applications/malaria-planner.desktop
icon=$data/icons/hicolor/256x256/apps/malaria-planner.png
file_type=$data/mime/packages/malaria-planner.xml

if [ "${1:-}" = --remove ]; then
    rm -f "$entry" "$icon" "$file_type"
    echo "Malaria Planner is no longer in your menu."
else
    mkdir -p "${entry%/*}" "${icon%/*}" "${file_type%/*}"
    cat "$here/malaria-planner.png" > "$icon"
    # A desktop entry unescapes its command twice, and gives % a meaning.
    program=$(printf '%s' "$here/malaria-planner" | sed 's/["`$\\]/\\&/g; s/\\/\\\\/g; s/%/%%/g')
    { grep -v '^Exec=' "$here/malaria-planner.desktop"; printf 'Exec="%s" %%F\n' "$program"; } > "$entry"
    cat > "$file_type" <<XML
<?xml version="1.0" encoding="UTF-8"?>
<mime-info xmlns="http://www.freedesktop.org/standards/shared-mime-info">
  <mime-type type="application/x-malaria-planner">
    <comment>Malaria Planner project</comment>
    <icon name="malaria-planner"/>
    <glob pattern="*.mplan"/>
  </mime-type>
</mime-info>
XML
    echo "Malaria Planner is now in your menu."
fi
# Not every desktop has these, or needs them.
update-mime-database "$data/mime" 2> /dev/null || true
update-desktop-database "$data/applications" 2> /dev/null || true
