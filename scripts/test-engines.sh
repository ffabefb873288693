#!/usr/bin/env bash
# Usage: scripts/test-engines.sh [--presets-only] [--verbose] [godot3|love|three|babylon|playcanvas|filament|webgpu]...
# Cooks textures with --engine, has the real engines load and draw them, and compares the pixels with the sources.
# It installs the engines, and builds lintex unless LINTEX names the program. docs/engines.md has the method.
set -euo pipefail
# shellcheck source=common.sh
source "$(dirname "$0")/common.sh"

install_packages test engines
install_node_packages
install_node_packages tests/engines
if [[ -z ${LINTEX:-} ]]; then
  "$root/scripts/run.sh" --version >/dev/null
  LINTEX=$build/bin/lintex
fi
# Debian's Python is the one that has its NumPy.
exec /usr/bin/python3 "$root/tests/engines/run.py" --lintex "$LINTEX" --work "$build/engines" "$@"
