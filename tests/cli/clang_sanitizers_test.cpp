// Clang links a sanitizer's runtime into a program, and leaves it out of a shared library.
#include "cli/shell.hpp"
#include "support/text.hpp"

#include <QTest>

using namespace whittle::testing;

class ClangSanitizersTest : public QObject {
    Q_OBJECT

    std::optional<Shell> shell;
    Outcome last;

private slots:
    void initTestCase()
    {
        shell.emplace();
        if (shell->run("command -v clang++").status != 0)
            QSKIP("clang++ is not installed.");
        RUN(0, R"(for sanitizer in address thread; do
                clang++ -shared -fPIC -fsanitize=$sanitizer "$SOURCE/tests/cli/plugins/overrun.cpp" -o $sanitizer.so \
                    -Wl,--whole-archive "$BUILD/lib/libcalls-library.a" -Wl,--no-whole-archive || exit
            done)");
    }

    void aPlainWorkerGetsTheRuntime()
    {
        RUN(1, "whittle run address.so --seed 1 --max-commands 5 --no-saved");
        VERIFY_HAS(last.output, "AddressSanitizer: heap-buffer-overflow");
    }

    // A project that fetches Whittle and builds everything with the sanitizer has such a worker.
    void aWorkerWithItsOwnRuntimeGetsNoSecond()
    {
        RUN(1, R"(clang++ -std=c++20 -fsanitize=address -I "$SOURCE/engine" -I "$SOURCE/engine/include" -o worker \
                "$SOURCE"/app/worker/*.cpp "$BUILD"/lib/libwhittle-{spec,engine}.a -lyaml-cpp || exit 99
            WHITTLE_WORKER=./worker whittle run address.so --seed 1 --max-commands 5 --no-saved)");
        VERIFY_HAS(last.output, "AddressSanitizer: heap-buffer-overflow");
        VERIFY_HAS(last.output, "Stack:\n    readElement");
    }

    void aRuntimeThatCannotBePreloadedIsNamed()
    {
        for (const std::string option : {"", " --in-process"}) {
            last = shell->run("whittle list thread.so" + option);
            if (last.status == 0)
                QSKIP("This clang's runtime can be preloaded.");
            QCOMPARE(last.status, 2);
            VERIFY_HAS(last.errors, "libclang_rt.tsan");
            VERIFY_HAS(last.errors, "such as g++");
        }
    }
};

QTEST_APPLESS_MAIN(ClangSanitizersTest)
#include "clang_sanitizers_test.moc"
