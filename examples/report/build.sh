#!/bin/sh
# Bundles the report with Moose, DBI and SQLite (Debian: libmoose-perl, libdbd-sqlite3-perl).
# usage: build.sh [DIRECTORY]
set -eu
here=$(dirname "$0")

# DBI may load any driver that is installed, so the heavy ones that the report never uses are left out.
node "$here/../../bin/pl2js.js" bundle "$here/report.pl" --minify \
    --exclude DBD::Pg --exclude DBD::mysql -o "${1:-$here/dist}/report.cjs"
