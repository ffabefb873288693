#!/usr/bin/env bash
# Converts on a Slurm farm: a job array with a task for each shard, then a job that merges their reports.
set -euo pipefail

usage() {
  cat >&2 <<END
usage: $0 [--wait] SHARDS REPORT [SBATCH_OPTION...] -- CONVERT_ARGUMENT...

Submits "lintex convert CONVERT_ARGUMENT..." in SHARDS parts, and prints the id of the job that then writes REPORT.
With --wait it ends when that job does, and fails if a shard is missing or a file failed.
The current folder, REPORT and lintex (\$LINTEX, or the one on the PATH) must have the same paths on every node.
END
  exit 2
}

wait=()
if [[ ${1-} == --wait ]]; then
  wait=(--wait)
  shift
fi
[[ $# -ge 4 && $1 =~ ^[1-9][0-9]*$ ]] || usage
shards=$1 report=$2 options=()
shift 2
while [[ $# -gt 0 && $1 != -- ]]; do
  options+=("$1")
  shift
done
[[ $# -ge 2 ]] || usage
shift
lintex=$(command -v "${LINTEX:-lintex}") || { echo "$0: ${LINTEX:-lintex} is not found; set LINTEX" >&2 && exit 2; }

# Neither the report of an earlier run nor those of its shards may pass for this run's.
[[ $report == /* ]] || report=$PWD/$report
mkdir -p "$(dirname "$report")"
work=$(mktemp -d "$report.shards-XXXXXX")
[[ ! -f $report ]] || mv "$report" "$work/earlier-report"
logs=${work//%/%%}

cat >"$work/shard.sh" <<'END'
#!/bin/sh
lintex=$1 work=$2 shards=$3 shard=$SLURM_ARRAY_TASK_ID
shift 3
# Slurm need not confine a task to the CPUs that it was given. A --threads among the arguments comes later, and wins.
exec "$lintex" convert --shard "$shard/$shards" --report "$work/shard-$shard.json" \
  ${SLURM_CPUS_PER_TASK:+--threads "$SLURM_CPUS_PER_TASK"} "$@"
END
cat >"$work/merge.sh" <<'END'
#!/bin/sh
exec "$1" merge "$2"/shard-*.json -o "$3"
END

# A task that is requeued goes on where it stopped, since finished outputs are unchanged.
array=$(sbatch --parsable --job-name=lintex --requeue --open-mode=append --output="$logs/shard-%a.log" \
  "${options[@]}" --array="1-$shards" "$work/shard.sh" "$lintex" "$work" "$shards" "$@")
echo "Submitted $shards shards as job ${array%%;*}; their logs and reports go to $work" >&2

# After any ending, not only success: it is the merge that names what failed or is missing.
status=0
sbatch --parsable --job-name=lintex-merge --output="$logs/merge.log" "${options[@]}" "${wait[@]}" \
  --dependency="afterany:${array%%;*}" "$work/merge.sh" "$lintex" "$work" "$report" || status=$?
[[ ${#wait[@]} == 0 || ! -f $work/merge.log ]] || cat "$work/merge.log" >&2
exit "$status"
