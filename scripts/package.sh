#!/usr/bin/env bash
# Usage: scripts/package.sh [linux|linux-aarch64|windows]
# Installs what is missing, builds lintex and packs it in the build folder: as a .deb, or as an archive for that system.
set -euo pipefail
source "$(dirname "$0")/common.sh"

if (($# == 0)); then
  install_packages build
  configure "$build"
  compile "$build" lintex_installed
  cpack --config "$build/CPackConfig.cmake" -B "$build"
else
  load_port "$@"
  package_port
  echo "$archive"
fi
