#!/usr/bin/env bash
# Installs what is missing, builds lintex and packs it as a .deb in the build folder.
set -euo pipefail
source "$(dirname "$0")/common.sh"

install_packages build
configure "$build"
compile "$build" lintex_installed
cpack --config "$build/CPackConfig.cmake" -B "$build"
