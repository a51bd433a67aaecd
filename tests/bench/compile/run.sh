#!/usr/bin/env bash
# Compiles the contract's stack test and the same test in RapidCheck, in turns, and prints the median CPU time of each.
set -euo pipefail
cd "$(dirname "$0")/../../.."

rounds=${1:-5}
TIMEFORMAT='%U %S'

# The processor seconds of one compilation to an object file. RapidCheck's own library is already built.
seconds() {
    { time "$@" -std=c++20 -fPIC -I engine/include -c -o /dev/null 2>&3; } 3>&2 2>&1 | awk '{ print $1 + $2 }'
}
median() { printf '%s\n' "$@" | sort -n | sed -n "$((($# + 1) / 2))p"; }

echo '| Compiler | Whittle, s | RapidCheck, s | Ratio |'
echo '|---|---|---|---|'
for compiler in g++ clang++; do
    for level in -O0 -O2; do
        ours=() theirs=()
        for ((round = 0; round < rounds; ++round)); do
            ours+=("$(seconds "$compiler" "$level" tests/sdk/contract/stack.cpp)")
            theirs+=("$(seconds "$compiler" "$level" tests/bench/compile/rapidcheck_stack.cpp)")
        done
        awk -v name="$compiler $level" -v ours="$(median "${ours[@]}")" -v theirs="$(median "${theirs[@]}")" \
            'BEGIN { printf "| %s | %.1f | %.1f | %.2f |\n", name, ours, theirs, ours / theirs }'
    done
done
