#!/usr/bin/env bash
# The Debian package passes lintian, holds all its parts, and works where it is unpacked.
# shellcheck source=tests/packaging/common.sh
. "$(dirname "$0")/common.sh"

expect 0 cpack --config "$build/CPackConfig.cmake" -B "$work"
expect 0 lintian --fail-on error whittle_*.deb
expect 0 dpkg-deb --field whittle_*.deb Depends
for library in libqscintilla2-qt6 libqt6charts6 libqt6svg6 libsqlite3-0 qt6-qpa-plugins; do
    printed $library
done
expect 0 dpkg-deb --field whittle_*.deb Recommends
printed gdb

dpkg-deb --extract whittle_*.deb root
expect 0 ls root/usr/share/{man/man1/whittle{,-explorer}.1.gz,bash-completion/completions/whittle} \
    root/usr/share/icons/hicolor/scalable/apps/whittle.svg root/usr/share/doc/whittle/examples/stack.cpp
expect 0 desktop-file-validate root/usr/share/applications/*.desktop
expect 0 appstreamcli validate --no-net root/usr/share/metainfo/*.xml

expect 1 root/usr/bin/whittle run root/usr/lib/whittle/examples/stack.so --report report.json
printed "items_: "
expect 0 root/usr/bin/whittle export report.json --as cpp --output regression.cpp
expect 0 g++ -std=c++20 -I root/usr/include regression.cpp "$(find root -name libwhittle-engine.a)"
PATH=$work/root/usr/bin:$PATH expect 1 ./a.out
printed "clear() -> 2"

expect 1 root/usr/bin/whittle run root/usr/lib/whittle/examples/libxml2.so --seed 1
printed "was made to fail"
read -ra flags < <(root/usr/bin/whittle flags coverage threads)
expect 0 g++ -std=c++20 -shared -fPIC -I root/usr/include "$source/tests/cli/plugins/gate.cpp" -o gate.so "${flags[@]}"
expect 1 root/usr/bin/whittle run gate.so --test guard --seed 1 --runs 1000000
printed "gate.cpp:"
expect 1 root/usr/bin/whittle run gate.so --test race --threads 2 --seed 1 --runs 200
printed "These race"
expect 0 root/usr/bin/whittle-explorer -platform offscreen --version
