#!/usr/bin/env bash
# Usage: scripts/action.sh start|build|check|convert
# The steps of action.yml, which hands them its inputs as the variables INPUT_*.
# shellcheck shell=bash
set -euo pipefail
checkout=$(cd "$(dirname "$0")/.." && pwd)
folder=$RUNNER_TEMP/lintex
program_folder=$folder/program

fail() { echo "error: $*" >&2 && exit 2; }
set_output() { echo "$1=$2" >>"$GITHUB_OUTPUT"; }
digest() { git hash-object --stdin; }

# The name may hold what a key or a path cannot.
cache_name() { printf %s "$INPUT_NAME" | digest | cut -c1-12; }
cache_folder() { echo "$folder/cache-$(cache_name)"; }
cache_prefix() { echo "lintex-cache-$RUNNER_OS-$(cache_name)-"; }

# A new folder, since a job may use the action more than once.
new_results() { mktemp -d "$folder/results-XXXXXX"; }

# Leaves the options, and then the inputs, in the array "arguments". xargs knows quotes, and expands nothing.
read_arguments() {
  local word words
  arguments=()
  if [[ $INPUT_OPTIONS == *[![:space:]]* ]]; then
    words=$(xargs printf '%s\n' <<<"${INPUT_OPTIONS//$'\r'/}") || fail "the options have a quote that is not closed"
    while IFS= read -r word; do arguments+=("$word"); done <<<"$words"
  fi
  arguments+=(--)
  while read -r word; do
    [[ -z $word ]] || arguments+=("$word")
  done <<<"${INPUT_INPUTS//$'\r'/}"
}

step_start() {
  local value program
  for value in "check=$INPUT_CHECK" "cache=$INPUT_CACHE" "upload-sarif=$INPUT_UPLOAD_SARIF"; do
    [[ ${value#*=} =~ ^(true|false)$ ]] || fail "${value%%=*} is true or false, and not '${value#*=}'"
  done
  [[ $INPUT_PROGRAM != *$'\n'* ]] || fail "program is one line"
  mkdir -p "$folder"
  if ! program=$(command -v -- "${INPUT_PROGRAM:-lintex}"); then
    [[ -z $INPUT_PROGRAM ]] || fail "there is no program '$INPUT_PROGRAM'"
    [[ $RUNNER_OS == Linux ]] || fail "lintex is not on the PATH, and is built only on Linux; install it, or set 'program'"
    program=$program_folder/bin/lintex
    set_output program-folder "$program_folder"
    set_output program-key "lintex-program-$(uname -m)-$(cd "$checkout" &&
      find CMakeLists.txt cmake include scripts src -type f -print0 | sort -z | xargs -0 cat /etc/os-release | digest)"
  fi
  set_output program "$program"
  set_output cache-folder "$(cache_folder)"
  set_output cache-prefix "$(cache_prefix)"
}

step_build() {
  local archive
  archive=$(LINTEX_BUILD_DIR=${LINTEX_BUILD_DIR:-$folder/build} "$checkout/scripts/package.sh" linux)
  mkdir -p "$program_folder"
  tar -C "$program_folder" --strip-components=1 -xf "$archive"
}

step_check() {
  local sarif status=0
  read_arguments
  sarif=$(new_results)/lintex.sarif
  "$FOUND_LINTEX" check --sarif "${arguments[@]}" >"$sarif" || status=$?
  [[ ! -s $sarif ]] || set_output sarif "$sarif"
  ((status != 1)) || "$FOUND_LINTEX" check --quiet "${arguments[@]}" || true # So that the log says what failed.
  return "$status"
}

step_convert() {
  local report cache=(--no-cache) status=0
  read_arguments
  report=$(new_results)/report.json
  [[ $INPUT_CACHE != true ]] || cache=(--cache "$(cache_folder)" "--cache-size=$INPUT_CACHE_SIZE")
  "$FOUND_LINTEX" convert "--output=$INPUT_OUTPUT" --report "$report" "${cache[@]}" "${arguments[@]}" || status=$?
  [[ ! -s $report ]] || set_output report "$report"
  # The key follows the entries, so a cache that gained nothing is not uploaded again.
  if [[ $INPUT_CACHE == true && -d $(cache_folder) ]]; then
    set_output cache-key "$(cache_prefix)$(cd "$(cache_folder)" && find . -type f | LC_ALL=C sort | digest)"
  fi
  return "$status"
}

"step_$1"
