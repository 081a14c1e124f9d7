#!/bin/sh
# Adds the program in this folder to your applications menu, and opens .bbs files with it. --remove undoes that.
set -eu
here=$(cd "$(dirname "$0")" && pwd)
data=${XDG_DATA_HOME:-$HOME/.local/share}
entry=$data/applications/bbs-workbench.desktop
type=$data/mime/packages/bbs-workbench.xml
icon=$data/icons/hicolor/scalable/apps/bbs-workbench.svg

if [ "${1:-}" = --remove ]; then
  rm -f "$entry" "$type" "$icon"
else
  mkdir -p "$(dirname "$entry")" "$(dirname "$type")" "$(dirname "$icon")"
  cp "$here/bbs-workbench.xml" "$type"
  cp "$here/bbs-workbench.svg" "$icon"
  # A desktop entry has escapes of its own for these characters.
  program=$(printf '%s' "$here/bbs-workbench" | sed 's/\\/\\\\\\\\/g; s/["`$]/\\\\&/g; s/%/%%/g')
  { grep -v '^Exec=' "$here/bbs-workbench.desktop"; printf 'Exec="%s" %%f\n' "$program"; } >"$entry"
  echo "BBS Workbench is in your applications menu. Run this again if you move the folder."
fi
update-mime-database "$data/mime" 2>/dev/null || true
update-desktop-database "$data/applications" 2>/dev/null || true
