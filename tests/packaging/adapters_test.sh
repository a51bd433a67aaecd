#!/usr/bin/env bash
# Each framework passes a good test, and reports a bad one at the line of its check with the shrunk steps.
# shellcheck source=tests/packaging/common.sh
. "$(dirname "$0")/common.sh"

adapters=$source/tests/packaging/adapters
line=$(grep -n WHITTLE_CHECK "$adapters/dial.hpp" | cut -d: -f1)
expect 0 cmake --install "$build" --prefix "$work/prefix"
expect 0 cmake -S "$adapters" -B . -G Ninja -DCMAKE_PREFIX_PATH="$work/prefix"
expect 0 cmake --build . -j "$(nproc)"

expect 1 ./with-gtest
printed "dial.hpp:$line: Failure"
printed "2  raise()"
printed "[  PASSED  ] 1 test"

expect 1 ./with-catch2
printed "dial.hpp:$line: FAILED"
printed "2  raise()"
printed "1 passed | 1 failed"

expect 1 ./with-qtest
printed "dial.hpp($line)]"
printed "2  raise()"
printed "3 passed, 1 failed"
