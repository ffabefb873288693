#!/usr/bin/env bash
# Runs clang-format on the given C++ files, or on all, and clang-tidy on the translation units that hold them.
# Needs a configured build folder.
set -euo pipefail
source "$(dirname "$0")/common.sh"
cd "$root"

files=("$@")
((${#files[@]})) || mapfile -t files < <(git ls-files '*.cc' '*.h')
clang-format --dry-run --Werror "${files[@]}"

mapfile -t units < <(sed -n 's/^ *"file": "\(.*\)",\?$/\1/p' "$build/compile_commands.json")
chosen=()
for file in "${files[@]}"; do
  [[ $file == *.cc ]] || continue
  path=$(realpath -s "$file")
  # A file is in its folder's unit, or is compiled alone.
  chosen+=("$(grep -lF "#include \"$path\"" "${units[@]}" || echo "$path")")
done
# The flags may be g++'s. A file that this build leaves out borrows a neighbor's, which may lack the include path.
printf '%s\n' "${chosen[@]}" | sort -u |
  xargs -r -d '\n' -n 1 -P "$jobs" clang-tidy -p "$build" --config-file=.clang-tidy --quiet \
    --extra-arg-before=-Wno-unknown-warning-option --extra-arg-before="-I$root/"{tests,src,include} \
    2> >(grep -v ' warnings\? generated\.$' >&2)
