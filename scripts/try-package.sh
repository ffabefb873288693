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
python3 -B "$root/scripts/pinned.py" --section lintex --section libdeflate -- "${lintex[@]}"
