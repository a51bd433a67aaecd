// Two bugs are two failures, and one bug is one.
#include "campaign/seeds.hpp"
#include "files/documents.hpp"
#include "support/folder.hpp"

using namespace whittle::engine;
using namespace whittle::testing;

class IdentityTest : public QObject {
    Q_OBJECT

    const QStringList bothTableBugs_{"put(key=0)", "put(key=1) put(key=2) put(key=3) put(key=4)"};

private slots:
    void twoBugsInOneCommandAreToldApart_data()
    {
        QTest::addColumn<QByteArray>("test");
        QTest::addColumn<QByteArray>("plugin");
        for (const char* test : {"two throws", "one thrower", "two crashes"})
            for (const char* plugin : {"diagnoses", "diagnoses-debug"})
                QTest::addRow("%s in %s", test, plugin) << QByteArray(test) << QByteArray(plugin);
    }
    void twoBugsInOneCommandAreToldApart()
    {
        QFETCH(QByteArray, test);
        QFETCH(QByteArray, plugin);
        // Each crash costs a worker.
        const bool crashes = test == "two crashes";
        const Settings settings{.runs = crashes ? 30 : 200, .maxCommands = 10, .keepGoing = true};
        forEachSeed(
            test, settings, [&](const TestReport& report) { QCOMPARE(formsOf(report), bothTableBugs_); },
            crashes                 ? 2
            : plugin == "diagnoses" ? 20
                                    : 3,
            plugin);
    }

    void twoThrowsAreToldApartWithNoWorker()
    {
        forEachSeed(
            "two throws", {.keepGoing = true, .isolation = Isolation::InProcess},
            [&](const TestReport& report) { QCOMPARE(formsOf(report), bothTableBugs_); }, 3);
    }

    void anExceptionNamesTheLineThatThrewIt()
    {
        const Violation thrown =
            runTest(testPlugin("diagnoses-debug"), "one throw, two commands").failures.at(0).violation;
        QVERIFY(thrown.place.file.ends_with("diagnoses.cpp"));
        const QStringList lines =
            QString::fromStdString(sourceText("tests/campaign/plugins/diagnoses.cpp")).split('\n');
        QVERIFY(lines.at(thrown.place.line - 1).contains("throw std::runtime_error(message)"));
        VERIFY_HAS(thrown.stack.at(0).function, "fail");
    }

    void oneBugIsOneFailure_data()
    {
        QTest::addColumn<QString>("form");
        QTest::newRow("data in the message") << R"(put(text="aaaaa", size=0) put(text="aaaaa", size=0))";
        QTest::newRow("one throw, two commands") << "add() add() add()";
    }
    void oneBugIsOneFailure()
    {
        QFETCH(QString, form);
        forEachSeed(QTest::currentDataTag(), {.runs = 50, .keepGoing = true},
                    [&](const TestReport& report) { QCOMPARE(formsOf(report), {form}); });
    }

    void aCrashOnAnotherThreadIsOneFailureWhereverItSurfaces()
    {
        forEachSeed("late crash", {.maxCommands = 30}, [](const TestReport& report) {
            QCOMPARE(formsOf(report), {"arm()"});
            QVERIFY(!report.failures[0].recurrence.flaky());
            QVERIFY(report.failures[0].alsoFailsAs.empty());
            QVERIFY(!has(report.failures[0].hints, "precondition"));
        });
    }

    void aCaseThatFailsInVaryingWaysIsConfirmedAndShrunk()
    {
        forEachSeed("varying", {}, [](const TestReport& report) {
            QCOMPARE(formsOf(report), {"push(value=0) push(value=0) push(value=0)"});
            QVERIFY(!report.failures[0].recurrence.flaky());
        });
    }

    void oneBugThatTripsTwoChecksIsShownOnce()
    {
        forEachSeed("two checks", {.keepGoing = true}, [](const TestReport& report) {
            QCOMPARE(report.failures.size(), 1U);
            QCOMPARE(report.failures[0].alsoFailsAs.size(), 1U);
            QVERIFY(has(report.failures[0].hints, "probably the same bug"));
        });
        forEachSeed(
            "two observers", {.keepGoing = true},
            [](const TestReport& report) {
                QCOMPARE(formsOf(report), QStringList({"push() empty()", "push() size()"}));
            },
            5);
    }

    void aSequentialBugDoesNotHideARace()
    {
        forEachSeed("race and echo", {.runs = 200, .threads = 2, .keepGoing = true}, [](const TestReport& report) {
            QCOMPARE(formsOf(report), QStringList({"1:increment() 2:increment()", "echo(x=3)"}));
        });
    }

    void aFailureSavedByTheFirstReleaseStillMatches()
    {
        const Folder folder;
        const auto file = folder.write("saved.json", R"({"format": "whittle-replay", "version": 1, "test": "two throws",
            "failure": {"kind": "exception", "where": "put", "message": "threw std::runtime_error: empty key",
                        "phase": "sut", "cause": "std::runtime_error", "step": 1},
            "steps": [{"command": "put", "args": {"key": 0}}]})");
        const TestReport report =
            runTest(testPlugin("diagnoses-debug"), "two throws", {.savedDirectory = folder.path()});
        QCOMPARE(report.saved.at(0).state, SavedOutcome::State::StillFailing);
        QCOMPARE(report.failures.size(), 1U);
        QVERIFY(sameFailure(std::get<Replay>(readDocument(file)).violation.value(), report.failures[0].violation));
    }
};

QTEST_APPLESS_MAIN(IdentityTest)
#include "identity_test.moc"
