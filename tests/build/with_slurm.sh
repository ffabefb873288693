#!/usr/bin/env bash
# Runs a command beside a one-node Slurm cluster of its own, which listens on loopback only and shares no daemon,
# key or file with the system's. Exits with 77 if this machine cannot have one.
set -euo pipefail
PATH=$PATH:/usr/sbin

# Slurm can be told to listen on the address of the host's name, but on no other single address.
address=$(getent ahostsv4 "$(uname -n)" | awk 'NR == 1 { print $1 }') || true
if [[ $address != 127.* ]]; then
  [[ $(uname -n) != localhost ]] && unshare --uts true 2>/dev/null || exit 77
  exec unshare --uts sh -c 'hostname localhost && exec "$@"' sh "$0" "$@"
fi

home=$(mktemp -d)
chmod 755 "$home"
mkdir "$home/state" "$home/spool"
export SLURM_CONF=$home/slurm.conf
daemons=()

# await COMMAND...: tries it for a minute.
await() {
  local deadline=$((SECONDS + 60))
  until "$@"; do
    ((SECONDS < deadline)) || { echo "Gave up waiting for: $*" >&2 && return 1; }
    sleep 0.1
  done
}
queue_is_empty() { [[ -z $(squeue --noheader) ]]; }
node_is_idle() { [[ $(sinfo --noheader --format=%t 2>/dev/null) == idle ]]; }
export -f await queue_is_empty

stop() {
  local status=$?
  ((status == 0)) || tail -n 20 "$home"/*.log >&2 || true
  if ((${#daemons[@]} == 3)); then
    scancel --partition=all || true
    await queue_is_empty || true
  fi
  ((${#daemons[@]} == 0)) || kill "${daemons[@]}" 2>/dev/null || true
  wait
  rm -rf "$home"
}
trap stop EXIT

# The addresses, in the kernel's hexadecimal, on which something listens at a port.
listeners() {
  cat /proc/net/tcp* | awk -v port="$(printf %04X "$1")" '$4 == "0A" && $2 ~ ":" port "$" { print $2 }'
}
port=$((20000 + RANDOM % 10000))
while [[ -n $(listeners $port)$(listeners $((port + 1))) ]]; do ((port += 2)); done

host=$(uname -n)
cat >"$SLURM_CONF" <<END
ClusterName=test
SlurmctldHost=${host%%.*}($address)
SlurmctldPort=$port
SlurmdPort=$((port + 1))
CommunicationParameters=NoCtldInAddrAny,NoInAddrAny
SlurmUser=$(id -un)
SlurmdUser=$(id -un)
AuthType=auth/munge
AuthInfo=socket=$home/munge.socket,cred_expire=5
StateSaveLocation=$home/state
SlurmdSpoolDir=$home/spool
SlurmctldPidFile=$home/slurmctld.pid
SlurmdPidFile=$home/slurmd.pid
MailProg=/bin/true
MpiDefault=none
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU
SlurmdParameters=config_overrides
SchedulerParameters=sched_interval=1,batch_sched_delay=0,sched_min_interval=0
NodeName=node NodeHostname=${host%%.*} NodeAddr=$address CPUs=4
PartitionName=all Nodes=node Default=YES State=UP
END

(umask 077 && head -c 128 /dev/urandom >"$home/munge.key")
munged --foreground --socket="$home/munge.socket" --key-file="$home/munge.key" --pid-file="$home/munge.pid" \
  --seed-file="$home/munge.seed" &>"$home/munged.log" &
daemons+=($!)
await test -S "$home/munge.socket"
slurmctld -D &>"$home/slurmctld.log" &
daemons+=($!)
is_listening() { [[ -n $(listeners "$1") ]]; }
await is_listening $port
slurmd -D -N node &>"$home/slurmd.log" &
daemons+=($!)
await node_is_idle
if { listeners $port && listeners $((port + 1)); } | grep -qv '^......7F:'; then
  echo "Slurm listens beyond loopback." >&2
  exit 1
fi

"$@"
