#!/usr/bin/env bash
# Usage: scripts/test.sh [--all] [CTEST_ARGUMENT...]
# Installs what the core tests need, builds everything and runs the tests. --all also installs the programs that the
# other tests compare with or run under, among them Chromium, and Slurm and munge with their services.
set -euo pipefail
source "$(dirname "$0")/common.sh"

if [[ ${1:-} == --all ]]; then
  shift
  install_packages build test peer
  install_node_packages
else
  install_packages build test
fi
configure "$build" -DLINTEX_TESTS=ON
echo "Building the tests." >&2
compile "$build" all

run_tests "$build" "$@"
