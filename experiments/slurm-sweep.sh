#!/usr/bin/env bash
# Runs any cuckoo-pages command that takes --shard as a Slurm job array, with a merge job that waits for it.
#
#   slurm-sweep.sh FOLDER SHARDS OUT COMMAND [FLAG…]
#   slurm-sweep.sh run-1 16 sweep.csv sweep --k 2,3 --trials 1000 --plot sweep.png
#
# FOLDER, on a file system that the nodes share, gets the journals and logs. OUT is the --out of the merge, which
# also gets any further --out, and --plot, --fit-out and --columns: they describe the whole result, not a shard's.
# If a task fails or is cancelled, the merge job names its shard in FOLDER/merge.log. Run the same line again,
# with TASKS=3 or TASKS=3,7 in front to submit only those; nothing that a journal holds is run twice.
#
# CUCKOO_PAGES names the program, and CPUS the cores of a task. Set the partition, account and time limit with
# sbatch's own variables, such as SBATCH_PARTITION and SBATCH_TIMELIMIT.
set -euo pipefail

refuse() {
  echo "error: $*" >&2
  exit 2
}

if (($# < 4)) || [[ ! $2 =~ ^[1-9][0-9]*$ ]]; then
  echo "usage: $0 FOLDER SHARDS OUT COMMAND [FLAG…]" >&2
  exit 2
fi
folder=$1 shards=$2
for_shards=() for_merge=(--out "$3")
shift 3
program=${CUCKOO_PAGES:-cuckoo-pages}
cpus=${CPUS:-1}

while (($# > 0)); do
  case $1 in
  --out | -o | --plot | --fit-out | --columns | --seed)
    (($# > 1)) || refuse "$1 has no value; give it one"
    # A seed may look like any flag.
    if [[ $1 == --seed ]]; then for_shards+=("$1" "$2"); else for_merge+=("$1" "$2"); fi
    shift
    ;;
  --out=* | -o?* | --plot=* | --fit-out=* | --columns=*) for_merge+=("$1") ;;
  --journal | --journal=* | --shard | --shard=*) refuse "this script sets ${1%%=*} for each task; drop it" ;;
  *) for_shards+=("$1") ;;
  esac
  shift
done

# Tasks that are not submitted must have answered this very call, or the merge would mix two runs.
mkdir -p "$folder"
call=$(printf '%q ' "$shards" "${for_shards[@]}")
if [[ -n ${TASKS:-} && -e $folder/call && $(<"$folder/call") != "$call" ]]; then
  refuse "$folder holds another call, so TASKS would leave shards of that one; drop TASKS, or use a new folder"
fi
echo "$call" >"$folder/call"

# sbatch hands the words after the script to it unchanged, so nothing here needs quoting twice.
array=$(
  sbatch --parsable --job-name=cuckoo-shard --array="${TASKS:-1-$shards}" --cpus-per-task="$cpus" \
    --output="$folder/shard-%a.log" /dev/stdin "$folder" "$shards" "$call" "$program" "${for_shards[@]}" \
    --jobs "$cpus" <<'TASK'
#!/bin/sh
folder=$1 shards=$2 call=$3
shift 3
journal=$folder/shard-$SLURM_ARRAY_TASK_ID.journal
printf '%s\n' "$call" >"$journal.call"
exec "$@" --shard "$SLURM_ARRAY_TASK_ID/$shards" --journal "$journal"
TASK
)

# afterany, so that after a failure the merge says what is missing and does not wait for ever.
merge=$(
  sbatch --parsable --job-name=cuckoo-merge --dependency="afterany:${array%%;*}" \
    --output="$folder/merge.log" /dev/stdin "$folder" "$call" "$program" "${for_merge[@]}" <<'MERGE'
#!/bin/sh
folder=$1 call=$2 program=$3
shift 3
# Only the journals that a task of this call has taken up. Others are left from an earlier run.
for journal in "$folder"/shard-*.journal; do
  if [ "$(cat "$journal.call" 2>/dev/null)" = "$call" ]; then set -- "$@" "$journal"; fi
done
exec "$program" merge "$@"
MERGE
)
echo "array ${array%%;*} merge ${merge%%;*}"
