#include "spec/read/read.hpp"
#include "spec/run/suite.hpp"
#include "spec/run/verify.hpp"
#include "spec/workspace.hpp"
#include "support/paths.hpp"

#include <QJsonArray>
#include <QJsonDocument>
#include <QJsonObject>
#include <QTest>

using namespace whittle::engine;
using namespace whittle::testing;

namespace {

QString exampleSpec(const std::string& name)
{
    return sourcePath("resources/examples/spec/" + name + "/spec.yaml").c_str();
}

Finished verify(const Workspace& workspace, const QString& spec, const std::filesystem::path& plugin,
                const QStringList& more = {})
{
    // Two seconds are ample to reach the minimum, and cut short the search for a simpler failure.
    return workspace.whittle(
        QStringList{"verify", spec, "--properties", "--plugin", plugin.c_str(), "--shrink-time", "2"} + more);
}

QJsonArray resultsOf(const Finished& finished)
{
    return QJsonDocument::fromJson(finished.out.toUtf8()).array();
}

QStringList statusesOf(const QJsonArray& results)
{
    QStringList statuses;
    for (const QJsonValue result : results)
        statuses << result["status"].toString();
    return statuses;
}

QByteArray inputsOf(const QJsonValue& result)
{
    return QJsonDocument(result["counterexample"]["inputs"].toObject()).toJson(QJsonDocument::Compact);
}

constexpr std::string_view radios = "generators:\n  radios: {type: Radio}\n"
                                    "  tuned: {base: radios, filter: 'r.station != null and len(r.presets) > 1'}\n"
                                    "  odd: {base: 'int_range(10, 99)', filter: n % 2 == 1}\n"
                                    "  never: {base: int, filter: n != n}\n"
                                    "  broken: {base: 'int_range(0, 3)', filter: 6 / n > 0}\n";

} // namespace

class SpecRunningTest : public QObject {
    Q_OBJECT

private slots:
    void thePlaylistFailsOnlyItsUndoWithTheSmallestInputs()
    {
        const Workspace workspace;
        for (int seed = 1; seed <= 10; ++seed) {
            const Finished run = verify(workspace, exampleSpec("playlist"), examplePlugin("playlist"),
                                        {"--json", "--no-saved", "--runs", "100", "--seed", QString::number(seed)});
            QVERIFY2(run.status == 1, run.all());
            const QJsonArray results = resultsOf(run);
            QCOMPARE(statusesOf(results), QStringList({"passed", "failed", "passed"}));
            QCOMPARE(results[0]["ears_ref"], "EARS-002");
            QCOMPARE(results[1]["property_id"], "PROP-002");
            QCOMPARE(results[1]["counterexample"]["shrunk"], true);
            QCOMPARE(inputsOf(results[1]),
                     R"({"list":{"tracks":[]},"track":{"id":"00000000-0000-4000-8000-000000000000",)"
                     R"("repeats":2,"seconds":1,"title":"A"}})");
            QCOMPARE(results[1]["error"]["type"], "std::out_of_range");
            QVERIFY2(results[1]["suggestion"].toString().startsWith("Look at track.repeats:"), run.all());
        }
    }

    void theFixedTwinsPassAThousandExamplesEach_data()
    {
        QTest::addColumn<QString>("spec");
        QTest::addColumn<QString>("plugin");
        QTest::addColumn<int>("count");
        QTest::newRow("playlist") << exampleSpec("playlist") << "playlist-fixed" << 3;
        QTest::newRow("cart") << exampleSpec("cart") << "cart-fixed" << 6;
        QTest::newRow("language") << sourcePath("tests/spec/fixtures/language.yaml").c_str() << "playlist-fixed" << 8;
    }

    void theFixedTwinsPassAThousandExamplesEach()
    {
        QFETCH(QString, spec);
        QFETCH(QString, plugin);
        QFETCH(int, count);
        const Finished run = verify(Workspace(), spec, examplePlugin(plugin.toStdString()), {"--seed", "1"});
        QVERIFY2(run.status == 0, run.all());
        QCOMPARE(run.out.count("(1,000 examples)"), count);
        QVERIFY2(run.out.endsWith(QString("Properties: %1/%1 passed\n").arg(count)), run.all());
    }

