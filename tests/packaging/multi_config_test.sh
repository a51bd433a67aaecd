#!/usr/bin/env bash
# With a multi-config generator, no choice of `ctest -C` stops a project's other tests.
# shellcheck source=tests/packaging/common.sh
. "$(dirname "$0")/common.sh"

# The plugin and the program are imported, so that nothing has to be compiled.
cat >CMakeLists.txt <<CMAKE
cmake_minimum_required(VERSION 3.25)
project(Several NONE)
enable_testing()
include("$source/packaging/cmake/WhittlePlugin.cmake")
add_executable(whittle::cli IMPORTED)
set_target_properties(whittle::cli PROPERTIES IMPORTED_LOCATION "$build/bin/whittle")
add_library(mixed MODULE IMPORTED)
set_target_properties(mixed PROPERTIES IMPORTED_LOCATION "$build/tests/plugins/mixed.so")
whittle_discover_tests(mixed ARGS --runs 5 --no-saved --report \$<CONFIG>.json PROPERTIES LABELS stateful)
whittle_discover_tests(mixed PREFIX plain. ARGS --runs 5 --no-saved)
add_test(other true)
CMAKE
expect 0 cmake -B "my build" -G "Ninja Multi-Config" "-DCMAKE_CONFIGURATION_TYPES=Debug;Release;My+Own"
export FIXED=1

for configuration in Release release DEBUG my+own; do
    expect 0 ctest --test-dir "my build" -C $configuration -R 'passes|other|configuration'
    printed "0 tests failed out of 3"
done
expect 0 ls "my build"/{Release,Debug,My+Own}.json

expect 8 ctest --test-dir "my build"
printed "2 tests failed out of 3"
printed "mixed.needs a configuration (Not Run)"
printed 'Missing "-C <config>"'

expect 8 ctest --test-dir "my build" -C Other
printed "2 tests failed out of 3"
printed 'not available in configuration "Other"'

# Choosing the tests by their label does not pass by running none.
expect 8 ctest --test-dir "my build" -L stateful
printed "1 tests failed out of 1"
