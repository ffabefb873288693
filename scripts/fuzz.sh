#!/usr/bin/env bash
# Usage: scripts/fuzz.sh [NAME|all] [SECONDS]
# Builds tests/fuzz with libFuzzer, ASan and UBSan, and runs the target NAME for SECONDS (default 600) on the
# seeds in testdata/fuzz/NAME/. The corpus grows in build-fuzz/corpus/; an input that fails lands in
# build-fuzz/failures/, and LINTEX_FUZZ_TARGET=NAME build-fuzz/bin/fuzzer FILE runs it again.
set -euo pipefail
source "$(dirname "$0")/common.sh"

wanted=${1:-all}
seconds=${2:-600}
known=()
names=()
for seeds in "$root"/testdata/fuzz/*; do
  name=${seeds##*/}
  known+=("$name")
  if [[ $wanted == all || $wanted == "$name" ]]; then names+=("$name"); fi
done
if ((${#names[@]} == 0)) || [[ ! $seconds =~ ^[1-9][0-9]*$ ]]; then
  echo "Usage: $0 [NAME] [SECONDS], where NAME is one of: all ${known[*]}" >&2
  exit 2
fi

folder=$build-fuzz
install_packages build fuzz
CC=clang CXX=clang++ configure "$folder" -DLINTEX_FUZZ=ON -DLINTEX_TESTS=OFF \
  -DCMAKE_BUILD_TYPE=None -DCMAKE_CXX_FLAGS="-O1 -gline-tables-only"
compile "$folder" fuzzer

failed=()
for name in "${names[@]}"; do
  echo "== Fuzzing $name for $seconds s" >&2
  mkdir -p "$folder/corpus/$name" "$folder/failures"
  LINTEX_FUZZ_TARGET=$name "$folder/bin/fuzzer" -max_total_time="$seconds" -timeout=10 -malloc_limit_mb=1024 \
    -print_final_stats=1 -artifact_prefix="$folder/failures/$name-" "$folder/corpus/$name" "$root/testdata/fuzz/$name" ||
    failed+=("$name")
done
if ((${#failed[@]})); then
  echo "Failed: ${failed[*]}. The inputs are in $folder/failures." >&2
  exit 1
fi
