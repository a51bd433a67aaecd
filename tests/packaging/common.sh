# shellcheck shell=bash
# Each test takes the source and the build folder, and works in a temporary one.
set -euo pipefail
# shellcheck disable=SC2034
source=$1 build=$2
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
trap 'echo "Failed at line $LINENO: $BASH_COMMAND"; tail -n 60 "$work/output.txt"' ERR
cd "$work"
unset WHITTLE_WORKER WHITTLE_PLUGIN

# Runs a command, keeps what it printed, and demands its exit status.
expect() {
    local status=0
    "${@:2}" &>output.txt || status=$?
    ((status == $1))
}

printed() { grep -qF -- "$1" output.txt; }

# Builds and tests project/, which gets Whittle as the CMake arguments say.
checkProject() {
    cp -r "$source/tests/packaging/project" "my project"
    expect 0 cmake -S "my project" -B "my build" -G Ninja -DCMAKE_DISABLE_FIND_PACKAGE_Qt6=ON "$@" &&
        expect 0 cmake --build "my build" -j "$(nproc)" &&
        expect 8 ctest --test-dir "my build" --output-on-failure &&
        printed "1 tests failed out of 4" &&
        printed "dial.over; \"90\" (Failed)" &&
        printed "raise()"
}
