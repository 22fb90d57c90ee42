#!/bin/sh
# Adds this folder's program to the user's menu, and lets it open .netflow files.
# Run it again after moving the folder.
set -eu
here=$(cd "$(dirname "$0")" && pwd)
data=${XDG_DATA_HOME:-$HOME/.local/share}

mkdir -p "$data/applications" "$data/mime/packages" "$data/icons/hicolor/scalable/apps"
cp "$here/netflow-gui.svg" "$data/icons/hicolor/scalable/apps/"
cp "$here/netflow-gui.xml" "$data/mime/packages/"
{
    grep -v '^Exec=' "$here/netflow-gui.desktop"
    printf 'Exec="%s/netflow-gui" %%f\n' "$here"
} >"$data/applications/netflow-gui.desktop"

if command -v update-mime-database >/dev/null; then update-mime-database "$data/mime"; fi
if command -v update-desktop-database >/dev/null; then update-desktop-database "$data/applications"; fi
echo "netflow-gui is in your menu, and opens .netflow files."
