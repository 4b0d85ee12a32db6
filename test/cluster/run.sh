#!/usr/bin/env bash
# Runs experiments/slurm-sweep.sh on a real one-node Slurm, with one task cancelled and resubmitted, and then the
# manual's GNU parallel line. Needs root on Debian. The daemons live in network and process namespaces of their own,
# so they meet no other Slurm and end with the script.
set -euo pipefail
root=$(cd "$(dirname "$0")/../.." && pwd)

if [[ ${1:-} != --inside ]]; then
  packages=(slurmctld slurmd slurm-client munge iproute2 parallel)
  if ! dpkg -s "${packages[@]}" >/dev/null 2>&1; then
    apt-get update -qq
    DEBIAN_FRONTEND=noninteractive apt-get install -y -qq "${packages[@]}" >/dev/null
  fi
  [[ -d $root/node_modules ]] || (cd "$root" && npm ci)
  node "$root/scripts/build.js"
  work=$(mktemp -d)
  trap 'rm -rf "$work"' EXIT
  timeout 600 unshare --net --pid --fork --kill-child --mount-proc bash "$0" --inside "$work" && exit
  tail -n 20 "$work"/*.log "$work"/run/*.log >&2
  exit 1
fi

work=$2
cd "$work"
chmod 755 .
mkdir bin state spool
ln -s "$root/bin/cuckoo-pages.js" bin/cuckoo-pages
export PATH=$work/bin:$PATH SLURM_CONF=$work/slurm.conf

wait_until() {
  for _ in $(seq 1200); do
    "$@" && return
    sleep 0.1
  done
  echo "gave up waiting for: $*" >&2
  return 1
}
node_is_idle() { [[ $(sinfo --noheader --format=%t 2>/dev/null) == idle ]]; }
queue_is_empty() { [[ -z $(squeue --noheader) ]]; }

start_slurm() {
  ip link set lo up
  # Slurm's name look-ups fail unless there is an address besides 127.0.0.1.
  ip address add 127.0.0.2/8 dev lo
  mungekey --create --keyfile munge.key
  munged --force --key-file="$work/munge.key" --socket="$work/munge.socket" --pid-file="$work/munge.pid" \
    --log-file="$work/munge.log" --seed-file="$work/munge.seed"
  cat >slurm.conf <<CONF
ClusterName=test
SlurmctldHost=$(hostname -s)(127.0.0.1)
SlurmUser=root
AuthInfo=socket=$work/munge.socket
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU
SlurmdParameters=config_overrides
StateSaveLocation=$work/state
SlurmdSpoolDir=$work/spool
SlurmctldPidFile=$work/slurmctld.pid
SlurmdPidFile=$work/slurmd.pid
SlurmctldLogFile=$work/slurmctld.log
SlurmdLogFile=$work/slurmd.log
NodeName=$(hostname -s) NodeAddr=127.0.0.1 CPUs=2
PartitionName=all Nodes=ALL Default=YES State=UP
CONF
  slurmctld
  slurmd
  wait_until node_is_idle
}

check_slurm() {
  local call=(sweep --t '8,16' --trials 7 --seed "it's a seed") array
  cuckoo-pages "${call[@]}" --quiet --out expected.csv

  read -r _ array _ < <("$root/experiments/slurm-sweep.sh" run 3 merged.csv "${call[@]}")
  wait_until grep -qs '"series"' run/shard-2.journal
  scancel "${array}_2"
  wait_until queue_is_empty
  grep 'missing from shard 2/3' run/merge.log
  [[ ! -e merged.csv ]]

  TASKS=2 "$root/experiments/slurm-sweep.sh" run 3 merged.csv "${call[@]}"
  wait_until queue_is_empty
  cmp merged.csv expected.csv
  [[ $(cat run/*.journal | grep -c '"series"') == 42 ]]
  echo "Slurm: the cancelled task was resumed, and the merge is the unsharded result"
}

check_parallel() {
  bash -ec "$(grep -A1 '^parallel ' "$root/docs/long-runs.md")" >parallel.log 2>&1
  cuckoo-pages sweep --t 8,16 --quiet | cmp - sweep.csv
  echo "GNU parallel: the merge is the unsharded result"
}

start_slurm
check_slurm
check_parallel
