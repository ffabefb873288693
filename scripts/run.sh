#!/usr/bin/env bash
# Installs what is missing, builds lintex and runs it with the given arguments. `cmake --install build` works after it.
set -euo pipefail
source "$(dirname "$0")/common.sh"

install_packages build
[[ -x $build/bin/lintex ]] || configure "$build"
compile "$build" lintex_installed
exec "$build/bin/lintex" "$@"
