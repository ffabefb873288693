#!/usr/bin/env bash
# Installs what is missing, builds everything and runs the tests. Arguments go to ctest.
set -euo pipefail
source "$(dirname "$0")/common.sh"

install_packages build test
install_node_packages
configure "$build" -DLINTEX_TESTS=ON
compile "$build" all
ctest --test-dir "$build" -j "$jobs" --output-on-failure --no-tests=error "$@"
