#!/usr/bin/env bash
# Starts or stops a real two-node Slurm cluster that listens on loopback only.
# Needs root and Debian's slurmctld, slurmd, slurm-client and munge.
#
#   eval "$(slurm.sh start DIR)"    # exports SLURM_CONF
#   slurm.sh stop DIR
set -euo pipefail
action=${1:?usage: slurm.sh start|stop DIR}
dir=$(realpath -m "${2:?usage: slurm.sh start|stop DIR}")
export SLURM_CONF=$dir/slurm.conf

start() {
  mkdir -p "$dir"/{state,node1,node2}
  chmod 755 "$dir"
  [[ -f $dir/munge.key ]] || (umask 077 && head -c 128 /dev/urandom >"$dir/munge.key")
  cat >"$SLURM_CONF" <<CONF
ClusterName=local
SlurmctldHost=$(hostname -s)(127.0.0.1)
SlurmctldPort=16817
CommunicationParameters=NoInAddrAny,NoCtldInAddrAny
SlurmUser=root
AuthInfo=socket=$dir/munge.sock
StateSaveLocation=$dir/state
SlurmdSpoolDir=$dir/%n
SlurmctldPidFile=$dir/slurmctld.pid
SlurmdPidFile=$dir/%n.pid
SlurmctldLogFile=$dir/slurmctld.log
SlurmdLogFile=$dir/%n.log
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
MpiDefault=none
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU_Memory
SlurmdParameters=config_overrides
SchedulerParameters=sched_interval=1,batch_sched_delay=0
MaxArraySize=6
ReturnToService=2
NodeName=node1 NodeHostname=$(hostname -s) NodeAddr=127.0.0.1 Port=16818 CPUs=2 RealMemory=8000
NodeName=node2 NodeHostname=$(hostname -s) NodeAddr=127.0.0.1 Port=16819 CPUs=2 RealMemory=8000
PartitionName=main Nodes=node[1-2] Default=YES State=UP
CONF
  munged --force --socket="$dir/munge.sock" --key-file="$dir/munge.key" \
    --pid-file="$dir/munged.pid" --log-file="$dir/munged.log" --seed-file="$dir/munged.seed" >&2
  slurmctld -c >&2
  slurmd -N node1 >&2
  slurmd -N node2 >&2
  for _ in $(seq 60); do
    if [[ $(sinfo -h -t idle -o %D 2>/dev/null) == 2 ]]; then
      echo "export SLURM_CONF=$SLURM_CONF"
      return
    fi
    sleep 0.5
  done
  echo "the cluster did not come up: see the logs in $dir" >&2
  return 1
}

# end DAEMON waits until it is gone, since a daemon writes its state to the folder as it ends.
end() {
  local pid
  pid=$(cat "$dir/$1.pid" 2>/dev/null) && kill "$pid" 2>/dev/null || return 0
  timeout 30 tail --pid="$pid" --sleep-interval=0.1 -f /dev/null || kill -KILL "$pid" 2>/dev/null || true
}

stop() {
  [[ -f $SLURM_CONF ]] || return 0
  timeout 10 scancel --partition=main 2>/dev/null || true
  for _ in $(seq 60); do
    [[ -n $(timeout 10 squeue -h 2>/dev/null) ]] || break
    sleep 0.5
  done
  for daemon in node1 node2 slurmctld munged; do end "$daemon"; done
}

case $action in
  start | stop) "$action" ;;
  *) echo "usage: slurm.sh start|stop DIR" >&2 && exit 2 ;;
esac
