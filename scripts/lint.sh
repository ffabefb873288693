#!/usr/bin/env bash
# Runs clang-format and clang-tidy on the given C++ files, or on all. Needs a configured build folder.
set -euo pipefail
source "$(dirname "$0")/common.sh"
cd "$root"

files=("$@")
((${#files[@]})) || mapfile -t files < <(git ls-files '*.cc' '*.h')
clang-format --dry-run --Werror "${files[@]}"
printf '%s\n' "${files[@]}" | { grep '\.cc$' || true; } |
  xargs -r -n 1 -P "$jobs" clang-tidy -p "$build" --quiet 2> >(grep -v ' warnings\? generated\.$' >&2)
