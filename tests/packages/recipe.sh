#!/usr/bin/env bash
# shellcheck shell=bash
# recipe.sh HEADING LANGUAGE: prints the code in that language below that heading of docs/integrations.md.
set -euo pipefail
awk -v heading="## $1" -v fence='```'"$2" '
  /^## / { is_below = $0 == heading }
  /^```/ { is_inside = is_below && $0 == fence; next }
  is_inside { print; found = 1 }
  END { exit !found }' "$(dirname "$0")/../../docs/integrations.md"
