#!/usr/bin/env bash
# Stands in for sbatch, squeue, scancel and scontrol as their manual pages describe them, by the name it is called by.
# Each task is a file $MOCK/tasks/CLUSTER.JOB.INDEX, which holds its state and reason. A task runs inside sbatch.
# The file $MOCK/plan.N, if there is one, has shell code that runs first in the Nth call of sbatch. It may set:
#   states[INDEX]  the state in which that task stays, without running
#   answer         the command with which sbatch answers
set -euo pipefail
shopt -s nullglob

declare -A option=()
operands=()
for word; do
    case $word in
    --*=*) name=${word%%=*} && option[${name#--}]=${word#*=} ;;
    -M?*) option[clusters]=${word#-M} ;;
    -*) option[${word#--}]=1 ;;
    *) operands+=("$word") ;;
    esac
done
clusters=${option[clusters]:-${SLURM_CLUSTERS:-}}

# Prints the path that a filename pattern stands for. A backslash turns the replacements off, and is dropped.
expand() {
    local path=$1
    [[ $path == /* ]] || path=${option[chdir]:-$PWD}/$path
    if [[ $path == *\\* ]]; then
        echo "${path//\\/}"
    else
        sed -E "s/%%/\n/g; s/%[0-9]*a/$2/g; s/%[0-9]*[AJjNnstux]/other/g; s/\n/%/g" <<<"$path"
    fi
}

runTask() (
    local script output
    script=$(realpath "${operands[0]}")
    output=$(expand "${option[output]}" "$1")
    cd "${option[chdir]:-.}" &&
        SLURM_ARRAY_TASK_ID=$1 bash "$script" <"${SBATCH_INPUT:-/dev/null}" >>"$output" 2>>"${SBATCH_ERROR:-$output}"
)

refuse() {
    echo "sbatch: error: $1" >&2
    exit 1
}

mock_sbatch() {
    local job index states=() answer=: cluster first=${option[array]%-*} last=${option[array]#*-}
    clusters=${option[clusters]:-${SBATCH_CLUSTERS:-$clusters}}
    cluster=${clusters##*,}
    echo "${option[array]}" >>"$MOCK/submitted"
    job=$(wc -l <"$MOCK/submitted")
    [[ ! -v SBATCH_WAIT ]] || refuse "this would wait for the job"
    ((last < 10)) || refuse "Invalid job array specification"
    # shellcheck disable=SC1090
    [[ ! -e $MOCK/plan.$job ]] || . "$MOCK/plan.$job"
    echo "${option[job-name]}" >"$MOCK/name"
    for ((index = first; index <= last; ++index)); do
        if [[ ! -v states[index] ]]; then
            runTask $index && states[index]="COMPLETED None" || states[index]="FAILED NonZeroExitCode"
        fi
        echo "${states[index]}" >"$MOCK/tasks/${cluster:-home}.$job.$index"
    done
    eval "$answer"
    echo "$job${cluster:+;$cluster}"
}

mock_squeue() {
    local task state reason
    echo >>"$MOCK/polls"
    [[ -z $clusters ]] || echo "CLUSTER: $clusters"
    # The tests set each filter to something that no task matches.
    [[ -z ${!SQUEUE_*} && ${option[name]} == "$(<"$MOCK/name")" ]] || return 0
    for task in "$MOCK/tasks/${clusters:-home}".*; do
        read -r state reason <"$task"
        [[ ${option[states]:-} == all || $state =~ ^(PENDING|RUNNING|COMPLETING)$ ]] || continue
        sed "s/%K/${task##*.}/; s/%T/$state/; s/%r/$reason/" <<<"${option[format]}"
    done
}

mock_scancel() {
    local job task
    [[ ! -e $MOCK/scancel-fails ]] || return 1
    [[ -z ${!SCANCEL_*} ]] || return 0
    for task in "$MOCK/tasks/${clusters:-home}".*; do
        job=${task%.*}
        if [[ " ${operands[*]} " == *" ${job##*.} "* || ${option[name]:-} == "$(<"$MOCK/name")" ]]; then
            grep -qE '^(COMPLETED|FAILED)' "$task" || echo "CANCELLED None" >"$task"
        fi
    done
}

mock_scontrol() {
    printf '%s\n' "MaxArraySize            = 10" "SchedulerParameters     = ${MOCK_SCHEDULER:-(null)}"
}

"mock_${0##*/}"
