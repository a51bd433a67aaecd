#include "core/display/stack_text.hpp"
#include "process/symbols.hpp"

#include <QTest>

#include <dlfcn.h>
#include <sqlite3.h>

using namespace whittle::engine;

namespace {

template <class Function>
StackFrame frameIn(Function* function, std::uint64_t bytesIn)
{
    Dl_info place{};
    dladdr(reinterpret_cast<void*>(function), &place);
    const auto offset = reinterpret_cast<std::uintptr_t>(function) - reinterpret_cast<std::uintptr_t>(place.dli_fbase);
    return {.function = {}, .place = {}, .module = place.dli_fname, .offset = offset + bytesIn};
}

Violation crashAt(const StackFrame& frame, const std::string& command)
{
    Violation violation;
    violation.kind = ViolationKind::Crash;
    violation.where = command;
    violation.stack = {frame};
    locateOrigin(violation);
    return violation;
}

StackFrame frameAt(const std::string& function, const std::string& file)
{
    return {.function = function, .place = {file, 7}, .module = "/work/test.so"};
}

} // namespace

class StacksTest : public QObject {
    Q_OBJECT

private slots:
    // Debian's SQLite is stripped, and the functions of its file system are static.
    void aFrameWithNoSymbolGivesItsLibraryAndOffset()
    {
        const StackFrame hidden = symbolise({frameIn(sqlite3_vfs_find(nullptr)->xOpen, 4)}).at(0);
        if (!hidden.place.file.empty())
            QSKIP("SQLite's debug information is installed.");
        QCOMPARE(hidden.function, "");
        QCOMPARE(stackFrameText(hidden), "libsqlite3.so.0+0x" + QString::number(hidden.offset, 16).toStdString());
        QCOMPARE(symbolise({frameIn(sqlite3_exec, 4)}).at(0).function, "sqlite3_exec");
    }

    void functionsWithNoSymbolAreStillToldApart()
    {
        const sqlite3_vfs& system = *sqlite3_vfs_find(nullptr);
        if (!crashAt(frameIn(system.xOpen, 4), "a").place.file.empty())
            QSKIP("SQLite's debug information is installed.");
        QVERIFY(sameFailure(crashAt(frameIn(system.xOpen, 4), "a"), crashAt(frameIn(system.xOpen, 40), "b")));
        QVERIFY(!sameFailure(crashAt(frameIn(system.xOpen, 4), "a"), crashAt(frameIn(system.xDelete, 4), "b")));
    }

    void namesReadPlainly()
    {
        for (const auto& [name, plain] : std::initializer_list<std::pair<const char*, const char*>>{
                 {"add(whittle::Suite&)::{lambda(int&)#2}::operator()(int&) const", "lambda in add"},
                 {"(anonymous namespace)::add(int)::$_3::operator()(int&) const", "lambda in add"},
                 {"auto Tree::walk() const::{lambda(auto:1&)#1}::operator()<int>(int&) const", "lambda in Tree::walk"},
                 {"operator()", "lambda"},
                 {"void each<int>(add()::{lambda()#1}&)", "void each<...>(add()::{lambda()#1}&)"},
                 {"Less::operator()(int, int) const", "Less::operator()(int, int) const"},
                 {"Tree::name[abi:cxx11]() [clone .cold]", "Tree::name()"}})
            QCOMPARE(functionText(frameAt(name, "a.cpp")), plain);
    }

    void onlyTheUsersFramesStayUnfolded()
    {
        const StackFrame abort{.function = "abort", .place = {}, .module = "/lib/libc.so.6", .offset = 0x2a};
        const std::vector<std::string> lines =
            stackLines({abort, frameAt("at", "/usr/include/c++/12/array"), frameAt("get", "/work/cache.hpp"),
                        frameAt("call", "/usr/include/whittle/sdk/callbacks.hpp")});
        QCOMPARE(lines, (std::vector<std::string>{"(2 frames of Whittle or the standard library)", "get at cache.hpp:7",
                                                  "(1 frame of Whittle or the standard library)"}));
        QCOMPARE(stackLines({abort}), std::vector<std::string>{"abort at libc.so.6+0x2a"});
    }
};

QTEST_APPLESS_MAIN(StacksTest)
#include "stacks_test.moc"
