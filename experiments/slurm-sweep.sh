#!/usr/bin/env bash
# Runs any simulating cuckoo-pages command as a Slurm job array, with a merge job that waits for it.
#
#   slurm-sweep.sh FOLDER SHARDS OUT COMMAND [FLAG…]
#   slurm-sweep.sh run-1 16 sweep.csv sweep --k 2,3 --trials 1000
#
# FOLDER, on a file system that the nodes share, gets the journals and logs. OUT is the --out of the merge.
# If a task fails or is cancelled, the merge job names its shard in FOLDER/merge.log. Run the same line again,
# with TASKS=3 or TASKS=3,7 in front to submit only those; nothing that a journal holds is run twice.
#
# CUCKOO_PAGES names the program, and CPUS the cores of a task. Set the partition, account and time limit with
# sbatch's own variables, such as SBATCH_PARTITION and SBATCH_TIMELIMIT.
set -euo pipefail

if (($# < 4)) || [[ ! $2 =~ ^[1-9][0-9]*$ ]]; then
  echo "usage: $0 FOLDER SHARDS OUT COMMAND [FLAG…]" >&2
  exit 2
fi
folder=$1 shards=$2 out=$3
shift 3
program=${CUCKOO_PAGES:-cuckoo-pages}
cpus=${CPUS:-1}
mkdir -p "$folder"

# sbatch hands the words after the script to it unchanged, so nothing here needs quoting twice.
array=$(
  sbatch --parsable --job-name=cuckoo-shard --array="${TASKS:-1-$shards}" --cpus-per-task="$cpus" \
    --output="$folder/shard-%a.log" /dev/stdin "$folder" "$shards" "$program" "$@" --jobs "$cpus" <<'TASK'
#!/bin/sh
folder=$1 shards=$2
shift 2
exec "$@" --shard "$SLURM_ARRAY_TASK_ID/$shards" --journal "$folder/shard-$SLURM_ARRAY_TASK_ID.journal"
TASK
)

# afterany, so that after a failure the merge says what is missing and does not wait for ever.
merge=$(
  sbatch --parsable --job-name=cuckoo-merge --dependency="afterany:${array%%;*}" \
    --output="$folder/merge.log" /dev/stdin "$folder" "$program" "$out" <<'MERGE'
#!/bin/sh
exec "$2" merge "$1"/shard-*.journal --out "$3"
MERGE
)
echo "array ${array%%;*} merge ${merge%%;*}"
