#!/usr/bin/env bash
# Usage: scripts/try-package.sh linux|linux-aarch64|windows
# Unpacks the archive that scripts/package.sh made, outside the checkout, and tries it: under Wine or qemu if need be.
set -euo pipefail
source "$(dirname "$0")/common.sh"
load_port "$@"

folder=$(mktemp -d)
trap 'stop_emulator; rm -rf "$folder"' EXIT
start_emulator
cd "$folder"
cmake -E tar xf "$archive"
make_startable "lintex-$version"/libexec/lintex/*
lintex=("${run_on_port[@]}" "$folder/lintex-$version/bin/lintex$program_suffix")

"$root/tests/build/try_unpacked.sh" "$root/testdata" "${lintex[@]}"
if [[ $port == windows ]]; then
  # The manual's C program, built by another compiler than the DLL was.
  "$root/tests/packages/recipe.sh" 'From C' c >main.c
  x86_64-w64-mingw32-gcc -std=c99 -pedantic -Wall -Wextra -Werror main.c -I"lintex-$version/include" -L"lintex-$version/lib" \
    -llintex -o "lintex-$version/bin/from-c.exe"
  cp -R "$root/testdata/sample" assets
  "${run_on_port[@]}" "lintex-$version/bin/from-c.exe" | grep 'cooked a KTX 20 file'
  "${lintex[@]}" convert assets -o direct --preset desktop --quiet
  diff -r -x .lintex cooked direct
fi
python3 -B "$root/scripts/pinned.py" --section lintex --section libdeflate -- "${lintex[@]}"
