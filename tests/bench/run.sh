#!/usr/bin/env bash
# Builds and runs the benchmarks named, or all. They want a machine that is otherwise idle.
set -euo pipefail
cd "$(dirname "$0")/../.."

names=("$@")
all=(engine guided mutants concurrency scheduling faults systems explorer spec compile)
((${#names[@]})) || names=("${all[@]}")
build() { cmake --build build --target "$@" >&2; }

for name in "${names[@]}"; do
    printf '\n## %s\n\n' "$name"
    case $name in
    engine)
        build bench-finding bench-rapidcheck bench-speed
        tests/bench/fast-check/prepare.sh build/bench/fast-check
        {
            build/bin/bench-finding build/tests/plugins/machines.so
            build/bin/bench-rapidcheck
            build/bin/bench-speed build/tests/plugins/speed.so
            node build/bench/fast-check/out/main.js
        } | tee build/bench/engine.tsv | python3 tests/bench/tables.py
        ;;
    concurrency)
        build bench-concurrency
        build/bin/bench-concurrency build/examples
        ;;
    systems)
        build bench-systems
        build/bin/bench-systems build/tests/plugins
        ;;
    explorer | spec | guided | mutants | scheduling | faults)
        build "bench-$name"
        QT_QPA_PLATFORM=offscreen "build/bin/bench-$name"
        ;;
    compile)
        tests/bench/compile/run.sh
        ;;
    *)
        echo "There is no benchmark named '$name'. There are: ${all[*]}." >&2
        exit 2
        ;;
    esac
done