    void theCartsResultsReachItsRequirementsAndTasks()
    {
        const Finished run = verify(Workspace(), exampleSpec("cart"), examplePlugin("cart"), {"--seed", "1"});
        QCOMPARE(run.status, 1);
        for (const char* part :
             {"✗ PROP-002 loading_undoes_saving", "Requirement EARS-002: When a saved cart is loaded",
              "✓ T001 Add items and total them: PROP-001 ✓, PROP-005 ✓", "✗ T002 Save and load a cart: PROP-002 ✗",
              "- T004 Offer to order what is out of stock: no property", "Requirements with no property:\n  EARS-005",
              "Properties: 5/6 passed\n"})
            QVERIFY2(run.out.contains(part), part + ("\n" + run.all()));
    }

    void aSeedGivesTheSameResultsWithAnyNumberOfJobs()
    {
        const auto run = [](const char* jobs) {
            return verify(Workspace(), exampleSpec("cart"), examplePlugin("cart"),
                          {"--json", "--seed", "7", "--test", "PROP-002", "--jobs", jobs});
        };
        const Finished one = run("1");
        QCOMPARE(statusesOf(resultsOf(one)), QStringList{"failed"});
        QCOMPARE(run("3").out, one.out);
    }

    void inProcessGivesTheSameResults()
    {
        const QStringList call{"--json", "--no-saved", "--seed", "1", "--runs", "50"};
        const Workspace workspace;
        const Finished here =
            verify(workspace, exampleSpec("playlist"), examplePlugin("playlist"), call + QStringList{"--in-process"});
        QVERIFY2(here.status == 1, here.all());
        QCOMPARE(here.out, verify(workspace, exampleSpec("playlist"), examplePlugin("playlist"), call).out);
    }

    void aFailureIsSavedReplayedAndSeenToBeFixed()
    {
        const Workspace workspace;
        const QString spec = exampleSpec("playlist");
        const Finished found = verify(workspace, spec, examplePlugin("playlist"), {"--seed", "1"});
        const QString command = found.out.section("Replay: ", 1).section('\n', 0, 0);
        const Finished replayed = workspace.run("sh", {"-c", command});
        QVERIFY2(replayed.status == 1 && replayed.out.contains("list.undo()"), found.all() + replayed.all());
        QVERIFY(verify(workspace, spec, examplePlugin("playlist")).out.contains("undo_takes_back_a_queue (1 example)"));
        const Finished fixed = verify(workspace, spec, examplePlugin("playlist-fixed"));
        QVERIFY2(fixed.status == 0 && fixed.out.contains(": fixed"), fixed.all());
    }

    void aTraceHasEachStatementWithEachVariable()
    {
        const spec::Catalog catalog = spec::catalogOf(examplePlugin("playlist"), {});
        const spec::Spec read = spec::readSpec(exampleSpec("playlist").toStdString(), &catalog);
        const auto verification =
            spec::verify(read, examplePlugin("playlist"), {.seed = "1", .shrinkTime = Seconds(2)}, {"PROP-002"});
        const Trace& trace = verification.report.tests.at(0).failures.at(0).shrunk;
        QCOMPARE(trace.frames.size(), 4U);
        QCOMPARE(trace.frames[1].description, "let before = list.tracks()");
        QCOMPARE(trace.frames[3].description, "list.undo()");
        const auto names = [&](std::size_t step) {
            return spec::Names(trace.frames[step].sut->names().begin(), trace.frames[step].sut->names().end());
        };
        QCOMPARE(names(0), spec::Names({"list", "track"}));
        QCOMPARE(names(1), spec::Names({"list", "track", "before"}));
        QCOMPARE(trace.frames[2].sut->items()[0].items()[0].items().size(), 1U);
        QCOMPARE(trace.frames[2].sut->items()[2].items().size(), 0U);
    }

