// LMDB, Qt's proxy model, a Redis server, and leaks under AddressSanitizer.
#include "cli/shell.hpp"
#include "support/engine.hpp"

using namespace whittle::testing;

class RealSystemsTest : public QObject {
    Q_OBJECT

    std::optional<Shell> shell;
    Outcome last;

    whittle::engine::Failure failure() const { return shell->report("report.json").tests.at(0).failures.at(0); }

private slots:
    void init() { shell.emplace(); }

    void lmdbDeletesBothValues()
    {
        RUN(1, R"(mkdir temporary && TMPDIR="$PWD/temporary" whittle run "$EXAMPLES/lmdb.so" --seed 1 --runs 1000 \
                  --shrink-time 12 --report report.json)");
        QCOMPARE(formOf(failure().shrunk),
                 R"(put(key="a", value="0") seek(entry=("a", "0")) put(key="a", value="1") deleteAtCursor())");
        QVERIFY(std::filesystem::is_empty(*shell / "temporary"));
    }

    void theProxyKeepsChildrenThatItShouldDrop()
    {
        RUN(1, R"(whittle run "$EXAMPLES/proxy-model.so" --seed 1 --runs 1000 --shrink-time 12 --report report.json)");
        QCOMPARE(formOf(failure().shrunk), R"(add(parent=0, text="a") add(parent=1, text="a") )"
                                           R"(add(parent=1, text="b") rename(item=1, text="b"))");
    }

    void redisIsStartedSeldomAndAlwaysEnded()
    {
        shell->write("redis-server", "#!/bin/sh\necho $$ >> started\nexec /usr/bin/redis-server \"$@\"\n");
        const std::string run = R"(chmod +x redis-server && rm -f started && PATH="$PWD:$PATH" whittle run )";
        const auto starts = [&] { return std::ranges::count(shell->read("started"), '\n'); };
        RUN(0, run + R"("$PLUGINS/redis-fixed.so" --jobs 2)");
        QCOMPARE(starts(), 2);
        for (const char* jobs : {"1", "2"}) {
            RUN(1,
                run + R"("$PLUGINS/redis.so" --seed 1 --no-saved --shrink-time 6 --report report.json --jobs )" + jobs);
            QCOMPARE(formOf(failure().shrunk), R"(append(key="a", text="a") get(key="a"))");
            QVERIFY2(starts() <= 4 || *jobs != '1', shell->read("started").c_str());
            RUN(1, "kill -0 $(cat started)");
        }
    }

    void aLeakFailsItsRunOnlyWhereTheTestAsks_data()
    {
        QTest::addColumn<QString>("build");
        QTest::newRow("plugin") << "-shared -fPIC";
        QTest::newRow("program") << "main.cpp";
    }

    void aLeakFailsItsRunOnlyWhereTheTestAsks()
    {
        QFETCH(QString, build);
        shell->write("main.cpp", "int main() {}\n");
        RUN(0,
            R"(compile -g -fsanitize=address -I "$SOURCE/engine/include" "$SOURCE/tests/systems/plugins/leaks.cpp" )" +
                build.toStdString() + " -o leaks");
        RUN(0, "whittle run leaks --test unasked --test tidy --runs 30");
        QVERIFY2(!has(last.output, "Leaks were not checked"), last.output.c_str());
        RUN(1, "whittle run leaks --test leaks --seed 1 --shrink-time 20 --report report.json");
        QCOMPARE(formOf(failure().shrunk), "push() push() truncate()");
        VERIFY_HAS(failure().violation.message, "memory leak: 8 byte(s) leaked in 1 allocation(s)");
        VERIFY_HAS(last.output, "List::push() at ");
        RUN(1, "whittle replay .whittle/*.json");

        RUN(0,
            R"(compile -shared -fPIC -I "$SOURCE/engine/include" "$SOURCE/tests/systems/plugins/leaks.cpp" -o plain.so)");
        RUN(2, "whittle replay .whittle/*.json --plugin plain.so");
        VERIFY_HAS(last.errors, "it is a leak, and leaks were not checked");
        RUN(0, "whittle run plain.so --test leaks --runs 1");
        VERIFY_HAS(last.output, "stale: it is a leak");
    }
};

QTEST_GUILESS_MAIN(RealSystemsTest)
#include "real_systems_test.moc"
