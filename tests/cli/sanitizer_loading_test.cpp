// A sanitizer's runtime is loaded wherever a plugin needs it.
#include "cli/shell.hpp"
#include "support/text.hpp"

#include <QTest>

using namespace whittle::testing;

class SanitizerLoadingTest : public QObject {
    Q_OBJECT

    std::optional<Shell> shell;
    Outcome last;

private slots:
    void initTestCase()
    {
        shell.emplace();
        RUN(1,
            R"(cp "$PLUGINS"/with-?san.so . && whittle run with-asan.so --test dangling --seed 1 --max-commands 8 --report r.json)");
    }

    void aSanitizedPluginRunsInProcess()
    {
        RUN(0, "whittle list with-asan.so --in-process");
        RUN(0, "whittle run with-tsan.so --test guarded --runs 5 --in-process");
        RUN(1, "whittle run with-asan.so --test check --runs 20 --in-process");
        for (const std::string command : {"whittle replay r.json --in-process", "whittle shrink r.json --in-process",
                                          "whittle replay r.json --break-at 3",
                                          "cat r.json | whittle replay - --plugin with-asan.so --in-process"}) {
            RUN(134, command + "; exit $?");
            VERIFY_HAS(last.errors, "heap-use-after-free");
        }
        RUN(134, "whittle run with-asan.so --test overflow --runs 20 --in-process; exit $?");
        RUN(2, "cat r.json | whittle replay - --in-process");
        VERIFY_HAS(last.errors, "needs --plugin");
    }

    // These are the commands that the explorer gives to gdb.
    void aDebuggerStopsAtTheStepAndThenAtTheReport()
    {
        if (shell->run("command -v gdb").status != 0)
            QSKIP("gdb is not installed.");
        RUN(0, R"(line=$(grep -n 'command("peek")' "$SOURCE/tests/process/plugins/sanitized.cpp" | cut -d: -f1)
            gdb -nx -batch -ex run -ex "tbreak -source sanitized.cpp -line $line" -ex continue -ex continue \
                --args whittle replay r.json --plugin with-asan.so --break-at 3 2>&1)");
        for (const char* part : {"Stopped before step 3", "Temporary breakpoint 1", "heap-use-after-free", "SIGABRT"})
            VERIFY_HAS(last.output, part);
    }

    void aPlainPluginMayLinkASanitizedLibraryIndirectly()
    {
        RUN(1, R"(mkdir 'my libs' &&
            compile -shared -fPIC -fsanitize=address "$SOURCE/tests/cli/plugins/overrun.cpp" -o 'my libs/libinner.so' &&
            compile -shared -x c++ /dev/null -Wl,--no-as-needed,-rpath,'$ORIGIN' -L 'my libs' -linner -o 'my libs/libouter.so' &&
            compile -shared -Wl,--whole-archive "$BUILD/lib/libcalls-library.a" -Wl,--no-whole-archive \
                -Wl,--no-as-needed,-rpath,'$ORIGIN/my libs' -L 'my libs' -louter -o plain.so || exit 99
            whittle run plain.so --seed 1 --max-commands 5)");
        VERIFY_HAS(last.output, "AddressSanitizer: heap-buffer-overflow");
        VERIFY_HAS(last.output, "Shrunk, 3 steps");
    }
};

QTEST_APPLESS_MAIN(SanitizerLoadingTest)
#include "sanitizer_loading_test.moc"
