#!/usr/bin/env bash
# try_installed.sh PREFIX FOLDER: uses the lintex below PREFIX as an outsider would, in a new FOLDER. It leaves
# FOLDER/cooked, made from a PNG and from an EXR of it by the program, after a linked program made the same.
set -euo pipefail
here=$(cd "$(dirname "$0")" && pwd)
lintex=$1/bin/lintex
mkdir "$2"
cd "$2"

"$lintex" pattern all -o art/chart_albedo.png
"$lintex" convert art/chart_albedo.png -o art/light_albedo.exr
"$lintex" convert art -o cooked
"$lintex" convert cooked -o level0 --mips none --format srgb8
cmp level0/chart_albedo.ktx2 level0/light_albedo.ktx2

cmake -S "$here/outsider" -B outsider -G Ninja -DCMAKE_PREFIX_PATH="$1" --log-level=WARNING
grep -qF "lintex_DIR:PATH=$1/" outsider/CMakeCache.txt
cmake --build outsider
outsider/outsider art linked
diff -r -x .lintex cooked linked
