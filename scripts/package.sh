#!/usr/bin/env bash
# Usage: scripts/package.sh [SYSTEM | wheel [SYSTEM...] | npm [SYSTEM...]], where SYSTEM is linux, linux-aarch64 or windows
# Installs what is missing, builds lintex and packs it in the build folder: as a .deb, as an archive for that system, as
# a wheel for each system, or as one package for npm. Those two are for linux and windows unless systems are named.
set -euo pipefail
source "$(dirname "$0")/common.sh"

if (($# == 0)); then
  install_packages build
  configure "$build"
  compile "$build" lintex_installed
  cpack --config "$build/CPackConfig.cmake" -B "$build"
elif [[ $1 == wheel || $1 == npm ]]; then
  systems=("${@:2}")
  if (($# == 1)) && command -v micromamba >/dev/null; then
    systems=(linux windows)
  elif (($# == 1)); then
    echo "Windows is left out: its compiler comes from conda-forge, which needs micromamba." >&2
    systems=(linux)
  fi
  for name in "${systems[@]}"; do (load_port "$name"); done # Refuses a wrong name before anything is built.
  source "$root/scripts/ports/$1.sh"
  if [[ $1 == wheel ]]; then make_wheels "${systems[@]}"; else make_npm_package "${systems[@]}"; fi
else
  load_port "$@"
  package_port
  echo "$archive"
fi
