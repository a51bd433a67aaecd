#!/usr/bin/env bash
# A project builds Whittle from a git URL, with no Qt, tests or examples.
# shellcheck source=tests/packaging/common.sh
. "$(dirname "$0")/common.sh"

# The files as they are now, whether or not they are committed.
git init -q -b main repository
cp -r "$source"/{CMakeLists.txt,app,engine,packaging,resources,tests,widgets} repository
git -C repository add .
git -C repository -c user.name=test -c user.email=test@example.org -c commit.gpgsign=false commit -q -m Snapshot

checkProject -DWHITTLE_URL="file://$work/repository"
[[ $(find "my build" -name '*.so' ! -name whittle-preload.so -o -name '*_test' -o -name whittle-explorer) == "my build/dial.so" ]]
