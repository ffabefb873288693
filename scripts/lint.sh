#!/usr/bin/env bash
# Runs clang-format on the given C++ files, or on all, and clang-tidy on the translation units that hold them.
# Needs a configured build folder.
set -euo pipefail
source "$(dirname "$0")/common.sh"
cd "$root"

# A Python script is checked if it has type annotations, which every new one must.
if (($# == 0)); then
  mapfile -t typed < <(git grep -lE '^ *def .*\) -> ' -- '*.py')
  flake8 --max-line-length 130 "${typed[@]}"
  mypy --strict --follow-imports=silent --cache-dir "$build/mypy" "${typed[@]}"
  install_node_packages
  tests/node_modules/.bin/eslint --config tests/eslint.config.mjs --max-warnings 0 .
  tests/node_modules/.bin/tsc -p src/preview/page
  # A shell script is checked if it has a directive for shellcheck, which every new one must.
  git grep -lz '^# shellcheck ' -- '*.sh' | xargs -0 shellcheck --external-sources --source-path=SCRIPTDIR
fi

files=("$@")
((${#files[@]})) || mapfile -t files < <(git ls-files '*.cc' '*.h')
clang-format --dry-run --Werror "${files[@]}"

mapfile -t units < <(sed -n 's/^ *"file": "\(.*Unity.*\)",\?$/\1/p' "$build/compile_commands.json")
chosen=() for_windows=()
for file in "${files[@]}"; do
  [[ $file == *.cc ]] || continue
  path=$(realpath -s "$file")
  if [[ $path == "$root"/*/windows/* ]]; then
    for_windows+=("$path")
  else
    # A file is in a unit with others, or is compiled alone.
    chosen+=("$(grep -lF "#include \"$path\"" "${units[@]}" || echo "$path")")
  fi
done
tidy=(clang-tidy --config-file=.clang-tidy --quiet --extra-arg-before="-I$root/"{tests,src,include})
exec 2> >(grep -v ' warnings\? generated\.$' >&2)

# The flags may be g++'s. A file that this build leaves out borrows a neighbor's, which may lack the include path.
printf '%s\n' "${chosen[@]}" | sed '/^$/d' | sort -u |
  xargs -r -d '\n' -n 1 -P "$jobs" "${tidy[@]}" -p "$build" --extra-arg-before=-Wno-unknown-warning-option

# The code for Windows is one unit, on MinGW's headers.
if ((${#for_windows[@]})); then
  printf '#include "%s"\n' "${for_windows[@]}" >"$build/windows_unit.cc"
  mingw=$(dirname "$(x86_64-w64-mingw32-g++-posix -print-libgcc-file-name)")/include/c++
  "${tidy[@]}" "$build/windows_unit.cc" -- --target=x86_64-w64-mingw32 -std=c++20 -DNOMINMAX -nostdinc++ \
    -isystem "$mingw" -isystem "$mingw/x86_64-w64-mingw32" -idirafter /usr/include
fi
