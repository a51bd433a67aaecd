#!/usr/bin/env bash
# An install still works once it is moved, and a project finds it with find_package.
# shellcheck source=tests/packaging/common.sh
. "$(dirname "$0")/common.sh"

expect 0 cmake --install "$build" --prefix "$work/first"
mv first "moved here"
prefix="$work/moved here"
expect 1 grep -rF -e "$source" -e "$work/first" "$prefix"/lib*/cmake "$prefix/include"

expect 1 "$prefix/bin/whittle" run "$prefix/lib/whittle/examples/stack.so"
printed "clear() -> 2"
checkProject -DCMAKE_PREFIX_PATH="$prefix"

# A plugin that cannot load fails a test, and does not just lose its tests.
echo broken >"my build/dial.so"
expect 8 ctest --test-dir "my build" -R dial
printed "cannot be listed"
