#!/usr/bin/env bash
# `whittle run --slurm` against a real one-node Slurm on loopback, which this starts and stops. Usage: BUILD_DIR
set -euo pipefail
build=$(realpath "$1")
PATH=$build/bin:$PATH:/usr/sbin

skip() {
    echo "Skipped: $1"
    exit 77
}
((EUID == 0)) || skip "slurmd runs jobs only as root"
for tool in munged slurmctld slurmd sbatch jq; do
    command -v $tool >/dev/null || skip "$tool is not installed"
done

work=$(mktemp -d)
chmod 755 "$work"
cd "$work"
# Nothing here may reach a cluster that the caller has set up.
unset "${!SLURM_@}" "${!SBATCH_@}" "${!SQUEUE_@}" "${!SCANCEL_@}"
export SLURM_CONF=$work/slurm.conf

queueIsEmpty() { [[ -z $(squeue --noheader) ]]; }
finish() {
    local status=$? started
    ((status == 0)) || tail -n 20 ./*.log ./*.txt whittle-slurm-*/*.log || true
    rm -f hold
    if [[ -n ${ready:-} ]]; then
        scancel --partition=main || true
        eventually queueIsEmpty || true
    fi
    mapfile -t started < <(jobs -p)
    kill "${started[@]}" 2>/dev/null || true
    wait
    rm -rf "$work"
}
trap finish EXIT

eventually() {
    for _ in {1..600}; do
        "$@" && return
        sleep 0.2
    done
    echo "Never came true: $*" >&2
    return 1
}

freePort() {
    local port
    while port=$((20000 + RANDOM % 10000)) && grep -qsi ":$(printf %04X $port) " /proc/net/tcp /proc/net/tcp6; do :; done
    echo $port
}

mkdir state spool
(umask 077 && head -c 128 /dev/urandom >munge.key)
cat >slurm.conf <<CONF
ClusterName=whittle
SlurmctldHost=localhost(127.0.0.1)
SlurmctldPort=$(freePort)
SlurmdPort=$(freePort)
CommunicationParameters=NoCtldInAddrAny,NoInAddrAny
AuthInfo=socket=$work/munge.socket
SlurmUser=root
StateSaveLocation=$work/state
SlurmdSpoolDir=$work/spool
SlurmctldPidFile=$work/slurmctld.pid
SlurmdPidFile=$work/slurmd.pid
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
MpiDefault=none
MailProg=/bin/true
SlurmdParameters=config_overrides
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU
SchedulerParameters=batch_sched_delay=0
MaxArraySize=10
NodeName=localhost NodeAddr=127.0.0.1 CPUs=3
PartitionName=main Nodes=localhost Default=YES State=UP MaxTime=60
CONF
munged -F -f --key-file munge.key --socket "$work/munge.socket" --pid-file munge.pid --seed-file munge.seed &>munged.log &
eventually test -S munge.socket
slurmctld -D &>slurmctld.log &
slurmd -D -N localhost &>slurmd.log &
nodeIsIdle() { [[ $(sinfo --noheader --format=%T 2>/dev/null) == idle ]]; }
eventually nodeIsIdle
ready=1

call=(whittle run "$build/tests/plugins/mixed.so" --seed 5 --runs 300 --step-timeout 800)
misleading=(env SQUEUE_PARTITION=other SQUEUE_STATES=PENDING SQUEUE_USERS=nobody SCANCEL_PARTITION=other
    SCANCEL_STATE=SUSPENDED SCANCEL_INTERACTIVE=1 SBATCH_WAIT=1 SBATCH_INPUT=/nowhere/in SBATCH_ERROR=/nowhere/errors)
threeAreRunning() { [[ $(squeue --noheader --states=RUNNING | wc -l) == 3 && -e running ]]; }
counts() { jq --sort-keys '.tests[] | {name, status, runs, commands, coverage} | del(.coverage.commands[].timedNanoseconds)' "$1"; }
expectStatus() {
    local status=0
    "${@:2}" || status=$?
    ((status == $1))
}

echo "A shard that is killed is resubmitted, and the result is that of one run"
touch hold
"${misleading[@]}" "${call[@]}" --test passes --test waits --slurm 3 --report merged.json &>lost.txt &
whittle=$!
eventually threeAreRunning
scancel --signal=KILL --full "$(squeue --noheader --array --format=%i | grep '_2$')"
eventually grep -q 'Shard 2 was lost' lost.txt
rm hold
wait $whittle
[[ $(grep -c 'was lost' lost.txt) == 1 ]]
"${call[@]}" --test passes --test waits --report single.json >/dev/null
counts merged.json >merged.txt
counts single.json | diff merged.txt -

echo "A failure that every shard finds is reported and saved once"
expectStatus 1 "${call[@]}" --test 'two bugs' --weight up=0 --slurm 3 &>failed.txt
[[ $(grep -c Replay: failed.txt) == 1 ]]
expectStatus 1 whittle replay .whittle/*.json &>replayed.txt

echo "Ctrl-C cancels the shards and reports what they had done"
rm running
touch hold
"${misleading[@]}" "${call[@]}" --test passes --test waits --slurm 5 --report stopped.json &>stopped.txt &
whittle=$!
eventually threeAreRunning
kill -INT $whittle
expectStatus 130 wait $whittle
eventually queueIsEmpty
jq --exit-status 'any(.tests[]; .status == "stopped")' stopped.json >/dev/null

echo "A test program is sharded as a plugin is"
expectStatus 1 whittle run "$build/tests/plugins/in_program" --test notes --seed 5 --slurm 2 --no-saved &>program.txt
grep -qF 'write(count=7)' program.txt

echo "What Slurm refuses is an error in its words"
expectStatus 2 "${call[@]}" --slurm 2 --sbatch=--partition=nowhere &>refused.txt
grep -qi 'invalid partition' refused.txt

echo "Too many shards is an error that names the limit"
expectStatus 2 "${call[@]}" --slurm 10 &>many.txt
grep -q 'MaxArraySize is 10, which allows at most 9 shards' many.txt

echo "The working directory's name is not read as a pattern"
mkdir '100%a %j\x'
(cd '100%a %j\x' && "${call[@]}" --test passes --slurm 2 --sbatch=--chdir=/ &>../pattern.txt)

echo "A job that cannot start shows its reason, and is cancelled even if Whittle is killed"
mkdir killed
(cd killed && exec "${misleading[@]}" "${call[@]}" --slurm 2 --sbatch=--time=120 &>../killed.txt) &
whittle=$!
eventually grep -qs PartitionTimeLimit killed.txt
kill -KILL $whittle
eventually queueIsEmpty

echo "No folder of shards is left"
expectStatus 1 compgen -G 'whittle-slurm-*'