    void aPropertyEndsAsItShould_data()
    {
        QTest::addColumn<QString>("body");
        QTest::addColumn<QString>("type");
        QTest::addColumn<QString>("message");
        QTest::addColumn<QByteArray>("inputs");
        const auto fails = [](const char* body, const char* type, const char* message, const char* inputs = "{}") {
            QTest::newRow(qPrintable(QString(body).simplified())) << body << type << message << QByteArray(inputs);
        };
        fails("forall n in int: assert 1 / n != 5", "DivisionByZero", "(line 5, column 33)", R"({"n":0})");
        fails("assert 1.5 % 0.0 > 0", "DivisionByZero", "(line 5, column 18)");
        fails("assert 9223372036854775807 + 1 > 0", "Overflow", "does not fit in 64 bits (line 5, column 34)");
        fails("assert (-9223372036854775807 - 1) / -1 > 0", "Overflow", "(line 5, column 41)");
        fails("assert 1 + 'a' == 2", "TypeMismatch", "needs a number, not string (line 5, column 16)");
        fails("assert 1", "TypeMismatch", "needs true or false");
        fails("assert [1][1] == 1", "IndexOutOfRange", "index 1 is outside 1 element");
        fails("forall n in int_range(0, 999): narrow(n)", "Overflow", "takes 0 to 255, not 256", R"({"n":256})");
        fails("let other = handle", "TypeMismatch", "a Handle cannot be copied");
        fails("forall n in broken: assert n > 0", "DivisionByZero", "(line 11, column 47)", "");
        fails("forall n in odd: assert n < 40", "assertion", "n < 40 does not hold: 41 vs 40", R"({"n":41})");
        fails("forall xs in list_of(int_range(5, 9), min=2): assert sum(xs) < 0", "assertion", "10 vs 0",
              R"({"xs":[5,5]})");
        fails("forall r in tuned: assert r.dial.level < 9", "assertion", "9 vs 9",
              R"({"r":{"dial":{"level":9},"presets":[0,1],"station":""}})");
        fails("forall n in int: refuse_from(50, n)", "std::length_error", "too much", R"({"n":50})");
        fails("forall n in int: swallow_from(50, n)", "assertion", "number < limit", R"({"n":50})");
        fails("forall n in int_range(0, 9): crash_from(5, n)", "SIGSEGV", "", R"({"n":5})");
        fails("stall()", "timeout", "");
        const auto holds = [&](const char* body) { fails(body, "", ""); };
        holds("radio.dial.raise()\nassert radio.dial.level == 1 and radio.station == null and handle.number == 7");
        holds("forall r in tuned: assert r.presets == sorted(r.presets) and len(r.station) >= 0");
    }

    void aPropertyEndsAsItShould()
    {
        QFETCH(QString, body);
        QFETCH(QString, type);
        QFETCH(QString, message);
        QFETCH(QByteArray, inputs);
        const Workspace workspace;
        workspace.write("spec.yaml", specWithBody(body).append(radios));
        const Finished run = verify(workspace, "spec.yaml", testPlugin("workshop"),
                                    {"--json", "--seed", "1", "--step-timeout", type == "timeout" ? "0.2" : "60"});
        QVERIFY2(run.status == (type.isEmpty() ? 0 : 1), run.all());
        const QJsonValue result = resultsOf(run).at(0);
        QCOMPARE(result["error"]["type"].toString(), type);
        QVERIFY2(result["error"]["message"].toString().contains(message), run.all());
        if (!inputs.isEmpty())
            QCOMPARE(inputsOf(result), inputs);
    }

    void aFilterThatLetsNothingThroughIsNoPass()
    {
        const Workspace workspace;
        workspace.write("spec.yaml", specWithBody("forall n in never: assert n > 0").append(radios));
        const Finished run = verify(workspace, "spec.yaml", testPlugin("workshop"), {"--runs", "20"});
        QVERIFY2(run.status == 2 && run.out.contains("a filter rejected every value") && run.out.contains("0/1 passed"),
                 run.all());
    }

    void aPluginGivenAsTheSpecIsRefused()
    {
        const QString plugin = examplePlugin("playlist").c_str();
        QCOMPARE(Workspace().whittle({"run", plugin, "--spec", plugin}).status, 2);
    }

    void aPluginConfirmsOrRefutesEachName()
    {
        const Workspace workspace;
        const QStringList call{"validate", "spec.yaml", "--plugin", examplePlugin("playlist").c_str()};
        workspace.write("spec.yaml", playlistSpec());
        QCOMPARE(workspace.whittle(call).all(), "spec.yaml is valid: 3 properties\n");

        std::string text = edited(playlistSpec(), "playlist.queue(track)", "playlist.queue(track, 1)");
        text = edited(edited(text, "list.undo()", "list.unod()"), "t.repeats for", "t.repeat + summ(1) for");
        workspace.write("spec.yaml", edited(text, "type: Listener", "type: Listner"));
        const Finished run = workspace.whittle(call);
        QCOMPARE(run.status, 2);
        QCOMPARE(run.out, "spec.yaml:19:18: error: \"queue\" takes 1 argument, but is given 2\n"
                          "spec.yaml:32:14: error: unknown Playlist method \"unod\"; did you mean \"undo\"?\n"
                          "spec.yaml:41:57: error: unknown Track field \"repeat\"; did you mean \"repeats\"?\n"
                          "spec.yaml:41:66: error: unknown function \"summ\"; did you mean \"sum\"?\n"
                          "spec.yaml:59:11: error: unknown type \"Listner\"; did you mean \"Listener\"?\n"
                          "spec.yaml is not valid: 5 errors\n");
        QCOMPARE(workspace.whittle(call.mid(0, 2)).status, 0);
    }

