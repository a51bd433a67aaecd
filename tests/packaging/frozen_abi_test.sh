#!/usr/bin/env bash
# Plugins in C, built against the interfaces as each release froze them, still load, fail, shrink and replay.
# shellcheck source=tests/packaging/common.sh
. "$(dirname "$0")/common.sh"

for release in "$source"/tests/packaging/fixtures/abi-*; do
    # The sources of the first release serve a later one that has none of its own.
    cp "$source"/tests/packaging/fixtures/abi-1/* .
    cp "$release"/* .
    expect 0 cc -std=c11 -pedantic -Wall -Werror -shared -fPIC plugin.c -o plugin.so
    expect 1 "$build/bin/whittle" run plugin.so --seed 1 --no-saved --report report.json
    printed "Shrunk, 2 steps"
    printed "add(amount=100) -> 150"
    printed "SUT:   150"
    expect 1 "$build/bin/whittle" replay report.json
    printed 'invariant "below 150": the sum is too large'

    expect 0 cc -std=c11 -pedantic -Wall -Werror -shared -fPIC bindings.c -o bindings.so
    expect 1 "$build/bin/whittle" verify spec.yaml --plugin bindings.so --properties --seed 1 --no-saved
    printed "amounts = [51, 100]"
    printed "expected 151, got 150"
done
