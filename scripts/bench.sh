#!/usr/bin/env bash
# Installs the peers, builds, and prints the benchmark's tables. Arguments go to bench.py: see --help.
set -euo pipefail
source "$(dirname "$0")/common.sh"

install_packages build bench
configure "$build" -DLINTEX_BENCH=ON
compile "$build" lintex_cli floor kernel_bench
exec /usr/bin/python3 "$root/scripts/bench.py" --programs "$build/bin" "$@"
