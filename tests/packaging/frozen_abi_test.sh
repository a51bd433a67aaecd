#!/usr/bin/env bash
# A plugin in C, built against the interface as each release froze it, still loads, fails, shrinks and replays.
# shellcheck source=tests/packaging/common.sh
. "$(dirname "$0")/common.sh"

for release in "$source"/tests/packaging/fixtures/abi-*; do
    expect 0 cc -std=c11 -pedantic -Wall -Werror -shared -fPIC "$release/plugin.c" -o plugin.so
    expect 1 "$build/bin/whittle" run plugin.so --seed 1 --no-saved --report report.json
    printed "Shrunk, 2 steps"
    printed "add(amount=100) -> 150"
    printed "SUT:   150"
    expect 1 "$build/bin/whittle" replay report.json
    printed 'invariant "below 150": the sum is too large'
done
