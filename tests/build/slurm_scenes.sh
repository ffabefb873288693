#!/usr/bin/env bash
# slurm_scenes.sh LINTEX: under with_slurm.sh, submits ./in three times at once, each from a folder of its own.
# In "plain 100%" all goes well, in "requeued" a task is killed midway and requeued, and in "lost" one dies for good.
set -euo pipefail
submit=$(cd "$(dirname "$0")/../../scripts" && pwd)/slurm-convert.sh
export REAL=$1

# The first attempt at shard 2 stands still after one file, because its messages go to a full pipe.
cat >stalling <<'END'
#!/bin/bash
[[ $3 == 2/3 && ${SLURM_RESTART_COUNT:-0} == 0 ]] || exec "$REAL" "$@"
mkfifo full && exec 9<>full && dd if=/dev/zero of=full bs=4096 oflag=nonblock
echo "${SLURM_ARRAY_JOB_ID}_2" >task
exec "$REAL" "$@" -v --threads 1 2>&9
END
cat >dying <<'END'
#!/bin/bash
[[ $3 != 3/3 ]] || kill -KILL $$
exec "$REAL" "$@"
END
chmod +x stalling dying
for folder in 'plain 100%' requeued lost; do mkdir "$folder" && cp -r in "$folder"; done

(cd plain* && LINTEX=$REAL "$submit" --wait 3 all.json --time=5 -- in -o out) &
plain=$!
echo stale >lost/all.json
(cd lost && ! LINTEX=$PWD/../dying "$submit" --wait 3 all.json -- in -o out 2>messages) &
lost=$!

cd requeued
LINTEX=$PWD/../stalling "$submit" 3 all.json -- in -o out
has_stalled() {
  ls task all.json.*/shard-{1,3}.json &>/dev/null &&
    (($(grep -c ktx2 out/.lintex/state-3) == $(cat all.json.*/shard-{1,3}.json | grep -c '"input"') + 1))
}
await has_stalled
scontrol requeue "$(<task)"
await queue_is_empty
wait $plain
wait $lost
