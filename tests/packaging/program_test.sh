#!/usr/bin/env bash
# An outside project's GoogleTest program has its tests run by CTest, and by itself. Its library cannot go into a plugin.
# shellcheck source=tests/packaging/common.sh
. "$(dirname "$0")/common.sh"

expect 0 cmake --install "$build" --prefix "$work/my prefix"
expect 0 cmake -S "$source/tests/packaging/program" -B . -G Ninja -DCMAKE_PREFIX_PATH="$work/my prefix"
expect 0 cmake --build . -j "$(nproc)"
expect 1 g++ -shared -Wl,--whole-archive libtickets.a -Wl,--no-whole-archive -o tickets.so

expect 8 ctest --output-on-failure
printed "1 tests failed out of 2"
printed "3  take()"
printed "tickets.cpp:8"
printed "{taken_: 2}"

expect 1 ./tickets_test
printed "[       OK ] Tickets.Few"
printed "tickets.cpp:8: Failure"
printed "Explore: whittle-explorer"

strip tickets_test
expect 1 "my prefix/bin/whittle" run tickets_test --test many --shrink-time 3
printed "3  take()"