    void aTasksLinksAreCheckedAndItsCommandsNeverRun()
    {
        const Workspace workspace;
        workspace.write("spec.yaml", playlistSpec());
        const std::string tasks = "tasks:\n- id: T1\n  verification: {command: touch ran, properties: [PROP-003]}\n";
        workspace.write("tasks.yaml", tasks);
        QVERIFY(
            verify(workspace, ".", examplePlugin("playlist-fixed"), {"--runs", "9"}).out.contains("✓ T1: PROP-003"));
        QVERIFY(!exists(workspace / "ran"));
        workspace.write("tasks.yaml", edited(tasks, "PROP-003", "PROP-03"));
        const Finished run = workspace.whittle({"validate", "spec.yaml"});
        QVERIFY2(run.status == 2 && run.out.contains("tasks.yaml:3:51: error: unknown property \"PROP-03\""),
                 run.all());
    }

    void theConfigurationDecidesWhatHappens_data()
    {
        QTest::addColumn<QString>("verification");
        QTest::addColumn<QString>("verified");
        QTest::addColumn<QString>("generated");
        const char* ran = "Properties: 3/3 passed";
        QTest::newRow("default") << "{}"
                                 << "level is basic. Set it to full"
                                 << "level is basic. Set it to enhanced";
        QTest::newRow("enhanced") << "{level: enhanced}"
                                  << "level is enhanced. Set it to full"
                                  << "Wrote";
        QTest::newRow("full") << "{level: full}" << ran << "Wrote";
        QTest::newRow("on") << "{property_tests: true}" << ran << "No tests were generated";
        QTest::newRow("off") << "{level: full, property_tests: false}"
                             << "property_tests is false"
                             << "Wrote";
        QTest::newRow("wrong") << "{level: ful}"
                               << "config.yml:1:23: error: unknown level"
                               << "did you mean \"full\"";
    }

    void theConfigurationDecidesWhatHappens()
    {
        QFETCH(QString, verification);
        QFETCH(QString, verified);
        QFETCH(QString, generated);
        const Workspace workspace;
        workspace.write("specs/004-playlist-undo/spec.yaml", playlistSpec());
        workspace.write(".autospec/config.yml", "verification: " + verification.toStdString());
        const std::filesystem::path plugin = examplePlugin("playlist-fixed");
        const Finished run = workspace.whittle({"verify", "playlist", "--plugin", plugin.c_str(), "--runs", "9"});
        QVERIFY2(run.all().contains(verified.toUtf8()), run.all());
        const Finished written = workspace.whittle({"generate", "playlist", "--output", "out"});
        QVERIFY2(written.all().contains(generated.toUtf8()), written.all());
        QCOMPARE(exists(workspace / "out"), generated == "Wrote");
        QVERIFY(verify(workspace, "playlist", plugin, {"--runs", "9"}).out.contains("3/3 passed"));
    }

    void generatingAgainKeepsWhatTheUserEdited()
    {
        const Workspace workspace;
        const QStringList call{"generate", "spec.yaml", "--framework", "hypothesis", "--output", "out"};
        const std::string file = "out/test_playlist_properties.py";
        workspace.write("spec.yaml", playlistSpec());
        QCOMPARE(workspace.whittle(call).out.count("Wrote "), 2);
        QCOMPARE(workspace.whittle(call).out.count("Up to date"), 2);
        workspace.write("spec.yaml", edited(playlistSpec(), "int_range(1, 9)", "int_range(1, 8)"));
        QCOMPARE(workspace.whittle(call).out.count("Wrote "), 1);
        const std::string mine = edited(workspace.read(file), "integers(1, 8)", "integers(1, 7)");
        workspace.write(file, mine);
        QVERIFY(workspace.whittle(call).out.contains("Kept " + QString::fromStdString(file)));
        QCOMPARE(workspace.read(file), mine);
    }
};

QTEST_GUILESS_MAIN(SpecRunningTest)
#include "spec_running_test.moc"
