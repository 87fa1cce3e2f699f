#!/bin/sh
# Bundles the ExifTool that is installed on this machine (Debian: libimage-exiftool-perl).
# usage: build.sh [command|function] [DIRECTORY]
set -eu
here=$(dirname "$0")
out=${2:-$here/dist}
exiftool=$(command -v exiftool) || { echo "Install ExifTool first." >&2; exit 1; }

bundle() {
    node "$here/../../bin/pl2js.js" bundle "$exiftool" --minify "$@"
}

case ${1:-command} in
command) bundle -o "$out/exiftool.cjs" ;;
function) bundle -o "$out/exiftool.mjs" --as-function --platform browser ;;
*) echo "usage: $0 [command|function] [DIRECTORY]" >&2; exit 2 ;;
esac
