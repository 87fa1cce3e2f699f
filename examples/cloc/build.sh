#!/bin/sh
# Bundles the cloc that is installed on this machine (Debian: cloc).
# usage: build.sh [DIRECTORY]
set -eu
here=$(dirname "$0")
cloc=$(command -v cloc) || { echo "Install cloc first." >&2; exit 1; }

node "$here/../../bin/pl2js.js" bundle "$cloc" --minify -o "${1:-$here/dist}/cloc.cjs"
