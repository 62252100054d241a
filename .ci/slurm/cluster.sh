#!/bin/bash
# A one-node Slurm on loopback for the tests, as root and without systemd. It needs slurm-wlm, munge and iproute2.
#   eval "$(.ci/slurm/cluster.sh start)"; npm run test:slow; .ci/slurm/cluster.sh stop
set -euo pipefail
PATH=$PATH:/usr/sbin:/sbin
# munged refuses a folder that others may write to, or may not enter.
umask 022
HERE=$(cd "$(dirname "$0")" && pwd); DIR=${NUMPRESS_SLURM_DIR:-/var/tmp/numpress-slurm}; HOST=$(hostname -s)
export SLURM_CONF=$DIR/slurm.conf
conf() {
  mkdir -p "$DIR/state" "$DIR/spool"
  sed "s|@DIR@|$DIR|g; s|@HOST@|$HOST|g; s|@CPUS@|$(nproc)|g" "$HERE/slurm.conf" > "$SLURM_CONF"
}
stop() {
  for d in slurmd slurmctld munged; do
    pid=$(cat "$DIR/$d.pid" 2>/dev/null) || continue
    [ "$(cat "/proc/$pid/comm" 2>/dev/null)" = $d ] || continue
    kill "$pid"
    for _ in $(seq 100); do grep -qs '^State:.[^Z]' "/proc/$pid/status" || break; sleep 0.1; done
  done
}
case ${1:-} in
start)
  [ "$(grep -w -- "$HOST" /etc/hosts | awk '!/^#/{print $1}' | sort -u)" = 127.0.0.1 ] ||
    { echo "$HOST must map to 127.0.0.1 only in /etc/hosts" >&2; exit 1; }
  conf
  [ -f "$DIR/munge.key" ] || mungekey --create --keyfile "$DIR/munge.key"
  munged --key-file "$DIR/munge.key" --socket "$DIR/munge.sock" --pid-file "$DIR/munged.pid" \
    --log-file "$DIR/munged.log" --seed-file "$DIR/munged.seed"
  slurmctld -c; slurmd -c
  for _ in $(seq 600); do [ "$(sinfo -h -o %t 2>/dev/null)" = idle ] && break; sleep 0.2; done
  if ss -Hltn '( sport = :16817 or sport = :16818 )' | awk '{print $4}' | grep -v '^127\.0\.0\.1:'; then
    echo "not on loopback" >&2; stop; exit 1; fi
  [ "$(sinfo -h -o %t)" = idle ] || { echo "node not idle; see $DIR/*.log" >&2; stop; exit 1; }
  echo "export NUMPRESS_SLURM_DIR=$DIR SLURM_CONF=$SLURM_CONF" ;;
stop) [ -f "$SLURM_CONF" ] || exit 0
  scancel --user=root 2>/dev/null || true
  for _ in $(seq 50); do [ -z "$(squeue -h 2>/dev/null)" ] && break; sleep 0.2; done; stop ;;
*) echo "usage: $0 start|stop" >&2; exit 2 ;;
esac
